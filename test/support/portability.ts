// Which tests are skipped on macOS and Windows, besides those that start a program which is not there.
// An entry is the start of a path under test/, and may go on with " > " and a part of a test's title.

export const NEED_LINUX: Record<string, string[]> = {
  "Linux's limit on the size of attributes": [
    'unit/engine/convert.test.ts > all nine directions',
    'unit/engine/convert.test.ts > native storage',
  ],
  'names that differ only in case or normalisation': [
    'unit/engine/pairing.test.ts > are not guessed when',
    'unit/engine/properties.test.ts',
    'unit/details/names.test.ts > names the siblings that collide',
    'unit/details/names.test.ts > agrees with the engine',
    'unit/naming/round-trip.test.ts',
    'e2e/naming.spec.ts > tables a name',
  ],
  'names that are not UTF-8': [
    'unit/engine/pairing.test.ts > names that are not UTF-8',
    'unit/watch/noticing.test.ts > odd names',
    'unit/watch/noticing.test.ts > names chokidar cannot take',
  ],
  'attributes as Linux stores them': [
    'unit/servers.test.ts',
    'unit/engine/stored-history.test.ts',
    'unit/survey/extract.test.ts > by way of the header',
    'unit/engine/verification.test.ts > is cut short',
    'interop/platform/servers.test.ts',
  ],
  // Apple's bsdtar joins a zip's headers to their files, and its Python's pty.spawn never returns.
  "Debian's builds of its programs": [
    'interop/wrappers.test.ts > extracts the same tree',
    'unit/engine/command-line.test.ts > draws a progress bar',
    'unit/survey/extract.test.ts > shows a terminal only text',
  ],
  '/proc': ['unit/engine/chunks.test.ts', 'interop/platform/placeholders.test.ts'],
};

/** These files hold tests that Windows cannot run, beside those that `skipping.ts` finds as they start. */
export const NEED_UNIX: Record<string, string[]> = {
  'modes and owners': [
    'unit/containers/zip.test.ts > the mode less its special bits',
    'unit/engine/second-thoughts.test.ts > private things private',
    'unit/survey/clean-command.test.ts > fails a header that it may not open',
  ],
  'names that Windows forbids': [
    'unit/layouts/encoded-names.test.ts > are decoded on request',
    'unit/layouts/encoded-names.test.ts > gives the type and joins its fork',
  ],
  'times that Node on Windows can set and read': ['unit/containers/mime.test.ts > is stated in'],
  "a file server's own disk": [
    'unit/engine/round-trip.test.ts > any chain of conversions',
    'unit/engine/ordinary-trees.test.ts > a header that Git would take for a branch',
    'unit/history/clear.test.ts > its header was deleted',
    'unit/layouts/synology.test.ts > thumbnails and a stale header stay',
    'unit/app/purposes.test.ts > a Netatalk share, to Samba',
  ],
  'sparse files': ['unit/engine/ordinary-trees.test.ts > holes'],
  'paths that start with a slash': ['unit/watch/rules.test.ts > copied and shortened'],
  signals: ['unit/watch/cleaning.test.ts > the command cleans', 'e2e/window.spec.ts > a crashed page'],
};

/** `npm run test:systems` runs those of vitest under Wine. The rest use signals, mounts and Unix programs. */
export const RUN_ON_WINDOWS = [
  ...[
    'app',
    'codec',
    'containers',
    'details',
    'disks',
    'history',
    'layouts',
    'library',
    'naming',
    'platform',
    'released',
    'survey',
  ].map((folder) => `unit/${folder}/`),
  ...[
    'command-line',
    'convert',
    'jobs',
    'ordinary-trees',
    'own-names',
    'pairing',
    'replace',
    'round-trip',
    'second-thoughts',
    'verification',
  ].map((file) => `unit/engine/${file}`),
  ...['arriving', 'cleaning', 'finished-work', 'layouts', 'noticing', 'options', 'reused-names', 'rules'].map(
    (file) => `unit/watch/${file}`,
  ),
  'unit/test-needs',
  'interop/corpus',
  'interop/platform/contract',
  'e2e/drop',
  'e2e/naming.spec.ts > chooses a file system',
  'e2e/real-disk',
  'e2e/window',
];

/** `file` is absolute, and `title` includes those of the groups around the test. */
export function reasonToSkipOn(system: string, file: string, title: string): string | undefined {
  if (system === 'linux') return undefined;
  const matches = (entry: string) => {
    const [path, words = ''] = entry.split(' > ');
    return file.replaceAll('\\', '/').includes(`/test/${path}`) && title.includes(words);
  };
  const needs = [NEED_LINUX, system === 'win32' ? NEED_UNIX : {}].flatMap((list) => Object.entries(list));
  const [need] = needs.find(([, entries]) => entries.some(matches)) ?? [];
  if (need) return `needs ${need}`;
  return system === 'win32' && !RUN_ON_WINDOWS.some(matches) ? 'is written for Unix' : undefined;
}

/** Why this system's usual disk cannot hold files with these relative paths, if it cannot. */
export function reasonAgainstNames(system: string, paths: string[]): string | undefined {
  if (system === 'linux') return undefined;
  if (system === 'win32' && paths.some((path) => /[\p{Cc}"*:<>?|]|[^./][ .](\/|$)/u.test(path)))
    return 'needs names that Windows forbids';
  const folded = new Set(paths.map((path) => path.normalize().toLowerCase()));
  return folded.size < paths.length ? 'needs names that differ only in case or normalisation' : undefined;
}
