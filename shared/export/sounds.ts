import { Cursor } from '../formats/cursor';
import { decodeSoundDesigner, decodeSoundResource, SOUND_DESIGNER_IDS } from '../formats/sound/decode';
import { encodeSound, isMace } from '../formats/sound/encode';
import type { Sound } from '../formats/sound/sound';
import { asciiText, type ByteRange, readBytes } from '../model/bytes';
import { type Converter, type Copy, listResource, type Source, stemOf } from './converter';
import { isOnlyResources } from './source';

function soundCopy(sound: Sound, stem: string): Copy {
  const notes = [
    ...(isMace(sound) ? [`"${stem}" stays compressed with MACE, which VLC and ffmpeg play.`] : []),
    ...(sound.isCutShort ? [`"${stem}" ends sooner than its header says.`] : []),
  ];
  return {
    kind: 'sound',
    stem,
    extension: isMace(sound) ? '.aifc' : '.wav',
    notes,
    make: () => encodeSound(sound),
  };
}

export function soundCopies(resource: ByteRange, stem: string): Copy[] {
  return decodeSoundResource(resource).map((sound, index) =>
    soundCopy(sound, index ? `${stem} ${index + 1}` : stem),
  );
}

function soundDesignerCopy(source: Source): Copy | undefined {
  const settings = SOUND_DESIGNER_IDS.flatMap((id) => source.find('STR ', id) ?? []);
  if (settings.length < SOUND_DESIGNER_IDS.length || source.data.length === 0 || source.dataIsFork)
    return undefined;
  if (source.format && source.format.types[0] !== 'Sd2f' && source.fileType !== '') return undefined;
  const texts = settings.map(({ data }) => asciiText(new Cursor(readBytes(data)).pascal()));
  // Without its type, it is known by three numbers in those strings.
  if (source.format?.types[0] !== 'Sd2f' && !texts.every((text) => Number(text) > 0)) return undefined;
  return soundCopy(decodeSoundDesigner(source.data, texts), stemOf(source));
}

export const sounds: Converter = {
  file(source) {
    const { fileType, resources } = source;
    const found = resources.filter(({ type }) => type === 'snd ');
    const isSoundFile = fileType === 'sfil' || (isOnlyResources(source) && found.length === resources.length);
    if (!isSoundFile || found.length === 0) {
      const copy = soundDesignerCopy(source);
      return copy && [copy];
    }
    const stem = stemOf(source);
    return found.flatMap((resource) =>
      listResource(resource, () =>
        soundCopies(resource.data, found.length > 1 ? `${stem} ${resource.id}` : stem),
      ),
    );
  },
  resources: { 'snd ': ({ data }, _, stem) => soundCopies(data, stem) },
};
