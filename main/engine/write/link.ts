export { prepareLink } from '../../released/engine/lone-files';
export { linkTarget } from '../../released/engine/preparing';
