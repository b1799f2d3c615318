// The steps in which the first release wrote an item. write/folder-sink.ts takes them now.
import type { ByteRange } from '../../../shared/model/bytes';
import type { MacFile } from '../../../shared/model/mac-file';
import { asReleased, Transaction } from './transaction';
import type { ItemPlan } from '../../engine/plan/decide';
import { companionsOf, type Output } from '../../engine/plan/output';
import type { Session } from '../../engine/plan/session';
import type { Task } from '../../engine/plan/task';
import { writeOutput } from '../../engine/write/folder-sink';
import { OutputWriter } from '../../engine/write/output-writer';
import { transactionFor } from '../../engine/write/takeover';
import type { OnBlock } from '../../stores/compare';
import { NO_ATTRIBUTES, type Stored } from '../../stores/read';
import type { Companion, FileLayout } from '../../stores/store';
import { asDraft, type Decision, type Draft } from './deciding';

type Attributes = ReadonlyMap<string, ByteRange>;

/** @deprecated Use `ItemPlan`. */
export interface Staging {
  task: Task;
  source: Stored;
  file: MacFile;
  draft: Draft;
  session: Session;
  adopt?: string;
  temporaries: string[];
}

/** @deprecated Use `Output`. */
export type Staged = Required<Pick<Output, 'files' | 'overflow'>> & Pick<Output, 'adopted'>;

const outputOf = ({ draft, file, adopt }: Staging): Output => ({
  ...draft,
  file,
  adopt,
  overflow: NO_ATTRIBUTES,
});

/** @deprecated Use `companionsOf`. */
export function companionsFor(
  layout: FileLayout,
  overflow: Attributes,
  { options }: Session,
  isCopy = false,
): Companion[] {
  return companionsOf({ layout, overflow, isCopy }, options);
}

/** @deprecated Use `OutputWriter`. */
export class OutputFiles extends OutputWriter {
  constructor(staging: Staging, onBlock: OnBlock) {
    super(staging, outputOf(staging), staging.temporaries, onBlock);
  }

  get draft(): Draft {
    return asDraft(this.output);
  }

  get overflow(): Attributes {
    return this.output.overflow;
  }
}

/** @deprecated Use `writeOutput`. */
export async function stage(staging: Staging, onBlock: OnBlock): Promise<Staged> {
  const output = outputOf(staging);
  const plan: ItemPlan = { ...staging, outputs: [output], displaced: [], notices: [] };
  const { files = [], adopted, overflow } = await writeOutput(plan, output, staging.temporaries, onBlock);
  return { files, adopted, overflow };
}

/** @deprecated Use `transactionFor`. */
export function buildTransaction(
  task: Task,
  source: Stored,
  { draft, displaced }: Decision,
  staged: Staged | undefined,
  adopt: string | undefined,
  session: Session,
): Transaction {
  const outputs = [{ ...draft, ...staged, adopt, identical: undefined }];
  return asReleased(transactionFor({ task, source, session, outputs, displaced, notices: [] }));
}
