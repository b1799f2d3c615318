export { type ClassicFile, spoolSingle } from '../../released/containers/classic-file';
export type { ClassicMetadata } from './classic-metadata';
export { classicName } from './classic-name';
export { checkForksFit, readsBackFrom } from './wrapped-file';
