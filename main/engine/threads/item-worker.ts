import { loadCore } from '../../platform/precompiled';

loadCore({ wantsSaved: false });
void import('./serve-orders').then(({ serveOrders }) => serveOrders());
