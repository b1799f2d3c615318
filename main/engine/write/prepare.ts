export { prepareItem } from '../../released/engine/preparing';
