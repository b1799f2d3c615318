import type { Node } from '../engine/scan/tree-node';
import type { HeaderMatch } from '../stores/sidecar-paths';

/** @deprecated Use `HeaderMatch`. */
export type Reading = HeaderMatch;

declare module '../engine/scan/pairer' {
  interface Pairing {
    /** @deprecated Nothing sets it. */
    strays?: Node[];
  }

  interface FolderContents {
    /** @deprecated It is among `sidecarFolders`. */
    netatalk?: Node;
  }
}
