export { packFolder } from '../../../released/containers/pack-folder';
