/** Set far above what real files hold. docs/safety.md states them. */
export const LIMITS = {
  entries: 1024,
  attributes: 4096,
  /** Bytes in a stored name. */
  nameBytes: 4096,
  /** Entries and attributes of one file, forks aside: these are held in memory. */
  metadataBytes: 64 * 1024 * 1024,
  folderDepth: 256,
} as const;

/** Offsets and lengths in AppleSingle and AppleDouble are 32 bits wide. */
export const MAX_UINT32 = 0xffffffff;
