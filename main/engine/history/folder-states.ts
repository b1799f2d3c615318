export { throughMoves, foldersTouchedBy, keepingFolders } from '../commit/journal/folder-states';
