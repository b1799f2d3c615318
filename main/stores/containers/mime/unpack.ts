export { unpackMail } from '../../../released/containers/unpacking';
