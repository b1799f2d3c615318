// Sets the Finder info of some items, on any thread: each is read and planned, and all are committed together.
import { basename, dirname } from 'node:path';
import { guessCodes } from '../../../shared/formats/file-types/identify';
import { TwoforkError } from '../../../shared/model/errors';
import { type Edited, edited, type FinderEdit } from '../../../shared/model/finder-edit';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import type { ItemResult, Notice } from '../../../shared/model/job';
import { statIfReachable } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import { recogniseKind } from '../../stores/containers/closed';
import { readStored, type Stored } from '../../stores/read';
import type { BatchGain } from '../commit/committer';
import { asError, describeDamage, failureWhile } from '../failure';
import { nearestExisting } from '../paths';
import { Session } from '../plan/session';
import { appraise } from '../scan/appraise';
import { type Item, partsOf } from '../scan/item';
import {
  commitChanges,
  type InPlaceChange,
  markFailed,
  resultInPlace,
  withAdviceInPlace,
} from '../write/in-place';
import { folderOf, planEdit } from './plan-edit';
import { hardLinkNotices, type ItemEdit, stageEdits } from './stage-edits';

// The items whose Finder info cannot be set where they lie, and what to do instead.

function insideContainer(message: string): TwoforkError {
  const advice = 'Convert that into a folder first (--out), and set the files there.';
  return new TwoforkError('unsupported', message, advice);
}

/** For a path that could not be read. Other commands give a member its container's path, followed by its own. */
export function refuseMember(path: string): void {
  const container = nearestExisting(path);
  if (container !== path && statIfReachable(container)?.isFile())
    throw insideContainer(`It lies inside "${basename(container)}", which is not changed in place.`);
}

export function refuseIfNotWhole({ damage, unread, notices }: Stored): void {
  if (damage.length > 0) {
    const advice = 'Salvage it by converting it first (--salvage).';
    throw new TwoforkError('damaged', `It is damaged: ${describeDamage(damage)}.`, advice);
  }
  const notice = unread && notices.find(({ code }) => code === 'unread');
  if (notice) throw new TwoforkError('unsupported', notice.message, 'It was left as it is.');
}

/**
 * A named wrapper or zip stands for its members, as in every command, unless the edit leaves it with the type that
 * suits the container itself. Any other container is a file like the rest.
 */
export function noticesOfNamedContainer({ file }: Stored, { finderInfo }: Edited): Notice[] {
  const kind = file.kind === 'file' ? recogniseKind(file.dataFork, file.name)?.kind : undefined;
  if (!kind) return [];
  const isOwnType = guessCodes(file.name, file.dataFork)?.fileType === fourCharacterCode(finderInfo, 0);
  if (kind.opensWith !== 'open' && !isOwnType)
    throw insideContainer('It is a container, and the files inside one are not changed in place.');
  return [
    {
      code: 'note',
      message: 'This sets the container itself. To set the files inside, convert it into a folder first.',
    },
  ];
}

/** Plain data. The items of a group change together. `paths` are the job's. */
export interface SetWork {
  groups: SetItem[][];
  edit: FinderEdit;
  paths: string[];
  sequence: number;
}
export type SetItem = Pick<Item, 'source' | 'parent' | 'kind' | 'location' | 'error'>;
export type SetAnswer = BatchGain & { results: ItemResult[] };

function resultOf({ source, parent, kind, location }: SetItem): ItemResult {
  return { ...resultInPlace(source), parent, kind, name: location.name, inputs: partsOf(location) };
}

/** Undefined for an item that is not to be opened, whose result then says why. */
function open(
  { source, kind, error, location }: SetItem,
  result: ItemResult,
  session: Session,
): Stored | undefined {
  if (error) {
    refuseMember(source);
    throw asError(error);
  }
  if (kind !== 'link' && !partsOf(location).some((path) => isPlaceholder(path)))
    return readStored(location, session.metadataOptions);
  result.status = 'skipped';
  result.notices.push(
    kind === 'link'
      ? { code: 'note', message: 'It is a symbolic link, which has no Finder info and is not followed.' }
      : { code: 'not-on-disk', message: 'A cloud service holds its content. Download it, and try again.' },
  );
  return undefined;
}

export async function setChunk(
  { groups, edit, paths, sequence }: SetWork,
  session: Session,
): Promise<SetAnswer> {
  const named = new Set(paths);
  const unreported = new Set<ItemResult>();

  /** Fills in `result`. Undefined when there is nothing to write. */
  async function plan(
    { source, location }: SetItem,
    stored: Stored,
    result: ItemResult,
  ): Promise<ItemEdit | undefined> {
    const { file, from } = stored;
    // A stale header or a layout's own file is no Mac file, and gets no header of its own.
    if (stored.verbatim && !stored.unread) return void (named.has(source) || unreported.add(result));
    const [dataBytes, resourceBytes] = [file.dataFork.length, file.resourceFork.length];
    Object.assign(result, { name: file.name, from, to: from, dataBytes, resourceBytes });
    refuseIfNotWhole(stored);
    const appraisal = appraise(stored, location);
    if (appraisal) result.appraisal = appraisal;
    const change = edited(file, edit);
    const plan = await planEdit(stored, location, change, session.options, session.volumeAt(dirname(source)));
    const codes = file.kind === 'file' ? change.finderInfo : undefined;
    [result.fileType, result.creator] = [0, 4].map(
      (at) => (codes && fourCharacterCode(codes, at)) || undefined,
    );
    result.outputs = [...new Set([...result.inputs, ...(plan?.added ?? []).map(({ path }) => path)])];
    if (plan && named.has(source)) result.notices.push(...noticesOfNamedContainer(stored, change));
    if (plan) result.notices.push(...hardLinkNotices({ stored, location, plan }));
    return plan && { stored, location, plan };
  }

  const changeFor = (items: SetItem[], results = items.map(resultOf)): InPlaceChange => ({
    results,
    action: 'change it',
    async stage(begin, temporaries) {
      const [opened, edits]: [Stored[], ItemEdit[]] = [[], []];
      for (const [at, item] of items.entries()) {
        const result = results[at] as ItemResult;
        try {
          const stored = open(item, result, session);
          if (!stored) continue;
          opened.push(stored);
          const planned = await plan(item, stored, result);
          if (planned) edits.push(planned);
          else result.status = 'unchanged';
        } catch (error) {
          markFailed([result], withAdviceInPlace(failureWhile('read it', error)));
        }
      }
      try {
        stageEdits(edits, begin, temporaries, session);
      } finally {
        for (const stored of opened) stored.close();
      }
    },
  });

  const changes = groups.map((items) => changeFor(items));
  const folders = [...new Set(groups.flat().map(({ location }) => folderOf(location)))];
  const gain = await commitChanges(changes, { folders, tops: paths, sequence }, session);
  return {
    ...gain,
    results: changes.flatMap(({ results }) => results).filter((each) => !unreported.has(each)),
  };
}
