export {
  type EntryKey,
  type JournalRecord,
  type EntryState,
  SAVED_SUFFIX,
  type JournalEntry,
} from '../commit/journal/entry';
export { Journal, loadSavedFrom } from '../commit/journal/journal';
export { type JournalContents, readJournal } from '../commit/journal/read-journal';
