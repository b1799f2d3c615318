// Builds dist/library: the two entries of the npm package, as ES modules.
import { statSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './project.mjs';

const OUT = join(root, 'dist/library');
const SOURCES = { index: 'main/library/index.ts', codec: 'main/library/codec/index.ts' };

/** The engine finds its threads' scripts beside it, so it stays with them, as CommonJS. */
const INDEX = `import library from '../main/library.cjs';

export const { clean, compare, convert, extract, inspect, manifest, survey, TwoforkError, undo, verify } = library;
`;

export async function buildLibrary() {
  const { build } = await import('vite');
  const result = await build({
    root,
    configFile: false,
    logLevel: 'warn',
    // Its build for browsers needs a DOMParser, which Node and workers lack.
    resolve: { alias: { plist: fileURLToPath(import.meta.resolve('plist')) } },
    build: {
      lib: { entry: SOURCES.codec, formats: ['es'], fileName: 'codec' },
      target: 'es2022',
      outDir: OUT,
      emptyOutDir: false,
      minify: false,
      // Some of the modules that it draws on also have exports that need Node.
      rolldownOptions: {
        external: (id) => isBuiltin(id) || id === 'koffi',
        treeshake: { moduleSideEffects: false },
      },
    },
  });
  const chunks = [result].flat().flatMap((each) => ('output' in each ? each.output : []));
  const imports = chunks.flatMap((chunk) =>
    'imports' in chunk ? [...chunk.imports, ...chunk.dynamicImports] : [],
  );
  if (imports.length > 0) throw new Error(`The codec has to run anywhere, and imports ${imports.join(', ')}`);
  writeFileSync(join(OUT, 'index.js'), INDEX);
}

/** Each entry's types, in one file. This takes seconds, so only a package gets them. */
export async function buildDeclarations() {
  const writtenAt = (/** @type {string} */ name) =>
    statSync(join(OUT, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // An install from git prepares its clone twice.
  if (writtenAt('codec.d.ts') > writtenAt('index.js')) return;
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const entries = Object.values(SOURCES).map((source) => ({
    filePath: join(root, source),
    output: { noBanner: true, exportReferencedTypes: false },
  }));
  const bundles = generateDtsBundle(entries, { preferredConfigPath: join(root, 'tsconfig.json') });
  Object.keys(SOURCES).forEach((name, at) => writeFileSync(join(OUT, `${name}.d.ts`), bundles[at] ?? ''));
}
