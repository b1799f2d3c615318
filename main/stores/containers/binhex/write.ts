import { KEPT_FINDER_BYTES, MAX_NAME_BYTES } from '../../../../shared/formats/binhex/alphabet';
import { encodeBinHex } from '../../../../shared/formats/binhex/encode';
import { finderInfoOf } from '../../../../shared/model/file-info';
import { fitFinderInfo } from '../../../../shared/model/finder-info';
import type { MacFile } from '../../../../shared/model/mac-file';
import { type ClassicFacts, classicMetadata } from '../classic-metadata';
import { classicName } from '../classic-name';
import type { FileWrapper, WrapOptions } from '../wrapper';
import { checkForksFit, readsBackFrom } from '../wrapped-file';

function factsOf(file: MacFile, { encoding }: WrapOptions): ClassicFacts {
  checkForksFit(file, 'BinHex');
  return {
    name: classicName(file, encoding, MAX_NAME_BYTES),
    finderInfo: fitFinderInfo(finderInfoOf(file)?.subarray(0, KEPT_FINDER_BYTES)),
  };
}

export const wrapper: FileWrapper = {
  project: (file, options, name) =>
    readsBackFrom(classicMetadata(factsOf(file, options)), file, options.encoding, name),
  encode: (file, options) => encodeBinHex(factsOf(file, options), file.dataFork, file.resourceFork),
};
