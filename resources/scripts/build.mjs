// Builds dist/. With the argument "node", only the command line, the library and the engine's threads.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildLibrary } from './build-library.mjs';
import { ensureDependencies, sourceFingerprint, stampBuild } from './prepare-checkout.mjs';
import { manifest, root } from './project.mjs';

ensureDependencies();
const { build } = await import('vite');

/** Every run of the command needs these, and finding their files would slow a short one. */
const BUNDLED = [
  'commander',
  'crc-32',
  'fastest-levenshtein',
  'magic-bytes.js',
  'minizlib',
  'seek-bzip',
  'valibot',
];
const OUTSIDE = [...builtinModules, 'electron', ...Object.keys(manifest.dependencies)];

/** @param {string} id */
const external = (id) => (id.startsWith('node:') || OUTSIDE.includes(id)) && !BUNDLED.includes(id);

/**
 * seek-bzip calls `new Buffer(length)`, which makes Node print a warning once the code is outside node_modules.
 * @type {import('vite').Plugin}
 */
const withoutBufferConstructor = {
  name: 'without-buffer-constructor',
  transform: (code, id) =>
    id.includes('/seek-bzip/') ? code.replaceAll('new Buffer(', 'Buffer.alloc(') : null,
};

/** With all that they import, these make up core.cjs, which main/platform/precompiled.ts loads. */
const CORE = /main[\\/](cli[\\/]program|engine[\\/]threads[\\/]serve-orders)\.ts$/;

/**
 * Electron's `fs` takes any file named `*.asar` for a folder, in each thread, until told not to. A bundle that
 * someone has packed into such an archive must go on seeing into it.
 */
const SEE_THE_REAL_DISK = String.raw`process.noAsar = !/\.asar[\\/]/.test(__filename);`;
/** The first has no `fs`, and the second runs in its caller's thread, which it may not change. */
const LEFT_AS_THEY_ARE = ['preload', 'library'];

/** Node's are getters, which the engine would call dozens of times for each file. */
const LOCAL_GLOBALS = 'const { process, Buffer } = globalThis;';

const NODE_ENTRIES = {
  cli: 'main/cli/main.ts',
  'item-worker': 'main/engine/threads/item-worker.ts',
  'job-thread': 'main/engine/job-thread.ts',
  library: 'main/library/index.ts',
  'library-thread': 'main/library/library-thread.ts',
  'watch-thread': 'main/watch/watch-thread.ts',
};
const APP_ENTRIES = {
  app: 'main/app/main.ts',
  'details-worker': 'main/app/details/details-worker.ts',
};
const PAGES = ['renderer/index.html', 'renderer/drop-target/index.html'];

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/**
 * @param {Record<string, string>} input
 * @param {string} outDir
 */
function buildCommonJs(input, outDir) {
  return build({
    root,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true },
    plugins: [withoutBufferConstructor],
    build: {
      ssr: true,
      target: 'node18',
      outDir,
      rolldownOptions: {
        input,
        external,
        output: {
          format: 'cjs',
          intro: ({ isEntry, name }) => {
            if (name === 'core') return LOCAL_GLOBALS;
            return isEntry && !LEFT_AS_THEY_ARE.includes(name) ? SEE_THE_REAL_DISK : '';
          },
          entryFileNames: '[name].cjs',
          chunkFileNames: ({ name }) => (name === 'core' ? 'core.cjs' : '[name]-[hash].cjs'),
          codeSplitting: { groups: [{ name: 'core', test: CORE }] },
          // Electron's archive can be read by require, and not by import().
          dynamicImportInCjs: false,
          // Less to parse at each start, with names kept for stack traces.
          minify: {
            compress: false,
            mangle: { keepNames: true, toplevel: false },
            codegen: { asciiOnly: true },
          },
        },
      },
    },
  });
}

async function buildPages() {
  const { svelte } = await import('@sveltejs/vite-plugin-svelte');
  const attrs = { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY };
  await build({
    root: join(root, 'renderer'),
    base: './',
    configFile: false,
    logLevel: 'warn',
    plugins: [
      svelte({ configFile: false }),
      { name: 'content-security-policy', transformIndexHtml: () => [{ tag: 'meta', attrs }] },
    ],
    build: {
      target: 'chrome114',
      outDir: join(root, 'dist/renderer'),
      emptyOutDir: true,
      modulePreload: { polyfill: false },
      chunkSizeWarningLimit: 2000,
      rolldownOptions: {
        input: PAGES.map((page) => join(root, page)),
        checks: { pluginTimings: false },
      },
    },
  });
}

/** The command saves it after its first conversion. */
function saveBytecode() {
  const scratch = mkdtempSync(join(tmpdir(), 'twofork-build-'));
  try {
    const convert = [
      'convert',
      join(root, 'resources/samples'),
      '--to',
      'double',
      '--out',
      join(scratch, 'out'),
    ];
    spawnSync(process.execPath, [join(root, manifest.bin.twofork), ...convert], {
      env: { ...process.env, TWOFORK_HOME: join(scratch, 'home') },
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const kind = process.argv[2] === 'node' ? 'node' : 'all';
const fingerprint = sourceFingerprint();
if (kind === 'node') {
  await buildCommonJs(NODE_ENTRIES, 'dist/main');
} else {
  await buildCommonJs({ ...NODE_ENTRIES, ...APP_ENTRIES }, 'dist/main');
  // A sandboxed preload script cannot load other files, so it shares no chunk with the rest.
  await buildCommonJs({ preload: 'main/app/preload.ts' }, 'dist/preload');
  await buildPages();
}
await buildLibrary();
chmodSync(join(root, manifest.bin.twofork), 0o755);
saveBytecode();
stampBuild(kind, fingerprint);
