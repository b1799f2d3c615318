// Preloaded into the command under test. It sees every call that changes the file system, through
// node:fs or through koffi, and acts on one of them as INTERPOSE says:
//   {"killAt": 7}                           SIGKILL just before the 7th
//   {"failAt": 7}                           the 7th fails with EIO
//   {"on": "futimesSync", "run": "cmd"}     run a shell command before the first such call
//   {"runAt": 7, "run": "cmd"}              the same before the 7th
//   {"onEach": "sync|link", "run": "cmd"}    the same before every call whose name matches
//   {"log": "file"}                         append each call to a file
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const koffi = require('koffi');

const plan = JSON.parse(process.env.INTERPOSE);
const log = plan.log && fs.openSync(plan.log, 'a');
const { writeSync } = fs;
let count = 0;

function before(name, args) {
  count++;
  if (log)
    writeSync(
      log,
      `${name} ${args
        .filter((argument) => typeof argument === 'string')
        .join(' ')
        .replace(/\n/g, ' ')
        .slice(0, 400)}\n`,
    );
  if (count === plan.killAt) process.kill(process.pid, 'SIGKILL');
  if (count === plan.failAt) throw Object.assign(new Error('EIO: injected'), { code: 'EIO' });
  if (count === plan.runAt) execSync(plan.run);
  if (plan.onEach && new RegExp(plan.onEach).test(name)) execSync(plan.run);
  if (name === plan.on) {
    plan.on = undefined;
    execSync(plan.run);
  }
}

const CHANGES =
  /^(write|writev|rename|link|symlink|unlink|mkdir|rmdir|l?utimes|futimes|[fl]?chown|f?chmod|fsync|fdatasync)Sync$/;
for (const [name, original] of Object.entries(fs)) {
  const creates = (args) =>
    name === 'openSync' &&
    (typeof args[1] === 'number' ? args[1] & fs.constants.O_CREAT : /[wa]/.test(args[1] ?? 'r'));
  if (!CHANGES.test(name) && name !== 'openSync' && name !== 'writeFileSync') continue;
  fs[name] = (...args) => {
    const isOutput = name === 'writeSync' && args[0] <= 2;
    if (!isOutput && (name !== 'openSync' || creates(args))) before(name, args);
    return original(...args);
  };
}

const { load } = koffi;
koffi.load = (...where) => {
  const library = load(...where);
  return {
    func(signature) {
      const call = library.func(signature);
      const [name] = /fsetxattr|fremovexattr|renameat2|syncfs|utimensat/.exec(signature) ?? [];
      return name ? (...args) => (before(name, args), call(...args)) : call;
    },
  };
};
