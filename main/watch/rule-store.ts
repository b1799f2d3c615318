import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import * as v from 'valibot';
import { kindOf } from '../../shared/model/job-kinds';
import type { WatchRule } from '../../shared/watch/rule';
import { ruleSchema } from '../../shared/watch/schemas';
import { twoforkHome } from '../platform/home';
import { type JsonStore, openJsonStore } from '../platform/json-store';
import { formatOf } from '../stores/formats';
import { normalised } from './rule-paths';

/** Someone who copies a rule in a text editor copies its id too. */
function withDistinctIds(rules: WatchRule[]): WatchRule[] {
  return rules.map((rule, index) =>
    rules.findIndex(({ id }) => id === rule.id) === index ? rule : { ...rule, id: randomUUID() },
  );
}

export function openRuleStore(): JsonStore<WatchRule[]> {
  const schema = v.pipe(
    v.array(
      v.pipe(
        ruleSchema,
        v.check(
          ({ options }) => formatOf(options.to)?.target !== undefined,
          ({ input }) => `"${input.options.to}" is no target`,
        ),
        v.check(
          (rule) => kindOf(rule).destinations.includes(rule.destination.mode),
          ({ input }) => {
            const { words, destinations } = kindOf(input);
            return `A rule to ${words.verb} needs the destination mode "${destinations.join('" or "')}"`;
          },
        ),
      ),
    ),
    v.transform((rules) => withDistinctIds(rules.map(normalised))),
  );
  return openJsonStore<WatchRule[]>(join(twoforkHome(), 'watch-rules.json'), {
    // Version 2 added `action` and more options, and version 3 `since` and other kinds of job. Earlier files are read as they are.
    version: 3,
    schema,
    defaults: [],
  });
}
