// Cleans inside an archive: its members are judged like a folder's files, and the rest are copied as they are.
import { basename } from 'node:path';
import { isFolderViewName } from '../../../shared/formats/ds-store/recognise';
import { totalLength } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import type { JobRequest, Notice } from '../../../shared/model/job';
import { counted } from '../../../shared/model/text';
import {
  ARCHIVE_LEFT_CLOSED,
  type CleanResult,
  STAY_CAUSES,
  STAY_REASONS,
} from '../../../shared/survey/cleaning';
import { withNewFile, writeRange } from '../../platform/files';
import { isPlaceholder } from '../../platform/placeholders';
import type { ContainerKind, Thinner, Thinning } from '../../stores/containers/listing';
import { type OpenedFile, openFile } from '../../stores/file-ref';
import { containerKinds, derived } from '../../stores/formats';
import { isSidecarFolderName, isSidecarName } from '../../stores/sidecar-paths';
import type { Control } from '../control';
import { failureWhile } from '../failure';
import { contentsOf, headerTreesFor } from '../scan/folder-contents';
import { listContainer } from '../scan/list-container';
import { treeOfMembers } from '../scan/members';
import { closeScan, plainScan } from '../scan/scan';
import { type Node, refOf } from '../scan/tree-node';
import { Selection } from '../scan/selection';
import { choicesOf, type Decision, decideFolder, failedDecision, plannedResult, staying } from './decide';
import { findHeaders } from './visit';

type Thinnable = ContainerKind & { thinning: Thinning };

const thinnableKinds = derived(() =>
  containerKinds().filter((kind): kind is Thinnable => kind.thinning !== undefined),
);

/** By its name alone. Any file that the user has named may be one. */
export function thinnableKindOf(name: string, isNamed: boolean): Thinnable | undefined {
  return thinnableKinds().find(({ thinning }) => isNamed || thinning.names.test(name));
}

function decideMembers(folder: Node, trees: Node[], request: JobRequest): Decision[] {
  const choices = choicesOf(request);
  for (const node of folder.children ?? []) if (!isSidecarName(node.name)) node.content = 'other';
  const contents = contentsOf(folder, trees, { all: true, encoding: choices.encoding });
  const views = contents.nodes.filter(
    ({ name, kind }) => request.dsStore && kind === 'file' && isFolderViewName(name),
  );
  return [
    ...decideFolder(findHeaders(folder, contents, new Selection()), views.map(refOf), choices),
    ...contents.nodes.flatMap((node) =>
      node.kind === 'folder' ? decideMembers(node, headerTreesFor(node.name, contents.mirrors), request) : [],
    ),
  ];
}

const nodesUnder = (folder: Node): Node[] =>
  (folder.children ?? []).flatMap((node) => [node, ...nodesUnder(node)]);

/** The results of its headers, and the members that go. */
async function judgeArchive(
  path: string,
  format: Thinnable,
  request: JobRequest,
  control: Control,
): Promise<{ results: CleanResult[]; going: Node[] }> {
  const scan = plainScan(request.options.encoding, control);
  try {
    const node: Node = { name: basename(path), kind: 'file', source: path, path };
    const { listing, origin } = await listContainer(scan, { node, format, headers: [] });
    const root = treeOfMembers(path, listing.members, { origin });
    const decisions = decideMembers(root, [], request);
    const paths = new Set(decisions.flatMap(({ files }) => files.map((file) => file.path)));
    return {
      results: decisions.flatMap(({ results }) => results),
      going: nodesUnder(root).filter(({ source }) => paths.has(source)),
    };
  } finally {
    closeScan(scan);
  }
}

function noticesOf(results: CleanResult[]): Notice[] {
  const losses = results.flatMap(({ notices }) => notices.filter(({ code }) => code === 'loss'));
  const notes = STAY_CAUSES.flatMap((cause): Notice[] => {
    const { length } = results.filter(({ stays, error }) => (error ? 'damaged' : stays) === cause);
    const message = `${counted(length, 'header stays', 'headers stay')} inside: ${STAY_REASONS[cause]}.`;
    return length > 0 ? [{ code: 'note', message }] : [];
  });
  return [...losses, ...notes];
}

async function withOpened<Result>(path: string, use: (file: OpenedFile) => Promise<Result>): Promise<Result> {
  const file = openFile({ path }, 'none');
  return use(file).finally(() => file.close());
}

function writerOf(
  path: string,
  thinner: Thinner,
  going: ReadonlySet<number>,
  control: Control,
): Decision['replacement'] {
  return (temporary) =>
    withOpened(path, async ({ content }) => {
      withNewFile(temporary, (output) => {
        for (const range of thinner.without(content, going)) {
          control.checkpoint();
          writeRange(output.fd, range);
        }
      });
      await withOpened(temporary, (copy) => thinner.verify(content, going, copy.content));
    });
}

async function decideOpened(
  { path, content, stats }: OpenedFile,
  kind: Thinnable,
  request: JobRequest,
  control: Control,
): Promise<Decision[]> {
  const result = plannedResult(path, 'archive', { from: kind.id });
  if (!request.inArchives)
    return kind.thinning.showsHeaders(content) ? [staying(result, 'in-archive', ARCHIVE_LEFT_CLOSED)] : [];
  try {
    const sidecars = { isFile: isSidecarName, isFolder: isSidecarFolderName };
    const thinner = await (await kind.thinning.load()).open(content, sidecars, control.checkpoint);
    if (!thinner) return [];
    const { results, going } = await judgeArchive(path, kind, request, control);
    const starts = new Set(
      going.flatMap(
        ({ member }) => member?.content?.flatMap((piece) => ('offset' in piece ? piece.offset : [])) ?? [],
      ),
    );
    result.notices = noticesOf(results);
    result.members = thinner.namesOf(starts);
    if (result.members.length === 0) {
      const stays = STAY_CAUSES.find((cause) => results.some((each) => each.stays === cause));
      return stays ? [{ results: [{ ...result, status: 'skipped', stays }], files: [] }] : [];
    }
    result.bytes = content.length - totalLength(thinner.without(content, starts));
    return [
      { results: [result], files: [{ path, stats }], replacement: writerOf(path, thinner, starts, control) },
    ];
  } catch (error) {
    if (!(error instanceof TwoforkError) || error.code === 'cancelled') throw error;
    const cause = error.code === 'damaged' ? 'damaged' : 'sealed';
    return [staying({ ...result, members: undefined }, cause, `${error.message} It is left alone.`)];
  }
}

/** Nothing, for a file that is no such archive or has no headers inside. */
export async function decideArchive(
  path: string,
  kind: Thinnable,
  request: JobRequest,
  control: Control,
): Promise<Decision[]> {
  try {
    return isPlaceholder(path)
      ? []
      : await withOpened(path, (file) => decideOpened(file, kind, request, control));
  } catch (error) {
    control.checkpoint();
    return request.inArchives ? [failedDecision(path, failureWhile('read it', error))] : [];
  }
}
