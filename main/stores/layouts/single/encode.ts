import { encodeAppleSingle } from '../../../../shared/formats/apple-file/encode';
import { CARRIER_ENTRY_IDS } from '../../../../shared/formats/carrier/carrier';
import { pack } from '../../../../shared/formats/carrier/pack';
import type { MacFile } from '../../../../shared/model/mac-file';
import type { Placement } from '../../store';
import { type AppleFileOptions, type AppleFileOutput, asStored, shownInFull } from '../../shown-metadata';
import { enclosedName, nameOfSingle, timeOfSingle } from './names';

export function appleSingleFor(
  file: MacFile,
  { carry, header = '2' }: AppleFileOptions,
  placement: Placement = { name: enclosedName(file.name), modifiedMs: file.modifiedMs },
): AppleFileOutput {
  const shown = shownInFull(file, header);
  const seen = {
    name: nameOfSingle(shown, placement.name, 'auto'),
    modifiedMs: timeOfSingle(shown, placement.modifiedMs),
  };
  const stored = asStored(file, seen, shown, true);
  const { carrier, readsBackAs } = pack(file, stored, { carry, bareData: false });
  if (carrier) shown.entries.set(CARRIER_ENTRY_IDS[header], carrier);
  return { encoded: encodeAppleSingle(shown, file.dataFork), readsBackAs };
}
