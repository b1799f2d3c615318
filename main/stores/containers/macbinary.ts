export { macBinary } from '../../released/containers/unpacking';
