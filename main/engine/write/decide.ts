export { decideForFile, decideForFolder, type Decision } from '../../released/engine/deciding';
