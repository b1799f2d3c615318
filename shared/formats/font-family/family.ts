// The `FOND` resource, which gives a family's fonts their sizes and styles.
import { uint16At, viewOf } from '../../model/bytes';

export interface FamilyMember {
  /** In points. 0 marks an outline font, whose id is that of an `sfnt`. */
  size: number;
  /** Such as `Bold` and `Italic`. */
  styles: string[];
  resourceId: number;
}

const COUNT_AT = 52;
const MEMBER_LENGTH = 6;
const STYLES = ['Bold', 'Italic', 'Underline', 'Outline', 'Shadow', 'Condensed', 'Extended'];

/** Only those that are whole: a family that is cut short costs its fonts no more than their names. */
export function familyMembers(bytes: Uint8Array): FamilyMember[] {
  const members: FamilyMember[] = [];
  const count = (uint16At(bytes, COUNT_AT) + 1) & 0xffff;
  for (
    let at = COUNT_AT + 2;
    members.length < count && at + MEMBER_LENGTH <= bytes.length;
    at += MEMBER_LENGTH
  )
    members.push({
      size: uint16At(bytes, at),
      styles: STYLES.filter((_, bit) => uint16At(bytes, at + 2) & (1 << bit)),
      resourceId: viewOf(bytes).getInt16(at + 4),
    });
  return members;
}

const FIRST_SCRIPT_FAMILY = 0x4000;
const FAMILIES_OF_A_SCRIPT = 0x200;

/** Each script but Roman, which is 0, has a range of family ids. */
export function scriptOfFamily(id: number): number {
  return id < FIRST_SCRIPT_FAMILY ? 0 : 1 + Math.floor((id - FIRST_SCRIPT_FAMILY) / FAMILIES_OF_A_SCRIPT);
}

/** Before `FOND`, a `FONT`'s id held its family and size, and the empty one of size 0 named the family. */
export function splitFontId(id: number): { nameId: number; size: number } {
  return { nameId: id & ~0x7f, size: id & 0x7f };
}
