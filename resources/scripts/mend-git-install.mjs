import fs from 'node:fs';
import { join } from 'node:path';
import { manifest, root } from './project.mjs';

/**
 * To prepare "npm install -g GIT_URL", npm runs a second npm in a temporary clone, and that one inherits -g.
 * It sets aside the folder that the first is filling and links the clone in its place, which would leave a
 * dangling link. This runs inside the second npm, and puts the folder back.
 */
export function mendGitInstall() {
  const { _PACOTE_NO_PREPARE_: isPreparing, npm_config_global_prefix: prefix } = process.env;
  if (!isPreparing || !prefix) return;
  const modules = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const place = join(modules, manifest.name);
  const isLink = fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !fs.existsSync(place) || fs.realpathSync(place) !== root) return;
  const setAside = fs.readdirSync(modules).find((name) => name.startsWith(`.${manifest.name}-`));
  fs.unlinkSync(place);
  if (setAside) fs.renameSync(join(modules, setAside), place);
}
