export { unpackZip } from '../../../released/containers/unpacking';
