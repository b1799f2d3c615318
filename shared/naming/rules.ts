export { nameKey } from '../released/name-key';
export { foldedName, RULE_SETS } from './all-rules';
