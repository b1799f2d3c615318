// The sink for an ordinary folder: it writes a plan's outputs under temporary names, and reads each back.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { EMPTY_RANGE } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { readLink, systemPath, timeArgument } from '../../platform/files';
import { createLink, type Look, lookFrom, sameLinkTarget } from '../../platform/links';
import { wherePermitted } from '../../platform/ownership';
import { differences, type OnBlock, sameContent } from '../../stores/compare';
import { NO_ATTRIBUTES, readStored, type Stored } from '../../stores/read';
import { attributeStamp, linkStamp, stampAt, stampOf } from '../commit/stamp';
import type { StagedFile } from '../commit/item-transaction';
import type { ItemPlan } from '../plan/decide';
import type { HardLinks } from '../plan/growth';
import { linkCannotBeMade, targetOfLink } from '../plan/links';
import { companionsOf, type Output } from '../plan/output';
import { companionPath, locationOf } from '../plan/identical';
import { withWrappedFile } from '../plan/read-back';
import { OutputWriter } from './output-writer';

/** What reads back differently, if anything. A copy is compared as bytes. */
export function faultsOf(back: Stored, { layout, isCopy, overflow }: Output, onBlock: OnBlock): string[] {
  const expected = layout.readsBackAs;
  if (!isCopy || layout.companions.length > 0)
    return back.damage.length > 0
      ? ['the file as a whole']
      : differences(expected, back.file, { onBlock }).map(({ what }) => what);
  for (const [name, value] of layout.attributes ?? []) {
    if (!overflow.has(name) && !sameContent(value, back.attributes.get(name) ?? EMPTY_RANGE))
      return [`the attribute ${name}`];
  }
  return sameContent(expected.dataFork, back.file.dataFork, onBlock) ? [] : ['the data'];
}

function verify(back: Stored | undefined, output: Output, onBlock: OnBlock): void {
  const faults = back ? faultsOf(back, output, onBlock) : ['the file as a whole'];
  if (faults.length === 0) return;
  const message = `The output read back differently from the source, in ${faults.join(', ')}.`;
  throw new TwoforkError('verify-failed', message);
}

/** An output that cannot be opened again is the disk's fault, where the same error would blame a source. */
function failVerification(error: unknown): never {
  const isUnreadable =
    error instanceof TwoforkError && ['damaged', 'limit', 'unsupported'].includes(error.code);
  throw isUnreadable ? new TwoforkError('verify-failed', 'The output could not be read back.') : error;
}

async function writeWrapper({ session }: ItemPlan, writer: OutputWriter, onBlock: OnBlock): Promise<void> {
  const { stores, options, control } = session;
  const temporary = await writer.writeWrapper().finally(() => writer.close());
  const { output } = writer;
  const check = (back?: Stored): void => verify(back, output, onBlock);
  const reading = { encoding: options.encoding, control, name: output.choice.name };
  if (stores.wrapper)
    await withWrappedFile(temporary, stores.wrapper, reading, check).catch(failVerification);
  else check();
  output.files = [{ temporary, path: output.path, stamp: stampAt(temporary) }];
}

function writeFiles({ task, session }: ItemPlan, writer: OutputWriter, onBlock: OnBlock): void {
  const { adopt, file, choice, store } = writer.output;
  let back: Stored | undefined;
  try {
    const fitting = adopt === undefined ? undefined : writer.tryAttributes(adopt);
    const main = adopt ?? writer.writeMain();
    const { output, opened } = writer;
    const companions = companionsOf(output, session.options).map((companion) => ({
      path: writer.writeCompanion(companion),
      role: companion.role,
      finalPath: companionPath(task.folder, companion),
    }));

    const location = locationOf({ kind: file.kind, name: choice.name, path: main }, companions, store);
    location.opaque = output.isCopy || (!session.options.carry && !output.layout.body);
    if (file.kind === 'folder') location.modifiedMs = output.modifiedMs;
    const metadataOnly = adopt !== undefined;
    back = readStored(location, { encoding: 'auto', attributes: fitting, metadataOnly, opened });
    // An adopted file's data is the source's own, and needs no comparing with itself.
    if (metadataOnly && back.parts[0]?.role === 'data') back.file.dataFork = file.dataFork;
    verify(back, output, onBlock);

    output.files = [];
    for (const { path: temporary, stats, content } of back.parts) {
      const companion = companions.find(({ path }) => path === temporary);
      if (!companion && fitting)
        output.adopted = { attributes: fitting, stamp: attributeStamp(stats, fitting) };
      else {
        const stamp = stampOf(stats, content, companion ? NO_ATTRIBUTES : back.attributes);
        output.files.push({ temporary, path: companion?.finalPath ?? output.path, stamp });
      }
    }
  } finally {
    back?.close();
    writer.close();
  }
}

export function writeLink(
  { task, source, session }: Pick<ItemPlan, 'task' | 'source' | 'session'>,
  { file, path }: Output,
  temporaries: string[],
): StagedFile {
  const target = targetOfLink(file);
  const temporary = session.temporaryPath(task.folder.path);
  const look: Look = task.container
    ? () => (task.linksToFolder ? 'folder' : undefined)
    : lookFrom(dirname(task.source));
  if (!wherePermitted(() => createLink(target, temporary, [look]))) throw linkCannotBeMade();
  temporaries.push(temporary);
  for (const { stats } of source.parts) {
    const times = [timeArgument(stats.atimeMs), timeArgument(stats.mtimeMs)] as const;
    wherePermitted(() => fs.lchownSync(systemPath(temporary), stats.uid, stats.gid));
    wherePermitted(() => fs.lutimesSync(systemPath(temporary), ...times));
  }
  const written = readLink(temporary);
  if (!sameLinkTarget(written, target))
    throw new TwoforkError('verify-failed', 'The link read back with another target.');
  return { temporary, path, stamp: linkStamp(written) };
}

/**
 * Returns the output with its `files`. It is another object if the disk forced a change on it. Every temporary file is
 * added to `temporaries` as it is made, for the caller to remove if need be.
 */
export async function writeOutput(
  plan: ItemPlan,
  output: Output,
  temporaries: string[],
  onBlock: OnBlock,
  hardLinks?: HardLinks,
): Promise<Output> {
  if (plan.task.kind === 'link')
    return Object.assign(output, { files: [writeLink(plan, output, temporaries)] });
  const writer = new OutputWriter(plan, output, temporaries, onBlock, plan.task.hardLink && hardLinks);
  if (output.layout.stream) await writeWrapper(plan, writer, onBlock);
  else writeFiles(plan, writer, onBlock);
  writer.offerForLinks();
  return writer.output;
}
