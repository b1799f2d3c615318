// The first look at each item: what naming and the queue need to know, and no more.
import { appleFileKindOf, HEADER_KIND } from '../../../shared/formats/apple-file/layout';
import { readHead } from '../../../shared/model/bytes';
import type { Damage } from '../../../shared/model/errors';
import { finderInfoOf } from '../../../shared/model/file-info';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import type { Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { choosesExtensions } from '../../../shared/naming/all-rules';
import { platform } from '../../platform/current';
import { isPlaceholder } from '../../platform/placeholders';
import { readStored, type Stored } from '../../stores/read';
import { isSidecarName } from '../../stores/sidecar-paths';
import type { Location } from '../../stores/store';
import { failureWhile } from '../failure';
import type { ItemSteps } from '../kinds/steps';
import { brokenMapNotices, checkWhole, fileToConvert } from '../read-source';
import { closedContainerIn } from '../scan/find-container';
import { blankFacts, carrierBytes, type Facts, partsOf } from '../scan/item';
import type { Session } from './session';
import { appraise, hasMetadata } from '../scan/appraise';
import { storeFor } from '../targets';
import { ATTRIBUTE_OVERHEAD } from '../volumes';
import { isInForm } from './identical';
import { versionOf } from '../scan/versions';
import { inodeOf } from './growth';

export interface Question {
  location: Location;
  damage?: Damage[];
  /** Set when the output goes among the sources. */
  folder?: string;
}

export { type Facts, blankFacts as unreadFacts } from '../scan/item';

const NOT_ON_DISK: Notice = {
  code: 'not-on-disk',
  message: 'It is not on this disk: a cloud service holds its content. Download it, and try again.',
};
const TEXT_SAMPLE = 4096;

function attributeBytesOf({ resourceFork, entries, attributes, name }: MacFile): number {
  let bytes = resourceFork.length;
  entries.forEach((value) => (bytes += ATTRIBUTE_OVERHEAD + value.length));
  attributes.forEach((value, key) => (bytes += 2 * ATTRIBUTE_OVERHEAD + 3 * key.length + value.length));
  return bytes + carrierBytes(name);
}

export function looksLikeText({ dataFork }: MacFile): boolean {
  const isTextByte = (byte: number): boolean => byte >= 0x20 || [0x09, 0x0a, 0x0c, 0x0d].includes(byte);
  return dataFork.length > 0 && readHead(dataFork, TEXT_SAMPLE).every(isTextByte);
}

function noteFile(facts: Facts, file: MacFile, { sidecar, names }: ConvertOptions): void {
  facts.name = file.name;
  facts.plain = file.plain;
  facts.dataBytes = file.dataFork.length;
  facts.resourceBytes = file.resourceFork.length;
  facts.attributeBytes = attributeBytesOf(file);
  const finderInfo = file.kind === 'file' && !file.plain ? finderInfoOf(file) : undefined;
  if (finderInfo) {
    facts.fileType = fourCharacterCode(finderInfo, 0) || undefined;
    facts.creator = fourCharacterCode(finderInfo, 4) || undefined;
  }
  if (!file.plain && isSidecarName(file.name) && appleFileKindOf(file.dataFork) === HEADER_KIND)
    facts.startsAsHeader = true;
  if (choosesExtensions(sidecar, names)) facts.isText = looksLikeText(file);
}

function noteStorage(
  facts: Facts,
  { from, parts: [main], held, unread }: Stored,
  { path, describesLink }: Location,
): void {
  facts.from = from;
  if (unread) facts.unread = true;
  if (held && !describesLink) facts.isStale = true;
  if (!main) return;
  if (held || (main.role === 'header' && main.path === path)) facts.isHeader = true;
  if (main.privileged) facts.privileged = main.privileged;
  const { nlink, size } = main.stats;
  if (nlink > 1 && main.stats.isFile()) facts.inode = { key: inodeOf(main), names: nlink, bytes: size };
}

function noteContent(
  facts: Facts,
  stored: Stored,
  { name, member }: Location,
  { options, context }: Session,
): void {
  const { file, damage } = stored;
  const { isKnown, notice: closed, unopened } = closedContainerIn(stored, options, context.skipsSurvey);
  if (member && (isKnown || file.name !== name)) facts.mayBeContainer = true;
  if (unopened) facts.unopened = unopened;
  const hasWholeFork = file.resourceFork.length > 0 && damage.length === 0;
  const notices = stored.notices.concat(closed ?? [], hasWholeFork ? brokenMapNotices(stored) : []);
  if (notices.length > 0) facts.notices = notices;
}

function noteNewFiles(facts: Facts, steps: ItemSteps, file: MacFile, options: ConvertOptions): void {
  // What is made of it is plain, and shares no inode with what is made of its other names.
  Object.assign(facts, { plain: true, inode: undefined });
  if (file.kind === 'folder') return;
  const { files, notices = [], details } = steps.filesOf(file, options, { unread: facts.unread === true });
  facts.newFiles = files.map(({ name, folder }) => ({ name, folder }));
  if (details) facts.details = details;
  // What a conversion does with a stale header does not hold here.
  if (facts.isStale) facts.notices = undefined;
  if (notices.length > 0) facts.notices = [...(facts.notices ?? []), ...notices];
}

function fillIn(
  facts: Facts,
  stored: Stored,
  { location, damage, folder }: Question,
  session: Session,
): void {
  const { options, stores, steps, context } = session;
  // Only its appraisal tells a stale header from a Mac file.
  const appraisal =
    (!context.skipsSurvey || stored.held) && appraise(stored, location, Boolean(damage?.length));
  if (appraisal) facts.appraisal = appraisal;
  else if (hasMetadata(stored)) facts.unappraised = true;
  const file = fileToConvert(stored, options);
  noteFile(facts, file, options);
  noteStorage(facts, stored, location);
  noteContent(facts, stored, location, session);

  const salvaged = checkWhole(stored, damage, options.salvage);
  if (salvaged) {
    facts.salvaged = true;
    facts.notices = [...(facts.notices ?? []), salvaged];
  } else if (folder !== undefined && !steps && (stored.from !== 'plain' || !file.plain) && !stores.archive) {
    const volume = session.volumeAt(folder);
    const placement = { name: location.name, modifiedMs: file.modifiedMs, names: volume.names };
    const layout = storeFor(stores, file).lay(file, placement, options);
    facts.inForm = isInForm(stored, location, layout, options, volume);
  }
  if (steps) noteNewFiles(facts, steps, file, options);
  if (context.keepsPlan) facts.version = versionOf(stored.parts);
}

export function describe(question: Question, session: Session): Facts {
  const { location } = question;
  const facts = blankFacts(location.name);
  if (platform().isPlaceholder && partsOf(location).some((path) => isPlaceholder(path)))
    return { ...facts, notOnDisk: true, notices: [NOT_ON_DISK] };
  try {
    const stored = readStored(location, session.metadataOptions);
    try {
      fillIn(facts, stored, question, session);
      const [main] = stored.parts;
      if (main && !main.member) session.localCopies?.keep(main);
    } finally {
      stored.close();
    }
  } catch (error) {
    facts.error = failureWhile('read it', error);
  }
  return facts;
}
