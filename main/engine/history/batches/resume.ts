// Running an interrupted request again continues its batch, so that one undo takes back the whole job.
import fs from 'node:fs';
import { join } from 'node:path';
import { kindOfBatch } from '../../../../shared/model/history';
import { removeIfPresent } from '../../../platform/files';
import { twoforkHome } from '../../../platform/home';
import { Digest } from '../../commit/digest';
import { type BatchRecord, readBatch } from './batch';
import { unlessFull } from './full-disk';

const markers = (): string => join(twoforkHome(), 'interrupted');

function markerFor({ paths, destination, options, action }: BatchRecord['request']): string {
  // The paths are left out when there are several: a shell pattern matches others once some are converted.
  const key = [paths.length === 1 ? paths : dirnames(paths), destination, Object.entries(options).sort()];
  // The marker of a conversion names no kind, as in the releases that had no other.
  const { id } = kindOfBatch({ action });
  if (id !== kindOfBatch({}).id) key.push([id]);
  return join(markers(), new Digest().addText(JSON.stringify(key)).toString());
}

function dirnames(paths: string[]): string[] {
  return [...new Set(paths.map((path) => join(path, '..')))].sort();
}

export function markResumable(request: BatchRecord['request'], id: string): void {
  unlessFull(() => {
    fs.mkdirSync(markers(), { recursive: true });
    fs.writeFileSync(markerFor(request), id);
  });
}

export function findResumable(request: BatchRecord['request']): BatchRecord | undefined {
  if (!fs.existsSync(markers())) return undefined;
  const marker = markerFor(request);
  const record = fs.existsSync(marker) ? readBatch(fs.readFileSync(marker, 'utf8')) : undefined;
  return record?.state === 'interrupted' ? record : undefined;
}

export function forgetResumable(request: BatchRecord['request']): void {
  removeIfPresent(markerFor(request));
}
