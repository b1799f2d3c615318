// The scan of a job, without a target or a plan.
import type { JobRequest } from '../../shared/model/job';
import type { Control } from './control';
import { factsOf, scanFor } from './run/job-scan';
import { type DescribedItem, describedItem, describedPlainFile } from './run/job-results';
import { paceFor } from './scan/pace';
import { closeScan } from './scan/scan';
import { scanInBatches } from './scan/stream';
import { Pool } from './threads/pool';

export type { DescribedItem };

/** Reports every item once, a folder or so at a time, and keeps none. Throws `cancelled` when it is. */
export async function describePaths(
  request: Pick<JobRequest, 'paths' | 'options' | 'only' | 'except'>,
  control: Control,
  onItems: (items: DescribedItem[]) => void,
  onFound: (items: number) => void = () => {},
): Promise<void> {
  const { paths, options } = request;
  const pool = new Pool(control, () => {}, paceFor(paths, options.jobs));
  const context = { options, dryRun: true, checksums: false };
  const scan = scanFor({ paths, options }, { pool, control, context }, onFound);
  try {
    for await (const { folders, items } of scanInBatches(scan, request)) {
      let described = items
        .filter(({ passing }) => !passing)
        .map((item) => describedItem(item, factsOf(item)));
      for (const { plainFiles } of items)
        if (plainFiles) described = described.concat(plainFiles.map(describedPlainFile));
      onItems(described);
      for (const folder of folders) Object.assign(folder, { children: [], plainFiles: undefined });
    }
  } finally {
    await pool.close();
    closeScan(scan);
  }
}
