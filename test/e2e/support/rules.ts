import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { appleSingle, finderInfo } from '../../support/apple-bytes';

export function writeSingle(path: string, data = 'data') {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, appleSingle({ 9: finderInfo(), 2: 'fork', 1: data }));
  return path;
}

/** Saves a rule from `work`/Inbox to `work`/Out, as an earlier run of the app would have. */
export function saveRule(home: string, work: string, options: object = { to: 'double' }) {
  const [inbox, out] = [join(work, 'Inbox'), join(work, 'Out')];
  for (const folder of [inbox, out]) fs.mkdirSync(folder);
  const rule = {
    id: 'rule',
    enabled: true,
    folder: inbox,
    destination: { mode: 'folder', path: out },
    options,
  };
  fs.writeFileSync(join(home, 'watch-rules.json'), JSON.stringify({ version: 1, value: [rule] }));
  return { inbox, out };
}

export const namesIn = (folder: string) => (fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []);
