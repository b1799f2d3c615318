// Which sidecars go, and why the others stay.
import type fs from 'node:fs';
import { basename } from 'node:path';
import { isFolderView } from '../../../shared/formats/ds-store/recognise';
import { decodeResourceFork } from '../../../shared/formats/resource-fork/decode';
import type { Damage, Failure } from '../../../shared/model/errors';
import type { JobRequest } from '../../../shared/model/job';
import type { ConvertOptions, NameEncoding, Storage } from '../../../shared/model/options';
import { type Appraisal, USEFUL_GROUP_NAMES, type UsefulGroup } from '../../../shared/survey/classes';
import type { CleanResult, StayCause } from '../../../shared/survey/cleaning';
import { platform } from '../../platform/current';
import { lstat, withOpenFile } from '../../platform/files';
import { attributesOf, type FileRef, withFile } from '../../stores/file-ref';
import { formatOf, titleOf } from '../../stores/formats';
import { NO_ATTRIBUTES, readStored } from '../../stores/read';
import type { Location } from '../../stores/store';
import { describeDamage, failureWhile } from '../failure';
import { appraiseMacFile, isSidecar, roomOnDisk } from '../scan/appraise';
import { partsOf } from '../scan/item';
import { resultInPlace, withAdviceInPlace } from '../write/in-place';

export interface Found {
  source: string;
  location: Location;
  /** It has neither a magic number nor a data file, so it may be another program's file. */
  doubtful?: boolean;
}

// What one file's sidecars are worth. No byte of its data is read.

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

/** Files that go together or not at all, with their results as planned. Results that are not planned are final. */
export interface Decision {
  results: CleanResult[];
  files: Judgement['files'];
  /** Folders that go after the files. */
  folders?: string[];
  /** Writes and verifies what is to take the place of its one file. */
  replacement?: (temporary: string) => Promise<void>;
}

export interface Choices extends Pick<ConvertOptions, 'encoding'> {
  /** The useful metadata whose loss is accepted. */
  groups: readonly UsefulGroup[];
}

export function choicesOf({ options, groups = [] }: JobRequest): Choices {
  return { encoding: options.encoding, groups: options.allowLoss ? USEFUL_GROUP_NAMES : groups };
}

export function plannedResult(
  source: string,
  what: CleanResult['what'],
  rest?: Partial<CleanResult>,
): CleanResult {
  const kind = what === 'emptied-folder' || what === 'litter' ? 'folder' : 'file';
  return Object.assign(resultInPlace(source), { kind, what } as const, rest);
}

/** A clean writes only to the history, so that is the disk that is full. */
export function withAdvice(error: Failure): Failure {
  const advice = "Free some room on the history's disk, or set TWOFORK_HOME to a folder on another.";
  return error.code === 'disk-full' ? { ...error, advice } : withAdviceInPlace(error);
}

export function failedDecision(source: string, error: Failure, inputs = [source]): Decision {
  return {
    results: [plannedResult(source, 'header', { inputs, status: 'failed', error: withAdvice(error) })],
    files: [],
  };
}

export function unfollowedLink(path: string): Decision {
  const message = 'It is a symbolic link, which is not followed. To clean the folder, add a slash.';
  return {
    results: [
      plannedResult(path, 'header', {
        kind: 'link',
        status: 'skipped',
        notices: [{ code: 'note', message }],
      }),
    ],
    files: [],
  };
}

export function staying(result: CleanResult, stays: StayCause, message: string): Decision {
  const notices = [
    { code: stays === 'unread' || stays === 'not-on-disk' ? stays : 'note', message } as const,
  ];
  return { results: [{ ...result, status: 'skipped', stays, notices }], files: [] };
}

export function decidePlaceholder(path: string, kind: CleanResult['kind']): Decision {
  const message = 'It is not on this disk: a cloud service holds its content. Download it, and clean again.';
  return staying(plannedResult(path, 'header', { kind }), 'not-on-disk', message);
}

function causeToStay(
  { appraisal, damage, isServed }: Judgement,
  accepted: Choices['groups'],
): [StayCause, string] | undefined {
  const { worth, reason, groups = [] } = appraisal;
  if (damage.length > 0)
    return ['damaged', `It is damaged: ${describeDamage(damage)}. Convert it instead, with --salvage.`];
  if (worth === 'housekeeping') return undefined;
  if (worth === 'essential')
    return ['essential', `It is essential: it holds ${reason}. Convert the file instead.`];
  if (isServed) return ['in-use', 'A file server keeps the resource fork in it. Convert the share instead.'];
  if (groups.every((group) => accepted.includes(group))) return undefined;
  return ['useful', `It is useful: it holds ${reason}. Convert the file, or accept the loss (--allow-loss).`];
}

function decideUnread({ source }: Found, format: string): Decision {
  const advice = formatOf(format)?.sidecars?.advice ?? '';
  const message = `It is in the ${titleOf(format)} layout, which Twofork does not read. ${advice}`;
  return staying(plannedResult(source, 'header', { from: format }), 'unread', message.trim());
}

function decideWhole(found: Found, { encoding, groups }: Choices): Decision {
  const { source, location } = found;
  if (location.unread && partsOf(location).length === 0) return decideUnread(found, location.unread.format);
  const inputs = partsOf({ ...location, path: undefined });
  let judgement: Judgement;
  try {
    judgement = judge(location, encoding);
  } catch (error) {
    return failedDecision(source, failureWhile('read its header', error), inputs);
  }
  const { name, from, appraisal, files, dataBytes, resourceBytes } = judgement;
  const facts = { inputs, kind: location.kind, name, from, appraisal, dataBytes, resourceBytes };
  const result = plannedResult(source, 'header', { ...facts, bytes: appraisal.headerBytes });
  const cause = causeToStay(judgement, groups);
  if (cause) return staying(result, ...cause);
  if (appraisal.worth === 'useful')
    result.notices.push({ code: 'loss', message: `"${name}" loses ${appraisal.reason}.` });
  return { results: [result], files };
}

/** Of a file whose metadata must stay, a second header that holds only housekeeping can still go. */
function decideFile(found: Found, choices: Choices): Decision[] {
  const whole = decideWhole(found, found.doubtful ? { ...choices, groups: [] } : choices);
  if (found.doubtful) return whole.files.some(({ stats }) => stats.size > 0) ? [whole] : [];
  const { location } = found;
  const [result] = whole.results;
  if (!result?.stays || location.headers.length < 2 || location.attributeFiles) return [whole];
  const spare = location.headers
    .map((header) => ({ source: header.path, location: { ...location, headers: [header] } }))
    .filter(({ source }) => source !== found.source)
    .map((part) => decideWhole(part, { ...choices, groups: [] }))
    .filter(({ files }) => files.length > 0);
  const going = spare.flatMap(({ results }) => results);
  result.inputs = result.inputs.filter((path) => !going.some(({ source }) => source === path));
  result.bytes -= going.reduce((sum, { bytes }) => sum + bytes, 0);
  return [whole, ...spare];
}

/** An index that serves several files goes only with the sidecars of them all, and they only with it. */
function joinSharers(decisions: Decision[], path: string, sharedBy: number): Decision[] {
  const sharers = new Set(decisions.filter(({ files }) => files.some((file) => file.path === path)));
  const others = decisions.filter((decision) => !sharers.has(decision));
  const results = [...sharers].flatMap((sharer) => sharer.results);
  if (results.length < sharedBy) {
    const message = `Its metadata is in "${basename(path)}", which other files still need.`;
    return [...others, ...results.map((result) => staying(result, 'shared', message))];
  }
  const owner = results.find(({ appraisal }) => appraisal?.worth === 'useful') ?? results[0];
  for (const result of results)
    if (result !== owner) result.countedElsewhere = (result.countedElsewhere ?? 0) + 1;
  // The index was read once for each file. At removal it must still be as it was the first time.
  const files = new Map(
    [...sharers]
      .flatMap((sharer) => sharer.files)
      .reverse()
      .map((file) => [file.path, file]),
  );
  return [...others, { results, files: [...files.values()] }];
}

/** `found` are of one folder. */
function decideHeaders(found: Found[], choices: Choices): Decision[] {
  let decisions = found.flatMap((each) => decideFile(each, choices));
  const sidecars = found.flatMap(({ location }) => location.attributeFiles ?? []);
  for (const [path, sharedBy] of new Map(sidecars.map((file) => [file.path, file.sharedBy]))) {
    if (sharedBy) decisions = joinSharers(decisions, path, sharedBy);
  }
  return decisions;
}

/**
 * Gives no decision for a file that only has the name of a `.DS_Store`. Its own header describes nothing else, and so goes with it even if
 * it is useful. That header gets a result of its own, whose source is its path.
 */
function decideFolderView(file: FileRef, header: Found | undefined, choices: Choices): Decision[] {
  const { path } = file;
  let view: Decision;
  try {
    const { stats, isView } = withFile(file, 'none', ({ content, stats }) => ({
      stats,
      isView: isFolderView(content),
    }));
    if (!isView) return header ? decideHeaders([header], choices) : [];
    view = {
      results: [plannedResult(path, 'ds-store', { bytes: roomOnDisk(stats) })],
      files: [{ path, stats }],
    };
  } catch (error) {
    return [failedDecision(path, failureWhile('read it', error))];
  }
  const own = header ? decideHeaders([header], { ...choices, groups: USEFUL_GROUP_NAMES }) : [];
  const results = own.flatMap((decision) => decision.results);
  for (const result of results) result.source = result.inputs[0] ?? result.source;
  const held = results.find(({ status }) => status !== 'planned');
  if (held) {
    const message = 'Its header cannot go, and would be left without a file.';
    return [...own, ...view.results.map((result) => staying(result, held.stays ?? 'damaged', message))];
  }
  for (const result of results) {
    result.notices = [];
    result.appraisal &&= { ...result.appraisal, worth: 'housekeeping', groups: undefined };
  }
  return [
    { results: [...view.results, ...results], files: [...view.files, ...own.flatMap(({ files }) => files)] },
  ];
}

/** `views` are the files of the folder that have the name of a `.DS_Store`, if those are to go. */
export function decideFolder(found: Found[], views: FileRef[], choices: Choices): Decision[] {
  const headerOf = (view: FileRef): Found | undefined => found.find(({ source }) => source === view.path);
  const others = found.filter(({ source }) => !views.some(({ path }) => path === source));
  return [
    ...decideHeaders(others, choices),
    ...views.flatMap((view) => decideFolderView(view, headerOf(view), choices)),
  ];
}
