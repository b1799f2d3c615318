export { fullHeaderFor, macosHeaderFor } from './layouts/double/encode';
export { appleSingleFor } from './layouts/single/encode';
export { nameOfSingle, timeOfSingle } from './layouts/single/names';
export {
  type AppleFileOptions,
  type AppleFileOutput,
  asStored as sightingOf,
  macosMetadataFor,
  showableAttributes,
} from './shown-metadata';
