/** Returns a whole number below its argument. The same seed gives the same numbers on every system. */
export type Random = (below: number) => number;

export function seeded(...seeds: number[]): Random {
  const scramble = (value: number) => {
    const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
    return (second ^ (second >>> 16)) >>> 0;
  };
  let state = seeds.reduce((mixed, seed) => scramble(mixed + seed + 1), 0);
  return (below) => Math.floor((scramble((state = (state + 0x9e3779b9) | 0)) / 2 ** 32) * below);
}

export const pick = <Item>(random: Random, items: readonly Item[]) => items[random(items.length)]!;

export const randomBytes = (random: Random, length: number) =>
  Buffer.from(Array.from({ length }, () => random(256)));
