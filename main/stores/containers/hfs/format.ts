import type { Format } from '../../format';

/** Only the writing. Images are read as any other disk is. */
export const hfsImage: Format = {
  id: 'hfs',
  title: 'HFS disk image',
  aliases: ['dsk'],
  family: 'emulator',
  target: {
    hint: 'One disk image, for Mini vMac, Basilisk II, a floppy or BlueSCSI.',
    lossless: false,
    options: ['diskSize', 'volumeName', 'driverFrom'],
    load: async (options) => (await import('./sink')).hfsStores(options),
  },
};
