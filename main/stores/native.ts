export { nativeStore } from './layouts/native/store';
