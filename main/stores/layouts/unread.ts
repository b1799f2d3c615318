/** What to do about a layout that genisoimage reads with this option. */
export function viaDiskImage(option: string): string {
  return `Keep its folder whole. To convert it, run "genisoimage -hfs ${option} -o disk.iso FOLDER", and convert that with --open.`;
}
