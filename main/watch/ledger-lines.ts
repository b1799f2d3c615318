// The lines of a ledger's file. Version 2 added `fileId`, `departed` and the lines about disks.
// Version 3 added `since`, `seen`, and what an item's line of activity needs.
import * as v from 'valibot';
import { OUTCOMES } from '../../shared/watch/status';
import { volumeIdentitySchema } from '../platform/mounts';

export const LEDGER_VERSION = 3;

const marks = v.array(
  v.object({
    path: v.string(),
    stamp: v.string(),
    seen: v.optional(v.string()),
    identity: v.optional(v.string()),
    fileId: v.optional(v.string()),
  }),
);
const headerSchema = v.object({ version: v.number() });
const lineSchema = v.union([
  v.object({
    source: v.string(),
    inputs: marks,
    outputs: marks,
    writtenAt: v.optional(v.number()),
    departed: v.optional(v.boolean()),
    at: v.optional(v.number()),
    outcome: v.optional(v.picklist(OUTCOMES)),
    notices: v.optional(v.array(v.string())),
    damage: v.optional(v.object({ message: v.string(), advice: v.string() })),
  }),
  v.object({ forget: v.string() }),
  v.object({ since: v.number() }),
  v.object({ folder: v.string(), disk: v.optional(volumeIdentitySchema) }),
  v.object({ mount: v.string() }),
]);
export type Line = v.InferOutput<typeof lineSchema>;

function parsed<Schema extends v.GenericSchema>(
  schema: Schema,
  text: string,
): v.InferOutput<Schema> | undefined {
  try {
    return v.parse(schema, JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function versionIn(firstLine = ''): number | undefined {
  return parsed(headerSchema, firstLine)?.version;
}

export function parseLine(text: string): Line | undefined {
  return parsed(lineSchema, text);
}

export function asText(lines: readonly object[]): string {
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}
