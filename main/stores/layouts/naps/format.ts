// NuLib2 Attribute Preservation Strings: `NAME#TTAAAA`, with `r` added for the resource fork.
import { EMPTY_RANGE, put32 } from '../../../../shared/model/bytes';
import { FINDER_INFO_LENGTH } from '../../../../shared/model/finder-info';
import { emptyMetadata, EntryId } from '../../../../shared/model/mac-file';
import type { NameEncoding } from '../../../../shared/model/options';
import { encodeProdosInfo, PRODOS_UNLOCKED_ACCESS } from '../../../../shared/model/prodos';
import type { Format, NameCode } from '../../format';
import { decodePercentEscapes } from '../percent/format';

/** Cadius marks the fork in its own way. Any extension after the code only helps Windows to open the file. */
const NAME = /^(.+)#([0-9a-f]{16}|[0-9a-f]{6})(r|_ResourceFork\.bin)?(?:\.[^#]*)?$/is;

/** `%%` is a percent sign, and `%00` is nothing. */
function unescape(name: string, encoding: NameEncoding): string {
  return decodePercentEscapes(
    name.replace(/%%|%00/g, (escape) => (escape === '%%' ? '%25' : '')),
    encoding,
  );
}

/** Sixteen digits are a Mac's type and creator, unless they are small enough for ProDOS. */
function entriesFor(code: string): Map<number, Uint8Array> {
  const split = code.length === 6 ? 2 : 8;
  const [fileType, auxType] = [code.slice(0, split), code.slice(split)].map((digits) =>
    parseInt(digits, 16),
  ) as [number, number];
  if (fileType <= 0xff && auxType <= 0xffff) {
    return new Map([
      [EntryId.prodosInfo, encodeProdosInfo({ access: PRODOS_UNLOCKED_ACCESS, fileType, auxType })],
    ]);
  }
  const finderInfo = new Uint8Array(FINDER_INFO_LENGTH);
  put32(finderInfo, 0, fileType);
  put32(finderInfo, 4, auxType);
  return new Map([[EntryId.finderInfo, finderInfo]]);
}

const decode: NameCode['decode'] = (name, { kind, encoding }) => {
  const [, stem, code] = NAME.exec(name) ?? [];
  if (stem === undefined || code === undefined)
    return kind === 'folder' ? { name: unescape(name, encoding) } : undefined;
  return { name: unescape(stem, encoding), entries: kind === 'file' ? entriesFor(code) : undefined };
};

export const naps: Format = {
  id: 'naps',
  title: 'NAME#TTAAAA',
  family: 'other',
  nameCode: { id: 'naps', pattern: /#[0-9a-f]{6}/i, decode },
  sidecars: {
    mayBeNamed: (name) => name.includes('#') && NAME.exec(name)?.[3] !== undefined,
    *find({ children, choices }) {
      if (choices.decodeNames !== 'naps') return;
      const parsed = children.flatMap((file) => {
        const [, stem, code, fork] = (file.kind === 'file' && NAME.exec(file.name)) || [];
        return code === undefined
          ? []
          : [{ file, key: `${stem}#${code.toLowerCase()}`, isFork: fork !== undefined }];
      });
      const dataNames = new Map(
        parsed.filter(({ isFork }) => !isFork).map(({ key, file }) => [key, file.name]),
      );
      const forks = new Map(parsed.filter(({ isFork }) => isFork).map(({ key, file }) => [key, file]));
      for (const [key, file] of forks)
        yield { file, dataName: dataNames.get(key) ?? key, role: 'fork', makesFile: true };
    },
    read: ([fork]) => ({
      metadata: { ...emptyMetadata(), resourceFork: fork?.content ?? EMPTY_RANGE },
      damage: [],
    }),
  },
};
