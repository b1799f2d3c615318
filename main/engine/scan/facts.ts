import type { Failure } from '../../../shared/model/errors';
import type { ItemResult, Notice, UnopenedArchive } from '../../../shared/model/job';
import type { Storage } from '../../../shared/model/options';
import type { Appraisal } from '../../../shared/survey/classes';
import type { Fingerprint } from './fingerprint';

/** What one look at an item tells: enough to name it and to list it. Plain data. */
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
  /** Its only file turned out to be a header. */
  isHeader?: boolean;
  /** Its data fork starts as a header does. */
  startsAsHeader?: boolean;
  /** Its data is a container, or goes by a name that was not tried. */
  mayBeContainer?: boolean;
  /** It is a header with no file and no fork, and stays a header. */
  isStale?: boolean;
  /** It has Mac metadata that was not read, so it must stay as it is. */
  unread?: boolean;
  /** Its content is in a cloud, and was not read. */
  notOnDisk?: boolean;
  /** Set when its main file has other names too. */
  inode?: { key: string; names: number; bytes: number };
  /** Attributes that take privileges to write. */
  privileged?: string[];
  /** For a kind of job that makes new files: their names, and what it adds to the item's result. */
  newFiles?: { name: string; folder?: string }[];
  details?: Partial<ItemResult>;
  appraisal?: Appraisal;
  unopened?: UnopenedArchive;
  /** For a comparison or a manifest, which ask for it in place of the other facts. */
  fingerprint?: Fingerprint;
  /** The version of its files that these facts are about, for a plan that is kept. */
  version?: string;
  notices?: Notice[];
  error?: Failure;
}

/** For an item that has not been read. */
export function blankFacts(name: string, error?: Failure): Facts {
  const facts: Facts = {
    name,
    from: 'plain',
    plain: true,
    dataBytes: 0,
    resourceBytes: 0,
    attributeBytes: 0,
  };
  if (error) facts.error = error;
  return facts;
}

const CARRIER_ALLOWANCE = 1024;

/** The room that a carrier may take, with this name in it. */
export const carrierBytes = (name: string): number => 3 * name.length + CARRIER_ALLOWANCE;

export function factsOfBareFile(name: string, dataBytes: number): Facts {
  const attributeBytes = carrierBytes(name);
  return { name, from: 'plain', plain: true, dataBytes, resourceBytes: 0, attributeBytes };
}
