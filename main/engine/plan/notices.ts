// What a plan says of an output.
import { basename } from 'node:path';
import { isAllZero, NO_BYTES } from '../../../shared/model/bytes';
import { sameName } from '../../../shared/model/differences';
import type { Notice } from '../../../shared/model/job';
import { EntryId } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { hasRawBytes } from '../../../shared/model/text';
import type { NameChoice } from '../../../shared/naming/types';
import { differences } from '../../stores/compare';
import { titleOf } from '../../stores/formats';
import { describeOverflow, type Output } from './output';
import { isLayoutName } from './policy';

function reasonForSpelling(ownName: string, name: string): string {
  if (hasRawBytes(ownName)) return 'to spell it in UTF-8';
  if (hasRawBytes(name)) return 'to spell it in the encoding that the target reads';
  return isLayoutName(ownName.replaceAll('/', ':'))
    ? 'so that it is not taken for a sidecar'
    : 'to suit the file system';
}

export function renameNotice(ownName: string, { name, changed }: NameChoice, afterImage = false): Notice[] {
  if (!changed) return [];
  const spelling = afterImage ? 'after its image' : reasonForSpelling(ownName, name);
  const reason = changed === 'rules' ? spelling : 'because another file has that name';
  return [{ code: 'renamed', message: `Renamed from "${ownName}" to "${basename(name)}" ${reason}.` }];
}

export function overwriteNotice({ name }: NameChoice): Notice {
  return { code: 'note', message: `Overwrites the "${name}" that was there, which undo brings back.` };
}

/** A format with no carrier has fields for these, in which blank and absent are the same. */
const BLANKABLE: number[] = [EntryId.comment, EntryId.macintoshInfo];

export function lossNotices({ file, layout, isCopy, choice }: Output, options: ConvertOptions): Notice[] {
  const isFixed = layout.stream !== undefined || layout.hasFixedFields === true;
  const reason =
    options.carry || isFixed ? `${titleOf(options.to)} has no place for it` : 'the carrier is turned off';
  const notice = (what: string): Notice => ({ code: 'loss', message: `Loses ${what}: ${reason}.` });
  if (layout.readsBackAs === file)
    return isCopy && choice.changed && !options.carry ? [notice('the name')] : [];
  const keepsName = sameName(layout.readsBackAs.name, file.name);
  const saysNothing = (id: number): boolean =>
    id === EntryId.realName
      ? keepsName
      : isFixed && BLANKABLE.includes(id) && isAllZero(file.entries.get(id) ?? NO_BYTES);
  return differences(file, layout.readsBackAs, { times: true })
    .filter(({ how, entryId }) => how !== 'added' && (entryId === undefined || !saysNothing(entryId)))
    .map(({ what, how, entryId }) =>
      notice(how === 'changed' && entryId !== undefined ? `part of ${what}` : what),
    );
}

export function privilegedNotice(names: readonly string[] | undefined): Notice[] {
  if (!names?.length) return [];
  const message = `Left behind: ${names.join(', ')}. Such attributes belong to the system, and are not copied.`;
  return [{ code: 'note', message }];
}

/** `paths` are the output's files, which end with the sidecars that take its overflow. */
export function overflowNotice({ isCopy, layout, overflow }: Output, paths: string[]): Notice[] {
  const what = describeOverflow(overflow);
  if (isCopy)
    return [
      { code: 'loss', message: `Loses ${what}: the destination has no room for it in native attributes.` },
    ];
  const sidecar = basename(paths[1 + layout.companions.length] ?? paths.at(-1) ?? '');
  const message = `No room in native attributes for ${what}: kept in the sidecar "${sidecar}".`;
  if (!layout.hidesOverflow?.(overflow)) return [{ code: 'fallback', message }];
  return [{ code: 'fallback', message: `${message} The server's clients will not see that.`, unseen: true }];
}
