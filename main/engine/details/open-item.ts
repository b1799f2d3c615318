// One item of a scan, read and held open for looking at.
import type { PartDescription } from '../../../shared/details/description';
import type { ByteRange } from '../../../shared/model/bytes';
import { type Damage, TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import type { MacFile } from '../../../shared/model/mac-file';
import type { NameEncoding, Storage } from '../../../shared/model/options';
import type { Appraisal } from '../../../shared/survey/classes';
import { readStored, type Stored } from '../../stores/read';
import { asError, failureWhile } from '../failure';
import { withHostInfo } from '../read-source';
import type { Item } from '../scan/item';
import type { ReadSettings } from '../scan/scan';
import { appraise, readHeldHeader } from '../scan/appraise';
import { closedContainerIn } from '../scan/find-container';

export interface OpenedSource {
  source: string;
  file: MacFile;
  from: Storage;
  /** `madeUp`: a container presents a Mac file that way, and those bytes lie nowhere. */
  parts: { path: string; role: PartDescription['role']; content: ByteRange; madeUp?: boolean }[];
  /** The paths of its sidecars that are no AppleDouble headers. */
  sidecars?: string[];
  /** Its container's, where that has versions. */
  version?: string;
  appraisal?: Appraisal;
  notices: Notice[];
  damage: (Damage & { path: string })[];
  close(): void;
}

/** An encoding alone leaves every other choice at its default. */
export function settingsOf(how: ReadSettings | NameEncoding): ReadSettings {
  return typeof how === 'string' ? { encoding: how } : how;
}

/** Throws when it cannot be read at all. */
export function readItem(item: Item, settings: ReadSettings | NameEncoding): Stored {
  if (item.error) throw asError(item.error);
  if (item.kind === 'link')
    throw new TwoforkError('special-file', 'It is a symbolic link.', 'Name the file that it points to.');
  try {
    return readStored(item.location, settingsOf(settings));
  } catch (error) {
    throw asError(failureWhile('read it', error));
  }
}

/** A header that stays a header, stale or a link's, is shown as the file that it describes. */
function readShown(item: Item, settings: ReadSettings): Stored {
  const stored = readItem(item, settings);
  if (!stored.held) return stored;
  stored.close();
  return { ...readHeldHeader(item.location, settings.encoding), notices: stored.notices };
}

export function openItem(
  item: Item,
  how: ReadSettings | NameEncoding,
  afterwards?: () => void,
): OpenedSource {
  const settings = settingsOf(how);
  const stored = readShown(item, settings);
  try {
    return {
      ...describeStored(item, stored, settings),
      close() {
        stored.close();
        afterwards?.();
      },
    };
  } catch (error) {
    stored.close();
    throw error;
  }
}

function describeStored(item: Item, stored: Stored, settings: ReadSettings): Omit<OpenedSource, 'close'> {
  const { source, container, location, damage = [] } = item;
  const shownPath = (path: string): string => (container ? source : path);
  return {
    source,
    file: withHostInfo(stored),
    from: container?.from ?? stored.from,
    version: container?.version,
    parts: stored.parts.flatMap(({ path, role, content, member }) => {
      const madeUp = member?.mac !== undefined;
      return role === 'attributes' ? [] : [{ path: shownPath(path), role, content, madeUp }];
    }),
    sidecars: location.attributeFiles?.map(({ path }) => path),
    appraisal: appraise(stored, location, damage.length > 0),
    notices: (item.notices ?? []).concat(stored.notices, closedContainerIn(stored, settings).notice ?? []),
    damage: [
      ...damage.map((fault) => ({ ...fault, path: source })),
      ...stored.damage.map((fault) => ({ ...fault, path: shownPath(fault.path) })),
    ],
  };
}
