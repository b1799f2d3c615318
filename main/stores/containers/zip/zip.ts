export { zip } from '../../../released/containers/unpacking';
