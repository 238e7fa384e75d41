import { createHash } from 'node:crypto';

/** Choices that are the same on every run with the same seed. */
export function seeded(seed: string) {
  let drawn = 0;
  const fraction = () => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32BE() / 2 ** 32;
  return {
    chance: (probability: number) => fraction() < probability,
    below: (limit: number) => Math.floor(fraction() * limit),
    pick: <Item>(items: readonly Item[]) => items[Math.floor(fraction() * items.length)] as Item,
  };
}

export type Dice = ReturnType<typeof seeded>;
