/** Made on first use, which most runs never come to. */
let savedTable: Uint16Array | undefined;

function crcOfByte(byte: number): number {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  return crc;
}

/** CRC-16/XMODEM, which MacBinary and BinHex share. Pass an earlier result to continue it. */
export function crc16(bytes: Uint8Array, earlier = 0): number {
  const table = (savedTable ??= Uint16Array.from({ length: 256 }, (_, byte) => crcOfByte(byte)));
  let crc = earlier;
  for (let index = 0; index < bytes.length; index++) {
    crc = ((crc << 8) & 0xffff) ^ (table[(crc >> 8) ^ (bytes[index] ?? 0)] ?? 0);
  }
  return crc;
}

/** CRC-16/USB, which one encoder puts in a MacBinary header by mistake. */
export function usbCrc16(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc ^ 0xffff;
}
