export { type Comparison, comparePaths } from '../released/engine/compare-paths';
export type { Mismatch } from './compare/comparer';
