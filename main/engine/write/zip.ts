export { prepareZip } from '../../released/engine/lone-files';
export { filesUnder } from '../paths';
