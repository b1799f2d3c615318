// Sets the Finder info of some items, on any thread: each is read and planned, and all are committed together.
import { dirname } from 'node:path';
import { edited, type FinderEdit } from '../../../shared/model/finder-edit';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import type { ItemResult } from '../../../shared/model/job';
import { isPlaceholder } from '../../platform/placeholders';
import { readStored, type Stored } from '../../stores/read';
import type { BatchGain } from '../commit/committer';
import { asError, failureWhile } from '../failure';
import { Session } from '../plan/session';
import { type Item, partsOf } from '../scan/item';
import { commitChanges, type InPlaceChange, markFailed, withAdviceInPlace } from '../write/in-place';
import { folderOf, planEdit } from './plan-edit';
import { noticesOfNamedContainer, refuseIfNotWhole, refuseMember } from './refusals';
import { type ItemEdit, stageEdits } from './stage-edits';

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
  const facts = { name: location.name, from: 'plain', to: 'plain', dataBytes: 0, resourceBytes: 0, bytes: 0 };
  return {
    source,
    parent,
    kind,
    inputs: partsOf(location),
    outputs: [],
    status: 'planned',
    notices: [],
    ...facts,
  };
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
    return readStored(location, session.readingHeads);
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
    const change = edited(file, edit);
    const plan = await planEdit(stored, location, change, session.options, session.volumeAt(dirname(source)));
    const codes = file.kind === 'file' ? change.finderInfo : undefined;
    [result.fileType, result.creator] = [0, 4].map(
      (at) => (codes && fourCharacterCode(codes, at)) || undefined,
    );
    result.outputs = [...new Set([...result.inputs, ...(plan?.added ?? []).map(({ path }) => path)])];
    if (plan && named.has(source)) result.notices.push(...noticesOfNamedContainer(stored, change));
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
