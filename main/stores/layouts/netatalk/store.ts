import { showsAddedZero } from '../../../../shared/formats/netatalk/added-zero';
import {
  encodeSlots,
  METADATA_ATTRIBUTE,
  METADATA_VALUE,
  NETATALK_FILLER,
} from '../../../../shared/formats/netatalk/headers';
import { isAllZero, rangeOf, sameBytes } from '../../../../shared/model/bytes';
import { finderInfoOf } from '../../../../shared/model/file-info';
import { fitFinderInfo } from '../../../../shared/model/finder-info';
import {
  FINDER_INFO_ATTRIBUTE,
  type MacFile,
  RESOURCE_FORK_ATTRIBUTE,
} from '../../../../shared/model/mac-file';
import { platform } from '../../../platform/current';
import { type AttributeServer, attributeStore } from '../../servers/attribute-store';
import { isServerAttribute } from '../../servers/reading';

/** On a Mac, Netatalk serves the file's own fork and Finder info. The latter is set only if the Mac keeps it exactly. */
function ownAttributes(file: MacFile): ReturnType<AttributeServer['ownAttributes']> {
  if (process.platform !== 'darwin') return {};
  const info = fitFinderInfo(finderInfoOf(file));
  const hasFork = file.kind === 'file' && file.resourceFork.length > 0;
  const hasInfo = !isAllZero(info) && sameBytes(platform().keptFinderInfo?.(info) ?? info, info);
  return {
    fork: hasFork ? [RESOURCE_FORK_ATTRIBUTE, file.resourceFork] : undefined,
    finderInfo: hasInfo ? [FINDER_INFO_ATTRIBUTE, rangeOf(info)] : undefined,
  };
}

export const netatalkStore = attributeStore({
  escapes: 'netatalk',
  slots: METADATA_VALUE,
  metadataAttribute: (entries) => [
    METADATA_ATTRIBUTE,
    encodeSlots(METADATA_VALUE, NETATALK_FILLER, entries)[0],
  ],
  ownAttributes,
  // A value that looks as if `ea = samba` had stored it would lose its last byte when it is read back.
  serves: (name, value) => !isServerAttribute(name) && !showsAddedZero(name, rangeOf(value)),
  nativeName: (name) => name,
  nativeValue: (value) => value,
});
