// PackBits: a byte below 128 is followed by that many plus one units; one above repeats a unit 257 less it times.

/** The bytes that `packed` gives, without unpacking it. */
export function unpackedLength(packed: Uint8Array, unit: number): number {
  let length = 0;
  for (let at = 0; at < packed.length;) {
    const control = packed[at++] as number;
    if (control === 0x80) continue;
    const stored = control < 0x80 ? (control + 1) * unit : unit;
    if (control < 0x80) length += Math.min(stored, packed.length - at);
    else if (at + unit <= packed.length) length += (257 - control) * unit;
    at += stored;
  }
  return length;
}

/** Fills `target`, and drops what does not fit. A unit is one byte or two. */
export function unpackBits(packed: Uint8Array, target: Uint8Array, unit: number): void {
  for (let at = 0, to = 0; at < packed.length && to < target.length;) {
    const control = packed[at++] as number;
    if (control < 0x80) {
      for (const end = at + (control + 1) * unit; at < end;) target[to++] = packed[at++] as number;
    } else if (control > 0x80) {
      const first = packed[at] as number;
      const last = packed[(at += unit) - 1] as number;
      for (let count = 257 - control; count > 0; count--) {
        target[to++] = first;
        if (unit === 2) target[to++] = last;
      }
    }
  }
}
