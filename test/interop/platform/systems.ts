// The systems that the contract runs against: the host itself, and on Linux the logic of the other two.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import koffi from 'koffi';
import type { TestContext } from 'vitest';
import { platform } from '../../../main/platform/current';
import * as darwin from '../../../main/platform/darwin';
import { loadDarwinCalls } from '../../../main/platform/darwin-calls';
import { renameByLinking } from '../../../main/platform/posix';
import * as win32 from '../../../main/platform/win32';
import { mount } from '../../support/mounts';
import { scratch } from '../../support/scratch';

export function host() {
  return { system: platform(), folder: scratch() };
}

/** Real NTFS streams. ntfs-3g lists them in an attribute, where Windows has FindFirstStreamW. */
export function windowsOnNtfs(context: TestContext) {
  if (process.platform !== 'linux') context.skip('needs ntfs-3g');
  const image = join(scratch(), 'image');
  execFileSync('truncate', ['-s', '16M', image]);
  if (spawnSync('mkntfs', ['-FQq', image]).status !== 0) context.skip('mkntfs is not available');
  const folder = mount(context, '-t', 'ntfs-3g', '-o', 'streams_interface=windows', image);
  const getxattr = koffi.load(null).func('long getxattr(const char *, const char *, void *, size_t)');
  const streamsOf = (path: string) => {
    const list = Buffer.alloc(65_536);
    const length = Math.max(0, getxattr(path, 'ntfs.streams.list', list, list.length));
    return list.toString('utf8', 0, length).split('\0').filter(Boolean).sort();
  };
  const calls = {
    findStreams: (path: string) => [
      ...(fs.statSync(path).isFile() ? [{ name: '::$DATA', size: fs.statSync(path).size }] : []),
      ...streamsOf(path).map((name) => ({
        name: `:${name}:$DATA`,
        size: fs.statSync(`${path}:${name}`).size,
      })),
    ],
    deleteFile: fs.unlinkSync,
    moveFile: renameByLinking,
    hasNamedStreams: () => true,
  };
  return { system: win32.createPlatform(calls), folder, streamsOf, calls };
}

let standIn: { calls: ReturnType<typeof loadDarwinCalls>; setVolumeType: (type: string) => void } | undefined;

/** The macOS bindings and logic, calling libsystem.c. Without `namedForks`, forks go through the attribute calls. */
export function macosOnStandIn(context: TestContext, { type = 'hfs', namedForks = true } = {}) {
  if (process.platform !== 'linux') context.skip('stands in for macOS on Linux');
  if (!standIn) {
    const library = join(scratch(), 'libsystem.so');
    const source = join(import.meta.dirname, 'libsystem.c');
    if (spawnSync('cc', ['--version']).status !== 0) context.skip('needs a C compiler');
    execFileSync('cc', ['-shared', '-fPIC', '-o', library, source]);
    const setVolumeType = koffi.load(library).func('void set_volume_type(const char *)');
    standIn = { calls: loadDarwinCalls(library), setVolumeType };
  }
  standIn.setVolumeType(type);
  const system = darwin.createPlatform(standIn.calls, namedForks ? (path) => `${path}.fork` : undefined);
  return { system, folder: scratch(), calls: standIn.calls };
}
