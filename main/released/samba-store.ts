import { sambaStoreFor } from '../stores/layouts/samba/store';

/** @deprecated A share has settings: use `sambaStoreFor`. */
export const sambaStore = sambaStoreFor();
