import { basename } from 'node:path';
import { decodeResourceFork } from '../../shared/formats/resource-fork/decode';
import { type Damage, TwoforkError } from '../../shared/model/errors';
import { withGuessedCodes } from '../../shared/model/finder-edit';
import type { Notice } from '../../shared/model/job';
import { EntryId, type MacFile } from '../../shared/model/mac-file';
import type { ConvertOptions } from '../../shared/model/options';
import { platform } from '../platform/current';
import { formatOf } from '../stores/formats';
import { entriesWithHostInfo } from '../stores/host-info';
import { decodeRawFileName, type Stored } from '../stores/read';
import { takeAccessList } from './access-lists';
import { describeDamage } from './failure';
import { declaredLength } from '../../shared/formats/apple-file/layout';
import { chunksOf, sliceRange } from '../../shared/model/bytes';
import { counted } from '../../shared/model/text';

function damageOf({ damage, parts }: Stored, containerDamage: Damage[] = []): Damage[] {
  if (containerDamage.length > 0) return [...containerDamage, ...damage];
  const isOwn = (path: string): boolean => path === parts[0]?.path || parts[0]?.member !== undefined;
  return damage.map((fault) => ({ ...fault, file: isOwn(fault.path) ? undefined : basename(fault.path) }));
}

/** A fork that is all there is the user's bytes, whatever its map says. */
export function brokenMapNotices({ file }: Stored): Notice[] {
  const { damage } = decodeResourceFork(file.resourceFork);
  if (damage.length === 0) return [];
  const message = `Its resource fork is taken exactly as it is, but a Mac may not open it: ${describeDamage(damage)}.`;
  return [{ code: 'note', message }];
}

/** Throws for a damaged file unless it is to be salvaged, and then returns the notice that says so. */
export function checkWhole(
  stored: Stored,
  containerDamage: Damage[] | undefined,
  salvage: boolean,
): Notice | undefined {
  const damage = damageOf(stored, containerDamage);
  if (damage.length === 0) return undefined;
  if (!salvage) throw new TwoforkError('damaged', `It is damaged: ${describeDamage(damage)}.`);
  return {
    code: 'salvaged',
    message: `Salvaged, so not whole: ${describeDamage(damage)}. The source is kept.`,
  };
}

/** Adds the creation date and the lock that macOS and Windows keep outside a native file's attributes. */
export function withHostInfo({ file, from, parts }: Stored): MacFile {
  const main = parts[0];
  const info = formatOf(from)?.hostInfo && main && !main.member ? platform().readHostInfo?.(main) : undefined;
  return info ? { ...file, entries: entriesWithHostInfo(file, info) } : file;
}

/** Wrapping it again would add a layer on every run. */
function isWrappedAs(target: string, { dataFork, name }: MacFile): boolean {
  return dataFork.length > 0 && formatOf(target)?.container?.recognise(dataFork, name) !== undefined;
}

/** The file as these options want it converted. `isCopied`: the output is a new file, and the source stays. */
export function fileToConvert(stored: Stored, options: ConvertOptions, isCopied = false): MacFile {
  const { all, to, encoding } = options;
  // Linux can read a creation date and not set one, so there a copy has to carry it.
  const hostKeepsIt = formatOf(to)?.hostInfo === 'read-write' && (!isCopied || platform().writeHostInfo);
  let file = hostKeepsIt ? stored.file : withHostInfo(stored);
  if (options.guessTypes && !stored.verbatim && !(file.plain && isWrappedAs(to, file))) {
    const typed = withGuessedCodes(file);
    stored.needsRewriting ||= typed !== file;
    file = typed;
    decodeRawFileName(file, encoding);
  }
  if (all && !stored.verbatim && file.plain && file.kind === 'file' && !isWrappedAs(to, file)) {
    file.plain = false;
    decodeRawFileName(file, encoding);
  }
  return takeAccessList(stored, file, options, isCopied);
}

/** Transfer programs pad a file to whole blocks with these. */
const isPadding = (byte: number): boolean => byte === 0 || byte === 0x1a;

/** Bytes after the last entry belong to none, but may be a fork whose length was spoilt. */
export function unlistedBytes({ parts, file }: Stored): Notice[] {
  const losses: Notice[] = [];
  parts.forEach(({ layout, content }) => {
    const end = layout && !layout.hasStaleEnd ? declaredLength(layout) : content.length;
    if (end >= content.length) return;
    // A file server takes the fork's length from the size of its header.
    const fork = layout?.descriptors.find(({ id }) => id === EntryId.resourceFork);
    if (fork && fork.offset + file.resourceFork.length === content.length) return;
    for (const chunk of chunksOf(sliceRange(content, end))) {
      if (chunk.every(isPadding)) continue;
      const message = `Loses ${counted(content.length - end, 'byte')} that follow the last entry and belong to none.`;
      losses.push({ code: 'loss', message });
      break;
    }
  });
  return losses;
}
