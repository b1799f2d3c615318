import type { Damage } from '../../../shared/model/errors';
import type { MacMetadata } from '../../../shared/model/mac-file';
import type { ServerEscapes } from '../../../shared/naming/types';

/** What a file server stored for a file. A carrier is among its attributes, still packed. */
export interface ServerLayer {
  server: ServerEscapes;
  metadata: MacMetadata;
  damage: Damage[];
}
