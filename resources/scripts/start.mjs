// npm start: the twofork command, built first if need be. With no arguments it opens the window.
import { join } from 'node:path';
import { ensureBuild } from './prepare-checkout.mjs';
import { handOver, manifest, root } from './project.mjs';

const args = process.argv.slice(2);
ensureBuild(args.length === 0 ? 'all' : 'node');
// npm runs scripts in the project's folder; the user's paths are relative to where they stood.
handOver(process.execPath, [join(root, manifest.bin.twofork), ...args], { cwd: process.env.INIT_CWD });
