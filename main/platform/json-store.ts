import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { errorCode, makeFolders, renameReplacing, writeFileAtomically } from './files';

export interface JsonStore<Value> {
  get(): Value;
  /** Throws when the file cannot be written, and then keeps the earlier value. */
  set(value: Value): void;
  /** Why the file was not used, in a sentence for the user. */
  readonly problem: string | undefined;
}

interface StoreFormat<Value> {
  version: number;
  schema: v.GenericSchema<unknown, Value>;
  defaults: Value;
}

interface Loaded<Value> {
  value: Value;
  problem?: string;
  /** The file must stay as it is, so changes last only until the process ends. */
  readOnly?: boolean;
}

const envelopeSchema = v.object({ version: v.number(), value: v.unknown() });

/** An editor on Windows may add a byte order mark, or save as UTF-16. The decoder drops the mark. */
function decodeText(bytes: Uint8Array): string | undefined {
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function load<Value>(path: string, { version, schema, defaults }: StoreFormat<Value>): Loaded<Value> {
  const leave = (cause: string): Loaded<Value> => ({
    value: defaults,
    readOnly: true,
    problem: `${path} ${cause}. It is left as it is, so changes made now will not be remembered.`,
  });
  let text: string | undefined;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    return errorCode(error) === 'ENOENT' ? { value: defaults } : leave('cannot be read');
  }

  const envelope = v.safeParse(v.pipe(v.string('it is not UTF-8 text'), v.parseJson(), envelopeSchema), text);
  if (envelope.success && envelope.output.version > version) return leave('was written by a newer Twofork');
  const content = envelope.success ? v.safeParse(schema, envelope.output.value) : envelope;
  if (content.success) return { value: content.output };

  const [issue] = content.issues;
  const fault = [v.getDotPath(issue), issue.message].filter(Boolean).join(': ');
  const kept = `${path}.damaged-${Date.now()}`;
  try {
    renameReplacing(path, kept);
  } catch {
    return leave(`is damaged (${fault})`);
  }
  return {
    value: defaults,
    problem: `${path} was damaged (${fault}), so Twofork started afresh. It is kept as ${kept}.`,
  };
}

/** A value kept as `{ version, value }` in one file. A file that cannot be understood is never overwritten. */
export function openJsonStore<Value>(path: string, format: StoreFormat<Value>): JsonStore<Value> {
  const loaded = load(path, format);
  return {
    problem: loaded.problem,
    get: () => loaded.value,
    set(value) {
      if (!loaded.readOnly) {
        makeFolders(dirname(path));
        writeFileAtomically(path, `${JSON.stringify({ version: format.version, value }, null, 2)}\n`);
      }
      loaded.value = value;
    },
  };
}
