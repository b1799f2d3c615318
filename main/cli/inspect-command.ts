import { DESCRIPTION_VERSION } from '../../shared/details/description';
import type { Failure } from '../../shared/model/errors';
import type { NameEncoding } from '../../shared/model/options';
import { printable } from '../../shared/model/text';
import { describe } from '../engine/details/describe';
import { Inspection } from '../engine/details/inspection';
import { textReport } from '../engine/details/text-report';
import { toFailure } from '../engine/failure';
import { type OpenedSource, visitSources } from '../engine/open-source';
import { EXIT, printError, printJson, printLine } from './output';

interface InspectOptions {
  json: boolean;
  encoding: NameEncoding;
  unpack: boolean;
}

/** Returns 1 when any file is damaged or unreadable, having shown all that could be read. */
export async function runInspect(
  paths: string[],
  { json, encoding, unpack }: InspectOptions,
): Promise<number> {
  let status: number = EXIT.done;
  let isFirst = true;

  function fail(source: string, error: Failure): void {
    status = EXIT.failed;
    if (json) printJson({ schema: DESCRIPTION_VERSION, source, error });
    else printError(printable(`${source}: ${error.message} ${error.advice}`));
  }

  function show(opened: OpenedSource): void {
    const file = describe(new Inspection(opened, encoding), { checksums: true });
    if (file.damage.length > 0) status = EXIT.failed;
    if (json) printJson({ schema: DESCRIPTION_VERSION, ...file });
    else printLine((isFirst ? '' : '\n') + textReport(file).join('\n'));
    isFirst = false;
  }

  for (const path of paths) {
    await visitSources(path, { encoding, unpack }, (opened) => {
      if ('error' in opened) return fail(opened.source, opened.error);
      try {
        show(opened);
      } catch (error) {
        fail(opened.source, toFailure(error));
      }
    }).catch((error: unknown) => fail(path, toFailure(error)));
  }
  return status;
}
