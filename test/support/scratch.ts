import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { removeTree } from '../../main/engine/spool';

/** An empty folder that is removed when the test ends. */
export function scratch(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'twofork-test-')));
  onTestFinished(() => removeTree(folder));
  return folder;
}

/** Writes files by relative path. A path that ends in a slash is a folder. */
export function plant(root: string, files: Record<string, string | Uint8Array>): string {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, content);
  }
  return root;
}

/** Every path under a folder, relative to it and sorted. */
export function listing(root: string): string[] {
  const found = execFileSync('find', [root, '-mindepth', '1', '-printf', '%P\\0'], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return found.split('\0').filter(Boolean).sort();
}

const SNAPSHOT = `
import hashlib, json, os, stat, sys
root, found = os.fsencode(sys.argv[1]), {}
for folder, folders, files in os.walk(root):
    for name in folders + files:
        path = os.path.join(folder, name)
        info = os.lstat(path)
        facts = {'mode': oct(info.st_mode), 'owner': [info.st_uid, info.st_gid], 'modified': str(info.st_mtime_ns)}
        if stat.S_ISLNK(info.st_mode): facts['target'] = os.fsdecode(os.readlink(path))
        else:
            try: facts['attributes'] = {key: os.getxattr(path, key).hex() for key in os.listxattr(path)}
            except OSError: facts['attributes'] = {}
        if stat.S_ISREG(info.st_mode): facts['sha1'] = hashlib.sha1(open(path, 'rb').read()).hexdigest()
        found[os.fsdecode(os.path.relpath(path, root))] = facts
print(json.dumps(found))
`;

/** Names, bytes, attributes, modes, owners and times under a folder, as Python sees them. */
export function snapshot(root: string): Record<string, any> {
  return JSON.parse(
    execFileSync('/usr/bin/python3', ['-S', '-c', SNAPSHOT, root], { encoding: 'utf8', maxBuffer: 1 << 28 }),
  );
}

/** A file's `user.` attributes, as getfattr sees them. */
export function attributesOf(path: string): Record<string, Buffer> {
  const dump = execFileSync('getfattr', ['--absolute-names', '-d', '-e', 'hex', path], { encoding: 'utf8' });
  const pairs = [...dump.matchAll(/^user\.([^=\n]+)(?:=(?:0x([0-9a-f]*)|""))?$/gm)];
  return Object.fromEntries(pairs.map(([, name, hex]) => [name, Buffer.from(hex ?? '', 'hex')]));
}

export function setAttribute(path: string, name: string, value: string | Uint8Array): void {
  execFileSync('setfattr', ['-n', `user.${name}`, '-v', `0s${Buffer.from(value).toString('base64')}`, path]);
}
