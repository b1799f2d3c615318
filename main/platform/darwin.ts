export { createPlatform } from './linux';
