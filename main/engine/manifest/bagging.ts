// Makes a bag of a job's destination: the job converts into its payload, and the tag files join the same batch.
import { dirname, isAbsolute } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { BagSummary, ItemResult, JobRequest } from '../../../shared/model/job';
import { readLink, removeIfPresent, statIfPresent } from '../../platform/files';
import { keepingTimes } from '../../platform/times';
import { Committer } from '../commit/committer';
import { fileStates } from '../commit/file-state';
import { stampAt } from '../commit/stamp';
import { Transaction } from '../commit/item-transaction';
import type { Control } from '../control';
import { asError, toFailure } from '../failure';
import type { RunRecord } from '../history/run-record';
import { childPath, isWithin } from '../paths';
import { openingOf } from '../targets';
import { stageAndCommit, type Stager, temporaryFor } from '../write/staged';
import { linkTargetIn, PAYLOAD } from './bag';
import { type Arrival, TagWriter } from './bag-tags';
import { checkBagFolder, checkBagOptions } from './check-bagging';

const STRAY_LINK = toFailure(
  new TwoforkError(
    'unsupported',
    'It is a symbolic link that would lead to nothing in the bag, and a bag cannot hold one.',
    'Leave it out with --exclude.',
  ),
);

export class Bagging {
  private readonly arrivals: Arrival[] = [];
  /** The results of the links that were written, until they are settled. */
  private links: ItemResult[] | undefined = [];

  private constructor(
    private readonly bag: string,
    /** The job that fills the payload. */
    readonly request: JobRequest,
  ) {}

  /** Throws when the job cannot make a bag. */
  static async begin(request: JobRequest, control: Control): Promise<Bagging> {
    const bag = await checkBagOptions(request);
    await checkBagFolder(bag, control);
    const destination = { mode: 'folder', path: childPath(bag, PAYLOAD) } as const;
    const isAmongSources = request.paths.some((path) => isWithin(bag, path));
    const except = isAmongSources ? [...(request.except ?? []), bag] : request.except;
    return new Bagging(bag, {
      ...request,
      destination,
      except,
      checksums: request.checksums || !request.dryRun,
    });
  }

  /** Returns the results that are final. Where a link leads shows only once everything is written. */
  take(results: readonly ItemResult[]): ItemResult[] {
    const { links } = this;
    if (this.request.dryRun || !links) return [...results];
    const isOpen = ({ kind, status }: ItemResult): boolean => kind === 'link' && status === 'copied';
    for (const result of results) {
      const { source, inputs, outputs, checksums, error, status } = result;
      if (isOpen(result)) links.push(result);
      else if (status !== 'skipped') this.arrivals.push({ source, inputs, outputs, checksums, error });
    }
    return results.filter((result) => !isOpen(result));
  }

  /** The results that `take` held back. A link that would make the bag invalid is removed again, and fails. */
  settleLinks(): ItemResult[] {
    const settled = (this.links ?? []).map((result): ItemResult => {
      const [path] = result.outputs;
      if (path === undefined || !statIfPresent(path)?.isSymbolicLink()) return result;
      if (!isAbsolute(readLink(path)) && linkTargetIn(this.bag, path) !== undefined) return result;
      keepingTimes(dirname(path), () => removeIfPresent(path));
      return { ...result, status: 'failed', outputs: [], error: STRAY_LINK };
    });
    this.links = undefined;
    for (const result of settled) this.arrivals.push(result);
    return settled;
  }

  /** Undefined when nothing reached the payload. */
  async writeTags(session: Committer, record: RunRecord): Promise<BagSummary | undefined> {
    const { bag } = this;
    const { options } = this.request;
    if (!statIfPresent(childPath(bag, PAYLOAD))) return undefined;
    let summary: BagSummary | undefined;
    const stage: Stager = async (staged) => {
      const writer = new TagWriter(
        bag,
        () => temporaryFor(staged.temporaries, bag, session),
        session.control,
      );
      summary = await writer.writeAll(this.arrivals, {
        encoding: options.encoding,
        ...(await openingOf(options)),
      });
      const transaction = new Transaction(bag, { path: bag, mirror: bag, top: bag }, session);
      for (const [name, temporary] of writer.temporaries) {
        const path = childPath(bag, name);
        if (writer.isUnchanged(name)) removeIfPresent(temporary);
        else {
          for (const earlier of fileStates([path])) transaction.keep(earlier, true);
          transaction.publish({ temporary, path, stamp: stampAt(temporary) });
          staged.transaction = transaction;
        }
      }
      return { status: 'converted', outputs: [] };
    };
    const { outcomes, ...gain } = await stageAndCommit([stage], [bag], record.nextSequence(), session);
    record.add(gain);
    if (outcomes[0]?.status === 'cancelled') session.control.checkpoint();
    if (outcomes[0]?.error) throw asError(outcomes[0].error);
    return summary;
  }
}
