// An ESLint rule: what is kept only for a release may be forwarded with `export … from`, and never imported.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const RELEASED = /[\\/](main|shared)[\\/]released[\\/]/;
const FORWARD = /^export (?:type )?\{([^}]*)\} from '([^']*)'/gm;

/**
 * The names that a module forwards from a `released` folder.
 * @param {string} module Its path, with no extension.
 */
function forwardedBy(module) {
  if (!existsSync(`${module}.ts`)) return [];
  return [...readFileSync(`${module}.ts`, 'utf8').matchAll(FORWARD)]
    .filter(([, , from = '']) => RELEASED.test(resolve(dirname(module), from)))
    .flatMap(([, names = '']) => names.split(',').map((name) => name.trim().split(' ').at(-1)));
}

/** @type {import('eslint').Rule.RuleModule} */
export const noReleasedImports = {
  meta: { messages: { released: '{{what}} is kept only for programs written against a release.' } },
  create(context) {
    /** @param {import('estree').ImportDeclaration | import('estree').ImportExpression} node */
    function check(node) {
      const from = node.source.type === 'Literal' ? String(node.source.value) : '';
      if (!from.startsWith('.')) return;
      const module = resolve(dirname(context.filename), from);
      const report = (/** @type {string} */ what) =>
        context.report({ node, messageId: 'released', data: { what } });
      if (RELEASED.test(module)) return report(from);
      const forwarded = forwardedBy(module);
      for (const each of 'specifiers' in node ? node.specifiers : []) {
        const name = 'imported' in each && 'name' in each.imported ? each.imported.name : undefined;
        if (name && forwarded.includes(name)) report(name);
      }
    }
    return { ImportDeclaration: check, ImportExpression: check };
  },
};
