export { childFolder } from '../../released/pairing';
export { childrenOf, isHeader, isHeaderAt, type Node, nodeOnDisk } from './tree-node';
