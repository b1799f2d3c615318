export { binHex, spoolBinHex } from '../../released/containers/unpacking';
