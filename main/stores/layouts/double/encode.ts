import { HOST_BOUND_IDS } from '../../../../shared/formats/apple-file/decode';
import { encodeFullHeader, encodeMacosHeader } from '../../../../shared/formats/apple-file/encode';
import { CARRIER_ENTRY_IDS } from '../../../../shared/formats/carrier/carrier';
import { pack } from '../../../../shared/formats/carrier/pack';
import { EntryId, type MacFile } from '../../../../shared/model/mac-file';
import type { Placement } from '../../store';
import {
  type AppleFileOptions,
  type AppleFileOutput,
  asStored,
  macosMetadataFor,
  shownInFull,
} from '../../shown-metadata';

export function fullHeaderFor(
  file: MacFile,
  { carry, header = '2' }: AppleFileOptions,
  placement: Placement = file,
): AppleFileOutput {
  const shown = shownInFull(file, header);
  for (const id of [EntryId.resourceFork, ...HOST_BOUND_IDS]) shown.entries.delete(id);
  const { carrier, readsBackAs } = pack(file, asStored(file, placement, shown, true), {
    carry,
    bareData: true,
  });
  if (carrier) shown.entries.set(CARRIER_ENTRY_IDS[header], carrier);
  return { encoded: encodeFullHeader(shown), readsBackAs };
}

export function macosHeaderFor(
  file: MacFile,
  { carry }: AppleFileOptions,
  placement: Placement,
): AppleFileOutput {
  const { metadata, readsBackAs } = macosMetadataFor(file, placement, { carry, wrapped: true });
  return { encoded: encodeMacosHeader(metadata), readsBackAs };
}
