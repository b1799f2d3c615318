export { checkUnchanged, fileStates as witnesses, type FileState as Witness } from './file-state';
