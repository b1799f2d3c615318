import { jsonLine } from '../../shared/model/json-line';
import type { ReportContent } from './content';
import type { ReportText } from './format';

export const JSON_START = '{"version":1,"action":';

/** One JSON document, with each item on a line of its own. */
export function jsonText<Item>(content: ReportContent<Item>): ReportText<Item> {
  return {
    head({ createdAt, json, failure }) {
      const fields = jsonLine({ createdAt, error: failure, ...json }).slice(1, -1);
      return `${JSON_START}${jsonLine(content.action)},${fields},"items":[`;
    },
    item: (item, index) => `${index > 0 ? ',' : ''}\n${jsonLine(content.json(item))}`,
    tail: () => '\n]}\n',
  };
}
