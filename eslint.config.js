import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { engineOrder } from './resources/scripts/lint-engine-order.mjs';
import { noReleasedImports } from './resources/scripts/lint-released.mjs';

const layer = (name) => ({ regex: `^(\\.\\./)+(main/)?${name}/`, message: 'Imports point one way.' });
const electron = { regex: '^electron$', message: 'Only main/app talks to Electron.' };
const node = { regex: '^(node:|koffi$)', message: 'This code also runs in the sandboxed window.' };
const mainProcess = { regex: '^(\\.\\./)+main/', message: 'This code also runs in the sandboxed window.' };
const rawIpc = {
  regex: '^electron$',
  importNames: ['ipcMain', 'ipcRenderer'],
  message: 'Use main/app/ipc.ts.',
};
const renderer = layer('renderer');

const forbid = (folder, patterns) => ({
  files: [`${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const mayNotUse = (...layers) => [electron, renderer, ...layers.map(layer)];

// Each format has a folder, so a new one is covered without a change here.
const formatFolders = ['layouts', 'containers'].flatMap((kind) =>
  readdirSync(new URL(`main/stores/${kind}`, import.meta.url), { withFileTypes: true })
    // What that folder recognises has no format, and "unread" is a notice's code.
    .filter((entry) => entry.isDirectory() && entry.name !== 'unread')
    .map(({ name }) => name),
);
const FORMAT_IDS = [...formatFolders, 'dot', 'macosx', 'rsrc', 'prodos', 'msdos'].join('|');
/** These are also plain words, or parts of them, so only the id alone counts. */
const PLAIN_WORDS = [
  'single',
  'double',
  'native',
  'percent',
  'cap',
  'tar',
  'disks',
  'naps',
  'unar',
  'compressed',
];
const FORMAT_WORDS = [
  ...formatFolders.filter((name) => !PLAIN_WORDS.includes(name)),
  ...['apple.?single', 'apple.?double', 'macosx', 'eaDir', 'finder[.]dat', '::EA', 'stuffit'],
].join('|');
const namesNoFormat = [
  `Literal[value=/^(${FORMAT_IDS}|[.]as|[.]_)$/]`,
  `:matches(Literal[raw=/${FORMAT_WORDS}/i], TemplateElement[value.raw=/${FORMAT_WORDS}/i], Identifier[name=/${FORMAT_WORDS}/i])`,
].map((selector) => ({
  selector: `${selector}:not(ImportDeclaration *, ImportExpression *, ExportNamedDeclaration[source] *)`,
  message: 'Name no format here: ask its description in main/stores/formats.ts.',
}));

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results', 'resources/samples'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-control-regex': 'off' },
  },
  {
    files: ['main/**/*.ts', 'shared/**/*.ts', 'renderer/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['renderer/**', 'test/e2e/**', 'test/bench/window.mjs'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['shared/**'],
    rules: { 'no-restricted-globals': ['error', 'Buffer', 'process', 'window', 'document'] },
  },
  {
    files: ['main/engine/**', 'main/watch/**'],
    rules: { 'no-restricted-syntax': ['error', ...namesNoFormat] },
  },
  {
    files: ['main/engine/**'],
    plugins: { engine: { rules: { order: engineOrder } } },
    rules: { 'engine/order': 'error' },
  },
  {
    files: ['main/**', 'shared/**', 'renderer/**'],
    ignores: ['main/released/**', 'shared/released/**'],
    plugins: { twofork: { rules: { 'no-released-imports': noReleasedImports } } },
    rules: { 'twofork/no-released-imports': 'error' },
  },
  forbid('shared', [electron, node, mainProcess, renderer]),
  forbid('renderer', [electron, node, mainProcess]),
  forbid('main/platform', mayNotUse('stores', 'engine', 'report', 'watch', 'cli', 'app')),
  forbid('main/stores', mayNotUse('engine', 'report', 'watch', 'cli', 'app')),
  forbid('main/engine', mayNotUse('report', 'watch', 'cli', 'app')),
  forbid('main/report', mayNotUse('watch', 'cli', 'app')),
  forbid('main/watch', mayNotUse('cli', 'app')),
  forbid('main/cli', mayNotUse('app')),
  {
    ...forbid('main/app', [renderer, rawIpc]),
    ignores: ['main/app/ipc.ts', 'main/app/preload.ts'],
  },
);
