// npm run package: this system's installers in release/, or in the folder given. With --dir, the app's folder alone.
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureElectron } from './electron-runtime.mjs';
import { ensureBuild } from './prepare-checkout.mjs';
import { manifest, root, say } from './project.mjs';

ensureBuild('all');
const runtime = ensureElectron();
const { build } = await import('electron-builder');
const { values, positionals } = parseArgs({ options: { dir: { type: 'boolean' } }, allowPositionals: true });
const output = resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? join(root, 'release'));

/** @type {import('electron-builder').Configuration} */
const onFallback = {
  electronDist: runtime.folder,
  electronVersion: runtime.version,
  extraMetadata: { version: `${manifest.version}-not-for-release` },
  afterPack({ appOutDir }) {
    rmSync(join(appOutDir, 'resources', 'app'), { recursive: true, force: true });
    const warning = `Built on Electron ${runtime.version}, which gets no security fixes. For tests only.\n`;
    writeFileSync(join(appOutDir, 'NOT-FOR-RELEASE.txt'), warning);
  },
};

await build({
  projectDir: root,
  // The installers need tools from the same place as Electron, so without it only the folder can be made.
  dir: values.dir || runtime.isFallback,
  publish: 'never',
  config: { directories: { output }, ...(runtime.isFallback && onFallback) },
});
if (runtime.isFallback)
  say(`${join(output, 'linux-unpacked')} is built on an old runtime, and is not for release.`);
