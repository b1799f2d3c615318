export { decodeNativeAttributes } from './layouts/native/read';
