import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { onTestFinished } from 'vitest';
import { removeTree } from '../../main/engine/spool/folders';
import { rawAttributes, setAttribute as setOnDisk } from './attributes';
import { skipUnlessNamesFit, skipWithoutStreams } from './skipping';

export { attributesOf } from './attributes';

export function setAttribute(path: string, name: string, value: string | Uint8Array): void {
  skipWithoutStreams();
  setOnDisk(path, name, value);
}

/** An empty folder that is removed when the test ends. */
export function scratch(): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'twofork-test-')));
  onTestFinished(() => removeTree(folder));
  return folder;
}

/** Writes files by relative path. A path that ends in a slash is a folder. */
export function plant(root: string, files: Record<string, string | Uint8Array>): string {
  skipUnlessNamesFit(Object.keys(files));
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, content);
  }
  return root;
}

/** With slashes on every system, as `listing` has it. */
export const pathIn = (root: string, path: string) => relative(root, path).replaceAll(sep, '/');

const SLASH = Buffer.from('/');
const inside = (root: string, path: Buffer) => Buffer.concat([Buffer.from(root), SLASH, path]);

/** As bytes, since a name need not be UTF-8, and with slashes on every system. No link is followed. */
function pathsUnder(root: string, prefix = Buffer.alloc(0)): Buffer[] {
  return readdirSync(inside(root, prefix), 'buffer').flatMap((name) => {
    const path = Buffer.concat([prefix, name]);
    const isFolder = lstatSync(inside(root, path)).isDirectory();
    return [path, ...(isFolder ? pathsUnder(root, Buffer.concat([path, SLASH])) : [])];
  });
}

/** Every path under a folder, relative to it and sorted. */
export function listing(root: string): string[] {
  return pathsUnder(root).map(String).sort();
}

/** Different bytes give different text. */
const exactText = (bytes: Buffer) =>
  isUtf8(bytes)
    ? `${bytes}`
    : String.fromCharCode(...[...bytes].map((byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));

function factsOf(path: Buffer) {
  const stats = lstatSync(path, { bigint: true });
  const facts = {
    mode: `0o${stats.mode.toString(8)}`,
    owner: [Number(stats.uid), Number(stats.gid)],
    // Only on Linux does Twofork put a time back to the nanosecond.
    modified: `${process.platform === 'linux' ? stats.mtimeNs : stats.mtimeNs / 1_000_000_000n}`,
  };
  if (stats.isSymbolicLink()) return { ...facts, target: exactText(readlinkSync(path, 'buffer')) };
  const attributes = Object.fromEntries(
    rawAttributes(path).map(([name, value]) => [name, value.toString('hex')]),
  );
  if (!stats.isFile()) return { ...facts, attributes };
  return { ...facts, attributes, sha1: createHash('sha1').update(readFileSync(path)).digest('hex') };
}

/** Names, bytes, attributes, modes, owners and times under a folder, read without any of Twofork's code. */
export function snapshot(root: string): Record<string, any> {
  return Object.fromEntries(pathsUnder(root).map((path) => [exactText(path), factsOf(inside(root, path))]));
}
