export { companionsFor, OutputFiles, type Staging } from '../../released/engine/staging';
