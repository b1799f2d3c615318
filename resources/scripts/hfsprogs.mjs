// Apple's own checker and formatter of HFS volumes, for the tests. Debian has them in its non-free component,
// so they are fetched with a sources list of our own and unpacked into the cache: the machine's apt stays as it is.
import fs from 'node:fs';
import { join } from 'node:path';
import { cache, findProgram, run, say, TO_STDERR } from './project.mjs';

const FOLDER = join(cache, 'hfsprogs');
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** Undefined on any system but Debian. */
function debianRelease() {
  const text = fs.existsSync('/etc/os-release') ? fs.readFileSync('/etc/os-release', 'utf8') : '';
  return /^ID=debian$/m.test(text) ? /^VERSION_CODENAME=(\w+)$/m.exec(text)?.[1] : undefined;
}

export function ensureHfsprogs() {
  const release = debianRelease();
  if (findProgram('fsck.hfs') || !release) return;
  say("fetching hfsprogs from Debian's non-free component…");
  fs.mkdirSync(cache, { recursive: true });
  const work = fs.mkdtempSync(join(cache, 'fetch-'));
  try {
    fs.mkdirSync(join(work, 'lists', 'partial'), { recursive: true });
    const list = join(work, 'sources.list');
    fs.writeFileSync(list, `deb [signed-by=${KEYRING}] http://deb.debian.org/debian ${release} non-free\n`);
    const settings = [
      `Dir::Etc::SourceList=${list}`,
      `Dir::Etc::SourceParts=${join(work, 'none')}`,
      `Dir::State::Lists=${join(work, 'lists')}`,
      `Dir::Cache=${work}`,
    ].flatMap((setting) => ['-o', setting]);
    const options = { cwd: work, stdio: TO_STDERR };
    run('apt-get', ['-qq', ...settings, 'update'], options);
    run('apt-get', ['-qq', ...settings, 'download', 'hfsprogs'], options);
    const deb = fs.readdirSync(work).find((name) => name.endsWith('.deb'));
    if (deb) run('dpkg-deb', ['--extract', deb, FOLDER], options);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}
