import { constants } from 'node:os';
import { type ByteRange, rangeOf, sameBytes, readBytes } from '../../shared/model/bytes';
import { FINDER_INFO_LENGTH } from '../../shared/model/finder-info';
import { FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE } from '../../shared/model/mac-file';
import { encodeRawName } from '../../shared/model/text';
import { errorCode, statIfReachable } from './files';
import {
  COMPRESSION_ATTRIBUTE,
  type Driver,
  isStreamName,
  OSX,
  ownerOf,
  spell,
  translate,
  USER,
} from './linux-attribute-names';
import { forkByPath, isCompressedIntoFork, tooLongError } from './linux-drivers';
import type { StoredAttributes, Xattrs } from './linux-xattrs';
import type { AttributeCalls, Handle } from './platform';
import { systemError } from './posix';

const NAME_MAX = 255;
const OSX_FORK = OSX + RESOURCE_FORK_ATTRIBUTE;

const needsTranslating = (stored: string): boolean => !stored.startsWith(USER) || isStreamName(stored);

export function linuxAttributes(
  xattrs: Xattrs,
  streams: StoredAttributes,
  driverOf: (file: Pick<Handle, 'path'>) => Driver,
): AttributeCalls {
  const storeOf = (driver: Driver): StoredAttributes => (driver === 'ntfs-windows' ? streams : xattrs);
  const listOf = (file: Handle, driver: Driver): string[] =>
    driver === 'ntfs-none' ? [] : storeOf(driver).list(file);

  function readValue(file: Handle, driver: Driver, name: string): ByteRange | undefined {
    try {
      return storeOf(driver).read(file, name);
    } catch (error) {
      if (errorCode(error) !== 'E2BIG') throw error;
      const isFork = /(?:com\.apple\.ResourceFork|AFP_Resource)$/.test(name);
      const fork = isFork ? forkByPath(file) : undefined;
      if (!fork) throw tooLongError(isFork ? 'resource fork' : `attribute ${name}`, driver);
      return fork;
    }
  }

  /** The file's own attributes, under the driver's names. */
  function readStored(file: Handle, driver: Driver): Map<string, ByteRange> {
    const stored = new Map<string, ByteRange>();
    const names = listOf(file, driver);
    const compression = names.includes(COMPRESSION_ATTRIBUTE) && xattrs.read(file, COMPRESSION_ATTRIBUTE);
    const hidden = compression && isCompressedIntoFork(file, compression) ? OSX_FORK : undefined;
    for (const name of names) {
      const owner = ownerOf(name, driver);
      if (owner === 'privileged' && !file.privileged?.includes(name)) (file.privileged ??= []).push(name);
      const value = owner === 'file' && name !== hidden && readValue(file, driver, name);
      if (value) stored.set(name, value);
    }
    if (driver === 'ntfs-none') file.forkHidden = true;
    if (driver === 'kernel-ntfs') file.streamsHidden = true;
    if (driver === 'hfs' && !stored.has(OSX_FORK)) {
      const fork = forkByPath(file);
      if (fork?.length) stored.set(OSX_FORK, fork);
      file.forkHidden = !fork;
    }
    return stored;
  }

  function removeStored(file: Handle, driver: Driver, name: string): void {
    // HFS+ keeps Finder info in every catalog record, and lists it unless it is blank.
    const isFixed = driver === 'hfs' && name === OSX + FINDER_INFO_ATTRIBUTE;
    if (isFixed) xattrs.write(file, name, rangeOf(new Uint8Array(FINDER_INFO_LENGTH)));
    else storeOf(driver).remove(file, name);
  }

  function storedNameOf(file: Handle, driver: Driver, name: string): string | undefined {
    const names = listOf(file, driver).filter((each) => ownerOf(each, driver) === 'file');
    if (!names.some(needsTranslating)) return names.find((each) => each === USER + name);
    const stored = readStored(file, driver);
    // A stream that is kept under its own name reads as another once its rival is gone.
    return translate(stored).storedAs.get(name) ?? (stored.has(USER + name) ? USER + name : undefined);
  }

  function removeAttribute(file: Handle, name: string): void {
    const driver = driverOf(file);
    const stored = storedNameOf(file, driver, name);
    if (stored !== undefined) removeStored(file, driver, stored);
  }

  return {
    readAttributes(file) {
      const stored = readStored(file, driverOf(file));
      if (stored.size === 0) return stored;
      const attributes = new Map<string, ByteRange>();
      for (const [name, value] of stored) {
        if (needsTranslating(name)) return translate(stored).attributes;
        attributes.set(name.slice(USER.length), value);
      }
      return attributes;
    },

    isBareLater: xattrs.isBareLater,

    mayHaveAttributes(path) {
      // A share's client remembers the file's status, where it would have to ask again for the folder's.
      const stats = statIfReachable(path);
      const driver = driverOf({ path, ...(stats && { stats }) });
      if (driver === 'ntfs-windows' || driver === 'ntfs-none' || driver === 'hfs') return true;
      return xattrs.listAt(path)?.some((name) => ownerOf(name, driver) !== 'label') ?? true;
    },

    writeAttribute(file, name, value) {
      const driver = driverOf(file);
      const spelled = spell(driver, name, value);
      if (!spelled) throw systemError('fsetxattr', constants.errno.ENOTSUP);
      const earlier = file.isNew ? undefined : storedNameOf(file, driver, name);
      storeOf(driver).write(file, ...spelled);
      if (earlier !== undefined && earlier !== spelled[0]) removeStored(file, driver, earlier);
    },

    removeAttribute,

    keepsAttribute: (name) =>
      name !== '' &&
      ownerOf(USER + name, 'unix') === 'file' &&
      !isStreamName(name) &&
      encodeRawName(USER + name).length <= NAME_MAX,

    readSpellings(file, names) {
      const driver = driverOf(file);
      const stored = readStored(file, driver);
      const { attributes, storedAs } = translate(stored);
      const spellings = new Map<string, ByteRange>();
      let isUsual = true;
      for (const name of names) {
        const from = storedAs.get(name);
        const [value, content] = [attributes.get(name), from === undefined ? undefined : stored.get(from)];
        if (from === undefined || !value || !content) continue;
        spellings.set(from, content);
        const [usual, written] = spell(driver, name, value) ?? [];
        isUsual &&=
          usual === from &&
          (written === content || sameBytes(readBytes(written ?? value), readBytes(content)));
      }
      return isUsual ? undefined : spellings;
    },

    restoreSpellings(file, names, spellings) {
      for (const name of names) removeAttribute(file, name);
      for (const [name, value] of spellings) storeOf(driverOf(file)).write(file, name, value);
    },
  };
}
