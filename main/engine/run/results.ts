export { Results } from '../../released/engine/results';
