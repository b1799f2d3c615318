export { type Draft, draftAt, lossNotices } from '../../released/engine/deciding';
export { overwriteNotice, renameNotice } from '../plan/output';
