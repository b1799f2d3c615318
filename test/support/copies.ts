// Asks the table of converters, as the job does.
import { join } from 'node:path';
import { type CopyOptions, isCopy, type Listed } from '../../shared/export/converter';
import { fileCopies, resourceCopies } from '../../shared/export/copies';
import { sourceOf } from '../../shared/export/source';
import { readBytes } from '../../shared/model/bytes';
import { macFile } from './containers';
import { latin, resourceFork, type ResourceSpec } from './resource-bytes';

export const SAMPLES = join(import.meta.dirname, '../../../shared/samples');

export interface FileSpec {
  name?: string;
  /** The type, or the type and the creator. */
  codes?: string;
  data?: string | Uint8Array;
  resources?: ResourceSpec[];
}

export const fileOf = ({ name = 'File', codes = '', data = '', resources }: FileSpec) =>
  macFile({
    name,
    data,
    fork: resources ? resourceFork(resources) : '',
    entries: { 9: latin(codes.padEnd(32, '\0')) },
  });

export function made(listed: Listed[]) {
  const copies = listed.filter(isCopy).map(({ kind, stem, extension, notes = [], make }) => ({
    kind,
    name: stem + extension,
    notes,
    bytes: Buffer.from(readBytes(make())),
  }));
  const failures = listed.flatMap((each) => (isCopy(each) ? [] : [each.failure.message]));
  return { copies, failures, names: copies.map(({ name }) => name), first: copies[0]! };
}

export const copiesOf = (spec: FileSpec, options?: Partial<CopyOptions>) =>
  made(fileCopies(sourceOf(fileOf(spec), options)));

export function copiesOfResources(spec: FileSpec) {
  const source = sourceOf(fileOf(spec));
  return made(source.resources.flatMap((resource) => resourceCopies(resource, source)));
}

export const copiesOfResource = (type: string, data: Uint8Array) =>
  copiesOfResources({ resources: [{ type, id: 128, data }] });
