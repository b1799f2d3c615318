import koffi from 'koffi';

/** @deprecated Use koffi's own types. */
export type ForeignCalls = Pick<typeof koffi, 'load' | 'errno'>;

/** @deprecated Import koffi, whose loader knows which binary suits the system's C library. */
export function loadKoffi(): ForeignCalls {
  return koffi;
}
