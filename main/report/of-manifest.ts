import { formatSize } from '../../shared/model/text';
import type { TreeItem } from '../engine/compare/tree';
import type { ManifestSummary } from '../engine/manifest/write-manifest';
import type { Overview, ReportContent, Row } from './content';
import { shortener } from './found';
import { recordedInWords, unreadInWords } from './words';

/** An item as it was recorded. `problem` is why it will not verify. */
export type Recorded = Pick<TreeItem, 'source' | 'fingerprint'> & { problem?: string };

const UNREADABLE = 'Could not be read in full';
const statusOf = ({ problem }: Recorded): string => (problem === undefined ? 'recorded' : 'failed');

export class ManifestReport implements ReportContent<Recorded> {
  readonly action = 'manifest';
  readonly columns: ReportContent<Recorded>['columns'] = {
    name: ({ fingerprint }) => fingerprint.name,
    status: statusOf,
    kind: ({ fingerprint }) => fingerprint.kind,
    source: ({ source }) => source,
    type: ({ fingerprint }) => fingerprint.type,
    creator: ({ fingerprint }) => fingerprint.creator,
    modified: ({ fingerprint }) => fingerprint.modified,
    data_bytes: ({ fingerprint }) => fingerprint.data?.bytes,
    resource_bytes: ({ fingerprint }) => fingerprint.resource?.bytes,
    data_sha256: ({ fingerprint }) => fingerprint.data?.sha256,
    resource_sha256: ({ fingerprint }) => fingerprint.resource?.sha256,
    notes: ({ fingerprint }) => fingerprint.unread?.join(' '),
    error: ({ problem }) => problem,
  };
  readonly headings = ['Status', 'Type', 'Data', 'Resources'];
  readonly concerns = [UNREADABLE];
  summary: ManifestSummary | undefined;
  private readonly short: (path: string) => string;

  constructor(
    private readonly folder: string,
    private readonly out: string,
  ) {
    this.short = shortener([folder]);
  }

  row({ source, fingerprint, problem }: Recorded): Row {
    const { type = '', data, resource, unread = [] } = fingerprint;
    const sizes = [data, resource].map((fork) => (fork?.bytes ? formatSize(fork.bytes) : ''));
    return {
      path: this.short(source),
      cells: [problem === undefined ? 'Recorded' : 'Failed', type, ...sizes],
      notes: problem === undefined ? unread : [problem, ...unread],
      concerns: problem === undefined ? [] : [UNREADABLE],
    };
  }

  json(item: Recorded): object {
    return { source: item.source, status: statusOf(item), problem: item.problem, ...item.fingerprint };
  }

  overview(): Overview {
    const { folder, out, summary } = this;
    return {
      title: 'Manifest',
      facts: { Of: folder, Manifest: summary && out },
      found: [],
      done: summary ? recordedInWords(summary, out) : [],
      warnings: unreadInWords(summary?.unread, this.short),
      charts: [],
      json: { paths: [folder], out, summary },
    };
  }
}
