export { finishFolders, makeFolders } from '../../released/engine/folders';
