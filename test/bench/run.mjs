// npm run bench [-- small many release profile scale huge share millions zip tar clean manifest network network-writes disks to-hfs dmg hfs-plus export-documents export-pictures window watch]
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join } from 'node:path';

const SCRIPTS = {
  small: 'convert',
  many: 'convert',
  release: 'convert',
  profile: 'convert',
  scale: 'convert',
  huge: 'convert',
  share: 'share',
  millions: 'share',
  zip: 'containers',
  tar: 'containers',
  clean: 'clean',
  manifest: 'manifest',
  network: 'network',
  'network-writes': 'network',
  disks: 'disks',
  'to-hfs': 'disks',
  dmg: 'dmg',
  'hfs-plus': 'dmg',
  'export-documents': 'export',
  'export-pictures': 'export',
  window: 'window',
  watch: 'watch',
};
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SCRIPTS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(SCRIPTS).join(', ')}.`);
  process.exit(2);
}

const suites = asked.length > 0 ? asked : Object.keys(SCRIPTS);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const script of new Set(suites.map((name) => SCRIPTS[name]))) {
  // These two take sizes, not names.
  const args = ['window', 'watch'].includes(script) ? [] : suites;
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, `${script}.mjs`), ...args], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
