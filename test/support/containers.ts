import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSource } from '../../main/engine/open-source';
import { CONTAINERS } from '../../main/stores/containers';
import type { ContainerId, Member } from '../../main/stores/containers/container';
import { PieceReader } from '../../main/stores/containers/member-content';
import { ScratchSpace } from '../../main/stores/containers/scratch';
import { formatOf } from '../../main/stores/formats';
import { readStored } from '../../main/stores/read';
import { rangeOf, readBytes } from '../../shared/model/bytes';
import { emptyMetadata, type MacFile } from '../../shared/model/mac-file';
import type { NameEncoding } from '../../shared/model/options';

export const MODIFIED = Date.UTC(1995, 4, 6, 7, 8, 10);
/** Every byte is set, so a test sees which ones a format drops. */
export const FINDER_INFO = Buffer.from(
  'TEXTttxt\x21\x0e\x00\x10\x00\x20\x01\x02abcdefgh\x81\x04ijklmn',
  'latin1',
);

export const bytesOf = (content: string | Uint8Array) => Buffer.from(content as string, 'latin1');

export function macFile({
  name = 'Read Me',
  data = 'the data fork' as string | Uint8Array,
  fork = 'the resource fork' as string | Uint8Array,
  entries = { 9: FINDER_INFO } as Record<number, Uint8Array>,
  attributes = {} as Record<string, Uint8Array>,
  modifiedMs = MODIFIED,
} = {}): MacFile {
  return {
    ...emptyMetadata(),
    kind: 'file',
    name,
    modifiedMs,
    plain: false,
    dataFork: rangeOf(bytesOf(data)),
    resourceFork: rangeOf(bytesOf(fork)),
    entries: new Map(Object.entries(entries).map(([id, bytes]) => [Number(id), bytes])),
    attributes: new Map(Object.entries(attributes)),
  };
}

export async function wrapperOf(id: ContainerId) {
  return (await CONTAINERS[id].load()).wrapper!;
}

export async function wrap(id: ContainerId, file: MacFile, encoding: NameEncoding = 'auto') {
  const chunks: Buffer[] = [];
  for await (const chunk of (await wrapperOf(id)).encode(file, { carry: true, encoding }))
    chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

export async function packZip(folder: string, path: string) {
  const fd = openSync(path, 'w');
  try {
    await (await CONTAINERS.zip.load()).packer!.pack(folder, fd, () => {});
  } finally {
    closeSync(fd);
  }
  return readFileSync(path);
}

/** Unpacks into a new folder inside `parent`. */
export async function unpackIn(
  parent: string,
  id: ContainerId,
  bytes: Uint8Array,
  { encoding = 'auto' as NameEncoding, checkpoint = () => {} } = {},
) {
  const spool = mkdtempSync(join(parent, 'spool-'));
  writeFileSync(`${spool}.input`, bytes);
  return (await CONTAINERS[id].load()).unpack({ path: `${spool}.input`, spool, encoding, checkpoint });
}

export const pathOf = (member: Member) => member.segments.join('/');
export const textOf = (member: Member) => readFileSync(member.contentPath!, 'latin1');
export const damageOf = (members: Member[]) =>
  members.flatMap(({ damage = [] }) => damage.map(({ message }) => message));

/** The Mac file that one member, or a data member and its header, stand for. Its forks are in memory. */
export function readMembers([main, header]: Member[], encoding: NameEncoding = 'auto'): MacFile {
  const headers = header ? [{ path: header.contentPath!, style: 'dot' as const }] : [];
  const stored = readStored(
    { kind: 'file', path: main!.contentPath, name: pathOf(main!), headers },
    { encoding },
  );
  try {
    const { file } = stored;
    return {
      ...file,
      dataFork: rangeOf(readBytes(file.dataFork)),
      resourceFork: rangeOf(readBytes(file.resourceFork)),
    };
  } finally {
    stored.close();
  }
}

export const forksOf = ({ dataFork, resourceFork }: MacFile) =>
  [dataFork, resourceFork].map((fork) => bytesOf(readBytes(fork)).toString('latin1'));

/** One on the path may be a version manager's script, which takes five times as long to start. */
const PYTHON =
  process.platform === 'linux' && existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';

export function python(script: string, ...args: string[]) {
  return execFileSync(PYTHON, ['-S', '-W', 'ignore', '-c', script, ...args], { maxBuffer: 1 << 28 });
}

/** A zip made by Python: the script adds members to `z`. */
export function pythonZip(script: string) {
  return python(
    `import io, sys, zipfile
from zipfile import *
out = io.BytesIO()
z = ZipFile(out, 'w', ZIP_DEFLATED)
${script}
z.close()
sys.stdout.buffer.write(out.getvalue())`,
  );
}

export const base64 = (content: string | Uint8Array) =>
  bytesOf(content)
    .toString('base64')
    .replace(/.{76}(?=.)/g, '$&\r\n');

export const mailPart = (headers: string, content: string | Uint8Array) =>
  `${headers}\r\nContent-Transfer-Encoding: base64\r\n\r\n${base64(content)}`;

export const multipart = (subtype: string, boundary: string, parts: string[]) =>
  `Content-Type: multipart/${subtype}; boundary="${boundary}"\r\n\r\n` +
  `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--\r\n`;

export const mail = (body: string) =>
  bytesOf(`From: sender@example.org\r\nDate: Tue, 2 May 2000 10:00:00 +0200\r\nMIME-Version: 1.0\r\n${body}`);

/** A container's members as its own reader lists them, each with its content. */
export async function listBytes(id: string, bytes: Uint8Array, name = 'sample') {
  const memory = { each: Infinity, left: Infinity };
  const scratch = new ScratchSpace(
    () => assert.fail('It has no need of a spool'),
    memory,
    () => {},
  );
  const content = rangeOf(bytes);
  const source = {
    content,
    name,
    modifiedMs: MODIFIED,
    mode: 0o644,
    encoding: 'auto' as const,
    scratch,
    checkpoint() {},
  };
  const { members, expanded, view } = await (await formatOf(id)!.container!.load!()).list(source);
  return members.map((member) => {
    const reader = new PieceReader();
    const rangeIn = (pieces) =>
      [expanded, view, pieces].reduce(
        (range, layer) => (layer ? reader.rangeOf(layer, () => range) : range),
        content,
      );
    const range = rangeIn(member.content ?? []);
    return { ...member, range, rangeIn, damage: [...reader.damage, ...(member.damage ?? [])] };
  });
}

/** A tar made by Python: the script calls `add(name, data, **fields)`. */
export function pythonTar(script: string, { format = 'PAX', mode = 'w' } = {}) {
  return python(`import base64, io, sys, tarfile
from tarfile import SYMTYPE, LNKTYPE, DIRTYPE, FIFOTYPE
out = io.BytesIO()
t = tarfile.open(fileobj=out, mode='${mode}', format=tarfile.${format}_FORMAT)
def add(name, data=b'', **fields):
  i = tarfile.TarInfo(name); i.size = len(data); i.mtime = ${MODIFIED / 1000}
  for key, value in fields.items(): setattr(i, key, value)
  t.addfile(i, io.BytesIO(data))
${script}
t.close()
sys.stdout.buffer.write(out.getvalue())`);
}

/** As a Python expression. */
export const pythonBytes = (bytes: Uint8Array) => `bytes.fromhex('${Buffer.from(bytes).toString('hex')}')`;

/** The Mac file at a path, with its forks in memory. */
export async function readMacFile(path: string): Promise<MacFile> {
  const opened = await openSource(path, { encoding: 'auto' });
  try {
    const [data, fork] = forksOf(opened.file);
    const { dataFork, resourceFork } = macFile({ data, fork });
    return { ...opened.file, dataFork, resourceFork };
  } finally {
    opened.close();
  }
}
