export { companionsFor, stage, type Staged } from '../../released/engine/staging';
export { type StagedFile } from '../commit/item-transaction';
