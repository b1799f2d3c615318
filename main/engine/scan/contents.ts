export { contentsOf } from '../../released/pairing';
export { headerTreesFor as mirrorsFor, isHeaderFolder, takeOwnHeaders } from './folder-contents';
