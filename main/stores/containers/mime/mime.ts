export { mime } from '../../../released/containers/unpacking';
