import { execFileSync } from 'node:child_process';

export default function buildFirst() {
  execFileSync(process.execPath, ['resources/scripts/build.mjs', 'node'], { stdio: 'inherit' });
}
