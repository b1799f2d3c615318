export * from '../commit/journal/entry';
export * from '../commit/journal/journal';
export * from '../commit/journal/read-journal';
