/** One drawable icon. A PNG member stays encoded, since whatever shows it can decode it. */
export interface IconImage {
  /** The resource or member type it came from. */
  type: string;
  width: number;
  height: number;
  /** Bits a pixel, as stored. */
  depth: number;
  encoding: 'rgba' | 'png';
  bytes: Uint8Array;
}

/** Finds another member of the same icon family, such as a mask. */
export type FindMember = (type: string) => Uint8Array | undefined;

/** The smallest image that fills `size` pixels, else the largest; of equals, the one with most colours. */
export function bestIcon(images: readonly IconImage[], size: number): IconImage | undefined {
  const misfit = ({ height }: IconImage): number => (height >= size ? height - size : 4096 - height);
  return [...images].sort((a, b) => misfit(a) - misfit(b) || b.depth - a.depth)[0];
}
