// Sets Finder info from start to end: scan, plan each item's edit, then stage and commit them in chunks.
import { dirname } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import { checkEdit, edited, type FinderEdit } from '../../../shared/model/finder-edit';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import type { ItemResult, JobEvent, JobRequest, JobSummary } from '../../../shared/model/job';
import { isPlaceholder } from '../../platform/placeholders';
import { readStored, type Stored } from '../../stores/read';
import { withAdviceInPlace } from '../commit/advice';
import type { Control } from '../control';
import { asError, failureWhile } from '../failure';
import { RunRecord } from '../history/run-record';
import { Account } from '../run/account';
import { foldersToAvoid } from '../run/job-scan';
import { type Item, partsOf } from '../scan/item';
import { scanInBatches } from '../scan/stream';
import { VolumeCache } from '../volume-cache';
import { EditBatch } from './edit-batch';
import { planEdit } from './plan-edit';
import { noticesOfNamedContainer, refuseIfNotWhole, refuseMember } from './refusals';
import { checkWritable, type ItemEdit, newFilesOf } from './stage-edits';

type OnEvent = (event: JobEvent) => void;

/** So many items share the flushes of one commit. */
const ITEMS_AT_ONCE = 500;

/** The items of one sidecar that serves several files are committed together. Any other stands alone. */
function inGroups(items: readonly Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = item.location.attributeFiles?.find(({ sharedBy }) => sharedBy)?.path ?? item.source;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return [...groups.values()];
}

function resultOf({ source, parent, kind, location }: Item): ItemResult {
  const facts = { name: location.name, from: 'plain', to: 'plain', dataBytes: 0, resourceBytes: 0, bytes: 0 };
  return {
    source,
    parent,
    kind,
    inputs: partsOf(location),
    outputs: [],
    status: 'unchanged',
    notices: [],
    ...facts,
  };
}

class Setting {
  private readonly volumes = new VolumeCache();
  private readonly named: Set<string>;
  private readonly results: ItemResult[] = [];

  /** `batch` is missing in a dry run. */
  constructor(
    private readonly request: JobRequest,
    private readonly edit: FinderEdit,
    private readonly control: Control,
    private readonly account: Account,
    private readonly batch: EditBatch | undefined,
  ) {
    this.named = new Set(request.paths);
  }

  /** Fills in `result`. Undefined when there is nothing to write. */
  private async plan(
    { source, location }: Item,
    stored: Stored,
    result: ItemResult,
  ): Promise<ItemEdit | undefined> {
    const { file, from } = stored;
    Object.assign(result, {
      name: file.name,
      from,
      to: from,
      dataBytes: file.dataFork.length,
      resourceBytes: file.resourceFork.length,
    });
    refuseIfNotWhole(stored);
    const change = edited(file, this.edit);
    const volume = this.volumes.at(dirname(source));
    const plan = await planEdit(stored, location, change, this.request.options, volume);
    const codes = file.kind === 'file' ? change.finderInfo : undefined;
    [result.fileType, result.creator] = [0, 4].map(
      (at) => (codes && fourCharacterCode(codes, at)) || undefined,
    );
    result.outputs = [...new Set([...result.inputs, ...(plan?.added ?? []).map(({ path }) => path)])];
    if (plan && this.named.has(source)) result.notices.push(...noticesOfNamedContainer(stored, change));
    return plan && { stored, location, plan };
  }

  /** Undefined for an item that is not to be opened, whose result then says why. */
  private open({ source, kind, error, location }: Item, result: ItemResult): Stored | undefined {
    if (error) {
      refuseMember(source);
      throw asError(error);
    }
    if (kind !== 'link' && !partsOf(location).some((path) => isPlaceholder(path)))
      return readStored(location, { ...this.request.options, metadataOnly: true });
    result.status = 'skipped';
    result.notices.push(
      kind === 'link'
        ? { code: 'note', message: 'It is a symbolic link, which has no Finder info and is not followed.' }
        : { code: 'not-on-disk', message: 'A cloud service holds its content. Download it, and try again.' },
    );
    return undefined;
  }

  private async takeGroup(items: Item[]): Promise<void> {
    const [opened, edits, changing]: [Stored[], ItemEdit[], ItemResult[]] = [[], [], []];
    const fail = (results: ItemResult[], action: string, error: unknown): void =>
      results.forEach((result) =>
        Object.assign(result, {
          status: 'failed',
          outputs: [],
          error: withAdviceInPlace(failureWhile(action, error)),
        }),
      );
    for (const item of items) {
      const result = resultOf(item);
      this.results.push(result);
      try {
        const stored = this.open(item, result);
        if (stored) opened.push(stored);
        // A stale header or a layout's own file is no Mac file, and gets no header of its own.
        if (stored?.verbatim && !stored.unread) {
          if (!this.named.has(item.source)) this.results.pop();
          continue;
        }
        const edit = stored && (await this.plan(item, stored, result));
        if (!edit) continue;
        edits.push(edit);
        changing.push(Object.assign(result, { status: 'planned' }));
      } catch (error) {
        fail([result], 'read it', error);
      }
    }
    try {
      const files = newFilesOf(edits);
      checkWritable(edits, files);
      if (edits.length > 0) this.batch?.stage(edits, files, changing);
    } catch (error) {
      fail(changing, 'change it', error);
    } finally {
      for (const stored of opened) stored.close();
    }
  }

  /** Commits what is staged, and reports every item taken so far. */
  settle(): void {
    this.batch?.commit();
    this.account.report(this.results.splice(0));
  }

  async take(items: readonly Item[]): Promise<void> {
    const { flags = {}, label } = this.edit;
    const changesFolders = label !== undefined || Object.keys(flags).length > 0;
    const isTaken = ({ source, kind, passing, error }: Item): boolean =>
      !passing &&
      (kind === 'file' ||
        error !== undefined ||
        (kind === 'folder' ? changesFolders : this.named.has(source)));
    for (const group of inGroups(items.filter(isTaken))) {
      await this.control.breathe();
      this.control.checkpoint();
      await this.takeGroup(group);
      if (this.results.length >= ITEMS_AT_ONCE) this.settle();
    }
  }
}

export async function runSet(request: JobRequest, control: Control, onEvent: OnEvent): Promise<JobSummary> {
  const { edit = {}, options } = request;
  checkEdit(edit);
  const account = new Account(onEvent);
  let batch: EditBatch | undefined;
  let setting: Setting | undefined;
  let id: string | undefined;
  try {
    if (!request.dryRun)
      batch = new EditBatch(request, control, await RunRecord.open(request, control, onEvent));
    setting = new Setting(request, edit, control, account, batch);
    let found = 0;
    const scan = {
      encoding: options.encoding,
      choices: options,
      unpack: false,
      keepsClosed: true,
      control,
      avoid: foldersToAvoid(request),
      spools: [],
      onFound: (count: number) => void (found += count),
      // Each item is read once, when its turn comes.
      describe: async () => {},
    };
    for await (const { folders, items } of scanInBatches(scan, request)) {
      onEvent({ type: 'scanning', found });
      await setting.take(items);
      for (const folder of folders) folder.children = [];
    }
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'cancelled')) throw error;
  } finally {
    setting?.settle();
    id = batch?.close(account.tally);
  }
  return account.summary(id, control.cancelled);
}
