export { sambaStore } from '../../released/samba-store';
export { netatalkStore } from '../layouts/netatalk/store';
