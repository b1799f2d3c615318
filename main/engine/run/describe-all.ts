export { describeAll } from '../../released/engine/planning';
