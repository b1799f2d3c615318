import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { RowTable } from '../../../main/app/queue/row-table';
import { Selection } from '../../../main/app/queue/selection';
import { plant, scratch } from '../../support/scratch';

it('takes a file back from a removed folder that can no longer be listed', () => {
  const folder = plant(scratch(), { a: '' });
  const selection = new Selection(new RowTable());
  selection.exclude([folder]);
  const listing = vi.spyOn(fs, 'readdirSync').mockImplementation(() => {
    throw Object.assign(new Error('EACCES'), { code: 'EACCES' });
  });
  onTestFinished(() => listing.mockRestore());
  selection.add([join(folder, 'a')]);
  expect(selection.plannedScope()).toEqual({ paths: [join(folder, 'a')], except: [] });
});
