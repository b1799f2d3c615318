/** A `MacMetadata`, whose module forwards this one. */
interface Metadata {
  resourceFork: { length: number };
  entries: { size: number };
  attributes: { size: number };
}

/** @deprecated Use a file's `plain`. */
export function holdsNothing({ resourceFork, entries, attributes }: Metadata): boolean {
  return resourceFork.length === 0 && entries.size === 0 && attributes.size === 0;
}
