// The first look at each item: what naming and the queue need to know, and no more.
import { readHead } from '../../../shared/model/bytes';
import type { Damage, Failure } from '../../../shared/model/errors';
import { finderInfoOf } from '../../../shared/model/file-info';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import type { Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { Storage } from '../../../shared/model/options';
import { readStored, type Stored } from '../../stores/read';
import type { Location } from '../../stores/store';
import { failureWhile } from '../failure';
import { checkWhole, fileToConvert } from '../read-source';
import type { Session } from '../session';
import { storeFor } from '../targets';
import { ATTRIBUTE_OVERHEAD } from '../volumes';
import { isInForm } from '../write/form';

export interface Question {
  location: Location;
  damage?: Damage[];
  /** Set when the output goes among the sources. */
  folder?: string;
}

export interface Facts {
  name: string;
  from: Storage;
  plain: boolean;
  dataBytes: number;
  resourceBytes: number;
  /** An upper bound on the room that it would take as attributes. */
  attributeBytes: number;
  fileType?: string;
  creator?: string;
  isText?: boolean;
  /** It is stored as the target wants already. */
  inForm?: boolean;
  salvaged?: boolean;
  notices?: Notice[];
  error?: Failure;
}

const CARRIER_ALLOWANCE = 1024;
const TEXT_SAMPLE = 4096;

function attributeBytesOf({ resourceFork, entries, attributes, name }: MacFile): number {
  let bytes = resourceFork.length;
  entries.forEach((value) => (bytes += ATTRIBUTE_OVERHEAD + value.length));
  attributes.forEach((value, key) => (bytes += 2 * ATTRIBUTE_OVERHEAD + 3 * key.length + value.length));
  return bytes + 3 * name.length + CARRIER_ALLOWANCE;
}

export function looksLikeText({ dataFork }: MacFile): boolean {
  const isTextByte = (byte: number): boolean => byte >= 0x20 || [0x09, 0x0a, 0x0c, 0x0d].includes(byte);
  return dataFork.length > 0 && readHead(dataFork, TEXT_SAMPLE).every(isTextByte);
}

export function unreadFacts(name: string, error?: Failure): Facts {
  return { name, from: 'plain', plain: true, dataBytes: 0, resourceBytes: 0, attributeBytes: 0, error };
}

function fillIn(
  facts: Facts,
  stored: Stored,
  { location, damage, folder }: Question,
  session: Session,
): void {
  const { options, stores } = session;
  const file = fileToConvert(stored, options);
  facts.name = file.name;
  facts.from = stored.from;
  facts.plain = file.plain;
  facts.dataBytes = file.dataFork.length;
  facts.resourceBytes = file.resourceFork.length;
  facts.attributeBytes = attributeBytesOf(file);
  const finderInfo = file.kind === 'file' ? finderInfoOf(file) : undefined;
  if (finderInfo) {
    facts.fileType = fourCharacterCode(finderInfo, 0) || undefined;
    facts.creator = fourCharacterCode(finderInfo, 4) || undefined;
  }
  if (options.sidecar === 'msdos' || ['msdos', 'iso9660'].includes(options.names))
    facts.isText = looksLikeText(file);
  if (stored.notices.length > 0) facts.notices = stored.notices;

  const salvaged = checkWhole(stored, damage, options.salvage);
  if (salvaged) {
    facts.salvaged = true;
    facts.notices = [...stored.notices, salvaged];
  } else if (folder !== undefined && stored.from !== 'plain' && options.to !== 'zip') {
    const placement = { name: location.name, modifiedMs: file.modifiedMs };
    const laid = storeFor(stores, file).lay(file, placement, options);
    facts.inForm = isInForm(stored, location, laid, options, session.volumeAt(folder));
  }
}

export function describe(question: Question, session: Session): Facts {
  const facts = unreadFacts(question.location.name);
  try {
    const { options, arena } = session;
    arena.reset();
    const stored = readStored(question.location, { encoding: options.encoding, metadataOnly: true, arena });
    try {
      fillIn(facts, stored, question, session);
    } finally {
      stored.close();
    }
  } catch (error) {
    facts.error = failureWhile('read it', error);
  }
  return facts;
}
