// node test/bench/export-rates.mjs FOLDER [OUT]
// Exports every file, disk and archive in a folder, and gives the share of each kind that gets a usable copy.
// With OUT, the copies stay there to be looked at.
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { at, env, fresh, goal, runSuites, twofork } from './measure.mjs';

const [folder, out = fresh()] = process.argv.splice(2);

/** By type code or name alone, so that the exporter's own idea of a file does not pick what it is judged on. */
const FILE_KINDS = {
  text: /^(TEXT|ttro|utxt):|^:.*\.txt$/i,
  picture: /^(PICT|PNTG|icns|SCRN):|^:.*\.(pict?|pct|mac|icns)$/i,
  font: /^(FFIL|LWFN|tfil|dfon):|^:.*\.(dfont|suit|lwfn)$/i,
  clipping: /^(clp.|il..):|^:.*(clipping|\.webloc)$/i,
};
const RESOURCE_KINDS = [
  { type: 'PICT', copy: /^PICT (-?\d+).*\.(png|svg|jpg|gif|tif)$/s, percent: 95 },
  { type: 'snd ', copy: /^snd (-?\d+).*\.(wav|aifc)$/s, percent: 99 },
];

function jsonOf(...args) {
  const [node, cli] = twofork();
  const { stdout } = spawnSync(node, [cli, ...args, '--open', '--json'], { env, maxBuffer: 2 ** 30 });
  return `${stdout}`.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
}

function report(title, all, misses, percent) {
  if (all === 0) return console.log(`${title}: there are none`);
  goal(`${title}, ${all - misses.length} of ${all}`, (100 * (all - misses.length)) / all, percent, '%', true);
  for (const miss of misses) console.log(`  ${JSON.stringify(miss)}`);
}

const causeOf = ({ error, notices }) => error?.message ?? notices.map(({ message }) => message).join(' ');

function rates() {
  const files = jsonOf('export', folder, '--out', at('files')).filter(({ kind }) => kind === 'file');
  // An alias has its target's type, and a header whose file is missing has no content.
  for (const [kind, pattern] of Object.entries(FILE_KINDS)) {
    const all = files.filter(
      (file) =>
        file.noCopy !== 'alias' &&
        !basename(file.source).startsWith('._') &&
        file.dataBytes + file.resourceBytes > 0 &&
        pattern.test(`${file.fileType ?? ''}:${file.name}`),
    );
    const misses = all.filter(({ copies = {} }) => Object.keys(copies).every((each) => each === 'document'));
    const lines = misses.map(
      (file) => `${file.source} → ${file.outputs.map((path) => basename(path))} ${causeOf(file)}`,
    );
    report(`Files of the kind ${kind}`, all.length, lines, 95);
  }

  const items = jsonOf('export', folder, '--resources', '--out', out);
  const bySource = new Map(items.map((item) => [item.source, item]));
  const inspected = jsonOf('inspect', folder);
  for (const { type, copy, percent } of RESOURCE_KINDS) {
    const results = inspected.flatMap(({ source, resources = [] }) => {
      const { outputs = [], notices = [], error } = bySource.get(source) ?? {};
      const ids = new Set(outputs.map((path) => Number(copy.exec(basename(path))?.[1])));
      const about = (id) => notices.filter(({ message }) => message.includes(` ${id}`));
      return resources
        .filter((resource) => resource.type === type && resource.length > 0)
        .map(({ id }) => !ids.has(id) && `${source} ${id}: ${causeOf({ error, notices: about(id) })}`);
    });
    report(`'${type}' resources`, results.length, results.filter(Boolean), percent);
  }
}

runSuites({ rates });
