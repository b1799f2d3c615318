const ADVICE = {
  damaged: 'Get another copy, or use salvage (--salvage) to save what is readable.',
  limit: 'Real Mac files stay far below this limit, so the file is probably damaged.',
  'newer-version': 'Update Twofork to open it.',
  'too-large': 'Choose another target.',
  'no-room-for-attributes': 'Allow a sidecar (--if-too-big sidecar), or choose another disk or target.',
  'loss-refused': 'Save to another folder, choose another target, or accept the loss (--allow-loss).',
  'not-found': 'Check the path and try again.',
  'no-permission': 'Check its permissions, or save to another folder.',
  'read-only': 'Save to a folder on another disk.',
  'disk-full': 'Free some room, or save to another disk.',
  'source-changed': 'Try again once nothing is writing to it.',
  'special-file': 'Only files, folders and symbolic links can be converted.',
  'in-the-way': 'Move it away, or save to another folder.',
  'verify-failed': 'Nothing was kept. Check the disk, or save to another one.',
  unsupported: 'Choose another target or option.',
  cancelled: 'Convert it again to finish.',
  system: 'Check the disk and try again.',
} as const;

export type ErrorCode = keyof typeof ADVICE;

/** A fault that a person can act on. The engine puts the file's path in front of the message. */
export class TwoforkError extends Error {
  override readonly name = 'TwoforkError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly advice: string = ADVICE[code],
  ) {
    super(message);
  }
}

/** A `TwoforkError` as plain data, for results and for other threads. */
export interface Failure {
  code: ErrorCode;
  /** The cause, as a sentence. */
  message: string;
  advice: string;
}

/** One place where a file departs from its format so far that it cannot be trusted. */
export interface Damage {
  message: string;
  entryId?: number;
  offset?: number;
}

export function assertNever(value: never): never {
  throw new Error(`Unhandled case: ${String(value)}`);
}
