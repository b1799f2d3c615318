// Has the job's threads read what each item is.
import { dirname } from 'node:path';
import type { Control } from '../control';
import type { Question } from '../plan/describe';
import { blankFacts, type Facts, factsOfBareFile } from '../scan/facts';
import type { PlanCache } from '../plan/plan-cache';
import type { Item } from '../scan/item';
import type { Node } from '../scan/node';
import { NOT_SURELY_PLAIN } from '../scan/plain-files';
import type { JobContext } from '../plan/session';
import type { Order } from '../threads/lane';
import type { Pool } from '../threads/pool';

const QUESTIONS_PER_ORDER = 400;
/** Fewer are answered sooner than another thread could be asked. */
const FEW_QUESTIONS = 8;

interface Describing {
  pool: Pool;
  context: JobContext;
  control: Control;
  cache?: PlanCache;
}

export function factsOf(item: Item): Facts {
  return item.facts ?? blankFacts(item.location.name, item.error);
}

/** Sets each item's `facts`. `mayStay` tells the items whose output goes into the folder that they lie in. */
export async function describeItems(
  items: readonly Item[],
  mayStay: (item: Item) => boolean,
  { pool, context, control, cache }: Describing,
): Promise<void> {
  const unknown = items.filter((item) => {
    if (item.error || item.kind === 'link') item.facts = blankFacts(item.location.name, item.error);
    else item.facts = context.keepsPlan ? undefined : cache?.factsOf(item);
    return !item.facts;
  });
  const questionFor = (item: Item): Question => {
    const { location, damage, container, source } = item;
    if (container) return { location, damage };
    return mayStay(item) ? { location, folder: dirname(source) } : { location };
  };
  const orderFor = (chunk: Item[]): Order & { type: 'describe' } => {
    control.checkpoint();
    return { type: 'describe', context, questions: chunk.map(questionFor) };
  };
  const onAnswer = (chunk: Item[], answers: Facts[]): void =>
    chunk.forEach((item, at) => {
      item.facts = answers[at] as Facts;
      if (context.keepsPlan) cache?.keepFacts(item, item.facts);
    });
  if (unknown.length === 0) return;
  if (unknown.length < FEW_QUESTIONS && !pool.waitsForMany)
    return onAnswer(unknown, (await pool.local.run(orderFor(unknown))) as Facts[]);
  await pool.run<Item[], 'describe'>(pool.inOrders(unknown, QUESTIONS_PER_ORDER), orderFor, onAnswer);
}

/** Of one folder's files, those that are surely plain get `facts` if they `areCopied`, and otherwise `plainBytes`. */
export function markPlainFiles(
  files: readonly Node[],
  areCopied: boolean,
  { pool, control }: Describing,
): Promise<void> {
  return pool.run<Node[], 'findPlain'>(
    pool.inOrders(files, QUESTIONS_PER_ORDER),
    (chunk) => {
      control.checkpoint();
      return {
        type: 'findPlain',
        folder: dirname(chunk[0]?.source ?? ''),
        names: chunk.map(({ name }) => name),
        areCopied,
      };
    },
    (chunk, sizes) =>
      chunk.forEach((file, at) => {
        const size = sizes[at] ?? NOT_SURELY_PLAIN;
        if (size === NOT_SURELY_PLAIN) return;
        if (areCopied) file.facts = factsOfBareFile(file.name, size);
        else file.plainBytes = size;
        file.content = 'other';
      }),
  );
}
