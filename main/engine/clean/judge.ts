// What one file's sidecars are worth. No byte of its data is read.
import type fs from 'node:fs';
import { decodeResourceFork } from '../../../shared/formats/resource-fork/decode';
import type { Damage } from '../../../shared/model/errors';
import type { NameEncoding, Storage } from '../../../shared/model/options';
import type { Appraisal } from '../../../shared/survey/classes';
import { platform } from '../../platform/current';
import { lstat, withOpenFile } from '../../platform/files';
import { attributesOf } from '../../stores/file-ref';
import { formatOf } from '../../stores/formats';
import { NO_ATTRIBUTES, readStored } from '../../stores/read';
import type { Location } from '../../stores/store';
import { appraiseMacFile, isSidecar } from '../scan/appraise';

export interface Judgement {
  name: string;
  from: Storage;
  appraisal: Appraisal;
  damage: Damage[];
  /** The sidecars as they were before they were read. One that differs later must stay. */
  files: { path: string; stats: fs.Stats }[];
  dataBytes: number;
  resourceBytes: number;
  /** A file server keeps the rest of the metadata in attributes, and serves this fork from its sidecar. */
  isServed?: boolean;
}

function judgeWith(location: Location, encoding: NameEncoding, attributes = NO_ATTRIBUTES): Judgement {
  const dataStats = location.path === undefined || location.member ? undefined : lstat(location.path);
  const stored = readStored(
    { ...location, opaque: true },
    { encoding, attributes, dataStats, metadataOnly: true },
  );
  try {
    const { file, from, damage, parts } = stored;
    return {
      name: file.name,
      from,
      appraisal: appraiseMacFile(stored, location),
      // A conversion copies a broken resource map as it is, but nobody can tell what such a fork was for.
      damage: damage.length > 0 ? damage : decodeResourceFork(file.resourceFork).damage,
      files: parts.filter(isSidecar).map(({ path, stats }) => ({ path, stats })),
      dataBytes: file.dataFork.length,
      resourceBytes: file.resourceFork.length,
    };
  } finally {
    stored.close();
  }
}

/**
 * The sidecars are judged by themselves, since native attributes stay whatever happens. But where a fork did not
 * fit them, it is their type code that tells whether the file needs it.
 */
export function judge(location: Location, encoding: NameEncoding): Judgement {
  const alone = judgeWith(location, encoding);
  const { path } = location;
  if (alone.appraisal.worth !== 'useful' || path === undefined || location.member) return alone;
  if (platform().mayHaveAttributes?.(path) === false) return alone;
  const whole = withOpenFile(path, (data) => judgeWith(location, encoding, attributesOf(data)));
  const isServed = whole.from !== alone.from && formatOf(whole.from)?.family === 'server';
  return whole.appraisal.worth === 'essential' ? whole : { ...alone, isServed };
}
