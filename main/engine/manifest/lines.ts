// The lines of a manifest. docs/manifests.md describes them, and any change needs a new version.
import * as v from 'valibot';
import { optionsSchema } from '../../../shared/ipc/job-schemas';
import type { Fingerprint } from '../scan/fingerprint';

export const FORMAT = 'twofork-manifest';
export const VERSION = 1;

/** The path of the folder that was named. */
export const TOP = '.';

const text = v.optional(v.string());
const flag = v.optional(v.boolean());
const sha256 = v.pipe(v.string(), v.length(64));
const fork = v.optional(v.object({ bytes: v.number(), sha256 }));
const digests = v.optional(v.record(v.string(), sha256));

export const settingsSchema = v.partial(
  v.pick(optionsSchema, [
    'encoding',
    'unpack',
    'open',
    'prefer',
    'nameFrom',
    'decodeNames',
    'exclude',
    'drop',
  ]),
);

export const headerSchema = v.object({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  options: settingsSchema,
});

/** That many item lines follow it. The first one has no `folder`: it holds what was named. */
export const folderSchema = v.object({
  folder: text,
  items: v.pipe(v.number(), v.integer(), v.minValue(0)),
  failure: text,
});

export const itemSchema = v.object({
  path: v.string(),
  kind: v.picklist(['file', 'folder', 'link']),
  name: v.string(),
  modified: text,
  created: text,
  type: text,
  creator: text,
  target: text,
  data: fork,
  resource: fork,
  metadata: v.optional(sha256),
  parts: digests,
  implied: digests,
  partsWithHost: digests,
  failure: text,
  damage: text,
  unread: v.optional(v.array(v.string())),
  isArchive: flag,
  unreadLayout: v.optional(v.object({ format: v.string(), sha256 })),
  hidesFork: flag,
  unreadContainer: v.optional(v.object({ sha256: v.optional(sha256) })),
  container: v.optional(v.object({ metadata: v.optional(sha256) })),
} satisfies Record<keyof Fingerprint | 'path', v.GenericSchema>);

/** The last line, with the digest of all the lines before it. */
export const endLine = (digest: string): string => JSON.stringify({ end: true, sha256: digest });
