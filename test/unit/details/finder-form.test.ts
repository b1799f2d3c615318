import { expect, it } from 'vitest';
import type { FileDescription } from '../../../shared/details/description';
import { COMMON_KINDS, editOf, formOf } from '../../../shared/details/finder-form';
import { checkEdit } from '../../../shared/model/finder-edit';

const formFor = (file: Partial<FileDescription>) =>
  formOf({ fileType: 'TEXT', creator: 'ttxt', flags: ['bundle'], label: 'red', ...file } as FileDescription);

it('sends only what was changed', () => {
  const form = formFor({});
  expect(editOf(form, form)).toBeUndefined();
  expect(editOf(formOf(), formOf())).toBeUndefined();
  expect(editOf(form, { ...form, creator: '', flags: { ...form.flags, bundle: false } })).toEqual({
    creator: '',
    flags: { bundle: false },
  });
});

it("does not take a short Mac type for ProDOS's", () => {
  const form = formFor({});
  expect(editOf(form, { ...form, type: 'BIN' })).toEqual({ type: 'BIN ' });
});

it('gives a code that cannot be typed in hex', () => {
  expect(formFor({ fileType: 'ab\0\x01' }).type).toBe('0x61620001');
});

it('takes a ProDOS type in either case, and refuses any other word', () => {
  const form = formFor({ creator: 'pdos', prodos: { fileType: 'S16', auxType: '$DB07' } });
  expect(editOf(form, { ...form, type: 'sys' })).toEqual({ type: 'SYS' });
  expect(editOf(form, { ...form, creator: '2000' })).toEqual({ auxType: '2000' });
  expect(() => editOf(form, { ...form, type: 'TEXT' })).toThrow('"TEXT" is no ProDOS type.');
});

it('offers only kinds that the job takes', () => {
  const kinds = Object.values(COMMON_KINDS).flat();
  expect(kinds.length).toBeGreaterThan(50);
  for (const kind of kinds) checkEdit(editOf(formOf(), { ...formOf(), ...kind })!);
});
