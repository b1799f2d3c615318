export { occupiedNames } from './neighbours';
