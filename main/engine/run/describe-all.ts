import { dirname } from 'node:path';
import type { Control } from '../control';
import { type Facts, type Question, unreadFacts } from '../plan/describe';
import type { Item } from '../scan/item';
import type { JobContext } from '../session';
import type { Pool } from '../threads/pool';

const QUESTIONS_PER_CHUNK = 400;

export async function describeAll(
  items: readonly Item[],
  mayStay: (item: Item) => boolean,
  { pool, context, control }: { pool: Pool; context: JobContext; control: Control },
): Promise<Map<Item, Facts>> {
  const facts = new Map<Item, Facts>();
  const chunks: Item[][] = [];
  items.forEach((item) => {
    const last = chunks.at(-1);
    if (item.error || item.kind === 'link') facts.set(item, unreadFacts(item.location.name, item.error));
    else if (last && last.length < QUESTIONS_PER_CHUNK) last.push(item);
    else chunks.push([item]);
  });
  // Each answer arrives with its own copies of a few words, which adds up in a large job.
  const words = new Map<string, string>();
  const shared = <Word extends string>(word: Word): Word =>
    (words.get(word) ?? words.set(word, word).get(word)) as Word;
  const sharingWords = (answer: Facts): Facts => {
    answer.from = shared(answer.from);
    answer.fileType &&= shared(answer.fileType);
    answer.creator &&= shared(answer.creator);
    return answer;
  };
  const ask = (item: Item): Question => {
    const { location, damage, container, source } = item;
    if (container) return { location, damage };
    return mayStay(item) ? { location, folder: dirname(source) } : { location };
  };
  await pool.run<Item[], 'describe'>(
    chunks,
    (chunk) => {
      control.checkpoint();
      return { type: 'describe', context, questions: chunk.map(ask) };
    },
    (chunk, answers) => chunk.forEach((item, at) => facts.set(item, sharingWords(answers[at] as Facts))),
  );
  return facts;
}
