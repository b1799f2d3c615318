import { loadCore } from '../../platform/precompiled';

loadCore({ mayWriteCache: false });
void import('./serve-orders').then(({ serveOrders }) => serveOrders());
