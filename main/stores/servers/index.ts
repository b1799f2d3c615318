import type { AppleFile } from '../../../shared/formats/apple-file/decode';
import type { ByteRange } from '../../../shared/model/bytes';
import type { Damage } from '../../../shared/model/errors';
import type { MacMetadata } from '../../../shared/model/mac-file';
import type { ServerEscapes } from '../../../shared/naming/types';
import type { HeaderFile, Store } from '../store';

/** What a file server stored for a file. A carrier is among its attributes, still packed. */
export interface ServerLayer {
  server: ServerEscapes;
  metadata: MacMetadata;
  damage: Damage[];
}

export const SERVER_STORES: Partial<Record<ServerEscapes, Store>> = {};

export const serverReading: {
  /** Whether a reader would take a native attribute of this name as a server's own. */
  isServerAttribute?(name: string): boolean;
  /** Takes a server's own attributes out of the map and decodes them. */
  takeAttributes?(attributes: Map<string, ByteRange>): ServerLayer | undefined;
  /** Decodes Netatalk 2's `::EA` files. */
  readAttributeFiles?(files: { suffix: string; content: ByteRange }[]): ServerLayer;
  /** Corrects a decoded header where the server that wrote it departs from the format. */
  correctHeader?(
    header: AppleFile,
    content: ByteRange,
    style: HeaderFile['style'],
    layer?: ServerLayer,
  ): void;
} = {};
