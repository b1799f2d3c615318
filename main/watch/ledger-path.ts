import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { kindOf } from '../../shared/model/job-kinds';
import type { ConvertOptions } from '../../shared/model/options';
import { outputFolder, type WatchSpec } from '../../shared/watch/rule';
import { twoforkHome } from '../platform/home';

/** Only the options that were chosen, so that a rule which has none keeps the ledger that it has. */
function laterChoices({
  prefer,
  nameFrom,
  decodeNames,
  open,
  resources,
  guessTypes,
  folderName,
  drop = [],
  fruit = {},
}: ConvertOptions): unknown[] {
  const chosen = {
    prefer: prefer !== 'newer' && prefer,
    nameFrom: nameFrom !== 'stored' && nameFrom,
    decodeNames,
    open,
    resources,
    guessTypes,
    folderName: folderName !== 'volume' && folderName,
    drop: [...new Set(drop)].sort().join('\0'),
    metadata: fruit.metadata,
    resource: fruit.resource,
    encoding: fruit.encoding,
  };
  return Object.entries(chosen).filter(([, value]) => value);
}

/** Options that only decide whether an item fails are left out, so changing one repeats no finished work. */
export function ledgerPath(spec: WatchSpec): string {
  const { to, sidecar, names, header, encoding, all, carry, unpack } = spec.options;
  const choices = [to, sidecar, names, header, encoding, all, carry, unpack, ...laterChoices(spec.options)];
  const { id, takesTarget, removesOnly } = kindOf(spec);
  const key = [
    spec.folder,
    outputFolder(spec),
    ...(takesTarget ? [] : [id]),
    ...(removesOnly ? [] : choices),
  ];
  const name = createHash('sha256').update(JSON.stringify(key)).digest('hex').slice(0, 24);
  return join(twoforkHome(), 'watch', `${name}.jsonl`);
}
