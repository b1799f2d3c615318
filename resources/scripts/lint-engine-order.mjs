// An ESLint rule: inside the engine, a folder or loose module imports only from those that come before it here.
import { dirname, relative, resolve, sep } from 'node:path';

/** Low to high. The members of one line may import each other. */
const ORDER = [
  ['paths', 'failure', 'own-files', 'control', 'spool', 'targets', 'volumes'],
  ['commit'],
  ['access-lists', 'read-source'],
  ['scan'],
  ['history'],
  ['kinds', 'export'],
  ['plan'],
  ['write'],
  ['work'],
  ['set'],
  ['threads'],
  ['run'],
  ['describe-paths'],
  ['details', 'open-source'],
  ['compare'],
  ['clean'],
  ['run-set'],
  ['survey'],
  ['manifest'],
  ['extract', 'proof-calls'],
  ['run-job', 'kept-plan', 'start', 'job-thread', 'in-thread'],
  ['start-bounded'],
];

const ENGINE = resolve(import.meta.dirname, '../../main/engine');
const partOf = (/** @type {string} */ path) =>
  relative(ENGINE, path).split(sep)[0]?.replace(/\.ts$/, '') ?? '';
const rankOf = (/** @type {string} */ part) => ORDER.findIndex((line) => line.includes(part));

/** @type {import('eslint').Rule.RuleModule} */
export const engineOrder = {
  meta: {
    messages: {
      back: 'Imports point one way: {{from}} comes before {{to}} in lint-engine-order.mjs.',
      unlisted: 'Give {{part}} its place in lint-engine-order.mjs.',
    },
  },
  create(context) {
    const from = partOf(context.filename);
    // A module that only forwards is a released path. It points wherever its code has gone.
    if (context.sourceCode.ast.body.every((node) => node.type === 'ExportNamedDeclaration' && node.source))
      return {};
    /** @param {import('estree').ImportDeclaration | import('estree').ImportExpression | import('estree').ExportNamedDeclaration} node */
    function check(node) {
      const source = node.source?.type === 'Literal' ? String(node.source.value) : '';
      const to = source.startsWith('.') ? partOf(resolve(dirname(context.filename), source)) : '..';
      if (to === '..') return;
      const part = [from, to].find((each) => rankOf(each) < 0);
      if (part) context.report({ node, messageId: 'unlisted', data: { part } });
      else if (rankOf(to) > rankOf(from)) context.report({ node, messageId: 'back', data: { from, to } });
    }
    return { ImportDeclaration: check, ImportExpression: check, ExportNamedDeclaration: check };
  },
};
