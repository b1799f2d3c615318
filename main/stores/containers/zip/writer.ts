export { ZipWriter } from '../../../released/containers/zip-writer';
