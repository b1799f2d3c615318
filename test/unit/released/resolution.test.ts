// A program that links the package reaches each module of the first release by the paths that worked then.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { plant, scratch } from '../../support/scratch';
import released from './86003df.json';

const ROOT = fs.realpathSync(join(import.meta.dirname, '../../..'));

const SPELLINGS = Object.keys(released.exports).flatMap((path) => {
  const bare = `twofork/${path.replace(/\.ts$/, '')}`;
  const spellings = new Set([bare, `${bare}.js`, `${bare}.ts`, bare.replace(/\/index$/, '')]);
  return [...spellings].map((spelling) => ({ spelling, file: join(ROOT, path) }));
});

function linkedProgram() {
  const project = plant(scratch(), { 'node_modules/': '', 'program.ts': '' });
  fs.symlinkSync(ROOT, join(project, 'node_modules/twofork'), 'junction');
  return join(project, 'program.ts');
}

const missed = (resolve: (spelling: string) => string | undefined) =>
  SPELLINGS.filter(({ spelling, file }) => join(resolve(spelling) ?? '') !== file).map(
    ({ spelling }) => spelling,
  );

test.each([
  ['bundler', ts.ModuleResolutionKind.Bundler, ts.ModuleKind.ESNext],
  ['nodenext', ts.ModuleResolutionKind.NodeNext, ts.ModuleKind.NodeNext],
])('TypeScript resolves them under %s', (_name, moduleResolution, module) => {
  const [program, options] = [linkedProgram(), { moduleResolution, module }];
  const cache = ts.createModuleResolutionCache(ROOT, (name) => name, options);
  const resolve = (spelling) =>
    ts.resolveModuleName(spelling, program, options, ts.sys, cache).resolvedModule;
  expect(missed((spelling) => resolve(spelling)?.resolvedFileName)).toEqual([]);
});

test("Node's rules, which bundlers and loaders follow, resolve them too", () => {
  expect(missed(createRequire(linkedProgram()).resolve)).toEqual([]);
});
