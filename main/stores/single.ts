export { singleStore } from './layouts/single/store';
