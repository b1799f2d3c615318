// npm run package: this system's installers in release/, or in the folder given.
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ensureElectron } from './electron-runtime.mjs';
import { ensureBuild } from './prepare-checkout.mjs';
import { manifest, root, say } from './project.mjs';

const NOT_FOR_RELEASE = 'not-for-release';

ensureBuild('all');
const runtime = ensureElectron();
const { build } = await import('electron-builder');
const output = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? resolve(root, 'release'));

if (runtime.isFallback) {
  // The installers need tools from the same place as Electron, so only the plain folder can be made.
  await build({
    projectDir: root,
    dir: true,
    publish: 'never',
    config: {
      directories: { output },
      electronDist: runtime.folder,
      electronVersion: runtime.version,
      extraMetadata: { version: `${manifest.version}-${NOT_FOR_RELEASE}` },
      afterPack({ appOutDir }) {
        rmSync(join(appOutDir, 'resources', 'app'), { recursive: true, force: true });
        const warning = `Built on Electron ${runtime.version}, which gets no security fixes. For tests only.\n`;
        writeFileSync(join(appOutDir, `${NOT_FOR_RELEASE.toUpperCase()}.txt`), warning);
      },
    },
  });
  say(`${join(output, 'linux-unpacked')} is built on an old runtime, and is not for release.`);
} else {
  await build({ projectDir: root, publish: 'never', config: { directories: { output } } });
}
