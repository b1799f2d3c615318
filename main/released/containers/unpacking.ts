import type { ByteRange } from '../../../shared/model/bytes';
import * as binHexReader from '../../stores/containers/binhex/read';
import { wrapper as binHexWrapper } from '../../stores/containers/binhex/write';
import * as macBinaryReader from '../../stores/containers/macbinary/read';
import { wrapper as macBinaryWrapper } from '../../stores/containers/macbinary/write';
import { wrapper as mailWrapper } from '../../stores/containers/mime/encode';
import * as mailReader from '../../stores/containers/mime/read';
import * as zipReader from '../../stores/containers/zip/read';
import { packFolder } from './pack-folder';
import { type Spool, spooling, spoolListing, unpackWith } from './spool';
import type { Container, Member } from './types';

/** @deprecated Use `listBinHex`. */
export function spoolBinHex(content: ByteRange, spool: Spool): Member[] {
  return spoolListing(binHexReader.listTidyBinHex(content, spool), content, spool);
}

/** @deprecated Use `list` in zip/read.ts. */
export const unpackZip = spooling(zipReader);

/** @deprecated Use `list` in mime/read.ts. */
export const unpackMail = spooling(mailReader);

/** @deprecated Use `zipFormat`. */
export const zip: Container = {
  unpack: unpackWith(unpackZip),
  packer: { pack: async (folder, fd, checkpoint) => packFolder(folder, fd, checkpoint) },
};

/** @deprecated Use `mimeFormat`. */
export const mime: Container = { unpack: unpackWith(unpackMail), wrapper: mailWrapper };

/** @deprecated Use `macBinaryFormat`. */
export const macBinary: Container = {
  unpack: unpackWith(spooling(macBinaryReader)),
  wrapper: macBinaryWrapper,
};

/** @deprecated Use `binHexFormat`. */
export const binHex: Container = { unpack: unpackWith(spooling(binHexReader)), wrapper: binHexWrapper };

export const BY_ID = { zip, mime, macbinary: macBinary, binhex: binHex };
