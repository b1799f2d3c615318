// Attributes as NTFS named streams, laid out as Services for Macintosh and macOS's SMB client have them.
import fs from 'node:fs';
import { resolve } from 'node:path';
import {
  attributesOfStreams,
  encodeAfpInfo,
  streamFor,
  suitsStream,
} from '../../shared/formats/afp-info/afp-info';
import { type ByteRange, isAllZero, rangeOf, readBytes } from '../../shared/model/bytes';
import { FINDER_INFO_ATTRIBUTE, RESOURCE_FORK_ATTRIBUTE } from '../../shared/model/mac-file';
import { foldedName } from '../../shared/naming/all-rules';
import { errorCode, readFully, writeRange } from './files';
import type { AttributeCalls, Handle, Platform } from './platform';
import type { Win32Calls } from './win32-calls';

const STREAM_NAME_MAX = 255;
/** A stream up to this size is read at once. */
const SMALL_STREAM = 16 * 1024;
/** Windows' marks on downloaded files. They stay with the file, and do not make it a Mac file. */
const HOST_STREAM = /^(?:Zone\.Identifier|SmartScreen)$/i;
const { O_RDONLY, O_WRONLY, O_CREAT } = fs.constants;

/** The path is made absolute, or a file called `c` would read as a drive. */
export function streamPath(path: string, stream: string): string {
  return `${resolve(path)}:${stream}`;
}

/** Sizes by name, without the unnamed stream. */
export function namedStreams(calls: Win32Calls, path: string): Map<string, number> {
  return new Map(
    calls.findStreams(path).flatMap(({ name, size }) => {
      const stream = /^:(.+):\$DATA$/s.exec(name)?.[1];
      return stream === undefined ? [] : [[stream, size] as const];
    }),
  );
}

export function withDescriptor(path: string, flags: number, use: (fd: number) => void): void {
  const fd = fs.openSync(path, flags);
  try {
    use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** No stream is held open, since that would keep the file from being renamed. */
function contentOfStream(file: Handle, stream: string, length: number): ByteRange {
  const content: ByteRange = {
    length,
    readInto: (target, position) =>
      withDescriptor(streamPath(file.path, stream), O_RDONLY, (fd) => readFully(fd, target, position)),
  };
  return length > SMALL_STREAM ? content : rangeOf(readBytes(content));
}

function noPlaceFor(stream: string): Error {
  return Object.assign(new Error(`ENOTSUP: the volume cannot hold the stream ${stream}`), {
    code: 'ENOTSUP',
  });
}

export function streamAttributes(calls: Win32Calls): AttributeCalls & Pick<Platform, 'copyHostAttributes'> {
  const hasStreams = new Map<number, boolean>();

  function writeStream({ path }: Handle, stream: string, content: ByteRange): void {
    // A volume without streams might take the colon for part of a file's name.
    const { dev } = fs.statSync(path);
    if (!hasStreams.has(dev)) hasStreams.set(dev, calls.hasNamedStreams(path));
    if (!hasStreams.get(dev)) throw noPlaceFor(stream);
    // O_TRUNC would ask Windows to create the stream anew, which it refuses on a hidden file.
    withDescriptor(streamPath(path, stream), O_WRONLY | O_CREAT, (fd) => {
      fs.ftruncateSync(fd);
      writeRange(fd, content);
    });
  }

  function streamsOf(file: Handle, ofHost: boolean): Map<string, ByteRange> {
    const wanted = [...namedStreams(calls, file.path)].filter(
      ([stream]) => HOST_STREAM.test(stream) === ofHost,
    );
    return new Map(wanted.map(([stream, length]) => [stream, contentOfStream(file, stream, length)]));
  }

  /** Windows ignores case in stream names, as macOS does not in attribute names. */
  function namesakeOf({ path }: Handle, stream: string): string | undefined {
    return [...namedStreams(calls, path).keys()].find((other) => foldedName(other) === foldedName(stream));
  }

  function removeAttribute(file: Handle, name: string): void {
    const stream = streamFor(name);
    const present = namesakeOf(file, stream);
    const isOwn = present === stream || name === FINDER_INFO_ATTRIBUTE || name === RESOURCE_FORK_ATTRIBUTE;
    if (present !== undefined && isOwn) calls.deleteFile(streamPath(file.path, present));
  }

  return {
    readAttributes: (file) => attributesOfStreams(streamsOf(file, false)),

    writeAttribute(file, name, value) {
      const stream = streamFor(name);
      if (name === FINDER_INFO_ATTRIBUTE) {
        const finderInfo = readBytes(value);
        if (isAllZero(finderInfo)) removeAttribute(file, name);
        else writeStream(file, stream, rangeOf(encodeAfpInfo(finderInfo)));
      } else if (name === RESOURCE_FORK_ATTRIBUTE) {
        if (value.length === 0) removeAttribute(file, name);
        else writeStream(file, stream, value);
      } else if ((namesakeOf(file, stream) ?? stream) !== stream) throw noPlaceFor(stream);
      else writeStream(file, stream, value);
    },

    removeAttribute,

    keepsAttribute: (name) => suitsStream(name) && name.length <= STREAM_NAME_MAX && !HOST_STREAM.test(name),

    copyHostAttributes(from, to) {
      for (const [stream, content] of streamsOf(from, true)) {
        try {
          writeStream(to, stream, content);
        } catch (error) {
          if (errorCode(error) !== 'ENOTSUP') throw error;
        }
      }
    },
  };
}
