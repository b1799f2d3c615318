// xz-decompress offers only a web stream, and a byte range has to answer at once. So this drives the package's
// WebAssembly build of xz-embedded directly, and package.json pins the version whose exports it knows.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type ByteRange, sliceRange } from '../../../../shared/model/bytes';
import { byteAt, unpaddedLength } from '../buffers';

interface Decoder {
  memory: { buffer: ArrayBuffer };
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Decoder };
};

/** A context starts with these 32-bit fields. */
const FIELD = { bufferLength: 0, input: 1, inputUsed: 2, inputLength: 3, output: 4, outputLength: 5 };
const STATUS = { more: 0, streamEnd: 1 };

let compiled: object | undefined;
/** A stream may lie inside another, so each that is being read has a decoder of its own. */
const idle: Decoder[] = [];

function newDecoder(): Decoder {
  if (!compiled) {
    const source = readFileSync(createRequire(import.meta.url).resolve('xz-decompress'), 'latin1');
    compiled = new WebAssembly.Module(Buffer.from(/wasm;base64,([^"]+)/.exec(source)?.[1] ?? '', 'base64'));
  }
  return new WebAssembly.Instance(compiled).exports;
}

/** Returns where the stream ends. */
function expandStream(
  decoder: Decoder,
  packed: ByteRange,
  start: number,
  write: (bytes: Uint8Array) => void,
): number {
  const context = decoder.create_context();
  // The memory moves when it grows, so no view of it is kept.
  const fields = (): Uint32Array => new Uint32Array(decoder.memory.buffer, context);
  const get = (field: number): number => fields()[field] as number;
  const unused = (): number => get(FIELD.inputLength) - get(FIELD.inputUsed);
  try {
    for (let position = start; ;) {
      if (unused() === 0) {
        const length = Math.min(get(FIELD.bufferLength), packed.length - position);
        packed.readInto(new Uint8Array(decoder.memory.buffer, get(FIELD.input), length), position);
        decoder.supply_input(context, length);
        position += length;
      }
      const status = decoder.get_next_output(context);
      write(new Uint8Array(decoder.memory.buffer, get(FIELD.output), get(FIELD.outputLength)));
      fields()[FIELD.outputLength] = 0;
      if (status === STATUS.streamEnd) return position - unused();
      if (status !== STATUS.more) throw new Error(`The xz decoder stopped with status ${status}.`);
    }
  } finally {
    decoder.destroy_context(context);
  }
}

export function expandXz(padded: ByteRange, write: (bytes: Uint8Array) => void): void {
  const decoder = idle.pop() ?? newDecoder();
  const packed = sliceRange(padded, 0, unpaddedLength(padded));
  let position = 0;
  do {
    position = expandStream(decoder, packed, position, write);
    // Zeros may pad one stream from the next.
    while (byteAt(packed, position) === 0) position++;
  } while (position < packed.length);
  idle.push(decoder);
}
