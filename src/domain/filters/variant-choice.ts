import type { NamedVariants } from '../catalog/listing.js';
import type { FacetIndex } from './facet-index.js';
import type { FacetTally } from './facet-tally.js';
import { blocksOf, firstVariantIn, VARIANTS_PER_BLOCK, variantCountOf, variantIdOf } from './index-entry.js';

/** Gives some of a product's variants, as a set of bits for each of its blocks. */
type Naming = (entries: Int32Array, offset: number) => number[];

function namingIds(variantIds: ReadonlySet<number>): Naming {
  return (entries, offset) => {
    const blocks = blocksOf(entries, offset).map(() => 0);
    for (let variant = 0; variant < variantCountOf(entries, offset); variant++) {
      if (!variantIds.has(variantIdOf(entries, offset, variant))) continue;
      (blocks[Math.floor(variant / VARIANTS_PER_BLOCK)] as number) |= 1 << (variant % VARIANTS_PER_BLOCK);
    }
    return blocks;
  };
}

function namingValues(valueIds: ReadonlySet<number>): Naming {
  return (entries, offset) =>
    blocksOf(entries, offset).map((start) => {
      let bits = 0;
      for (let at = start; at < start + (entries[start - 1] as number); at += 2) {
        if (valueIds.has(entries[at] as number)) bits |= entries[at + 1] as number;
      }
      return bits;
    });
}

function numbered(blocks: number[]): number[] {
  const variants: number[] = [];
  for (const [block, bits] of blocks.entries()) {
    for (let left = bits; left !== 0; left &= left - 1)
      variants.push(block * VARIANTS_PER_BLOCK + firstVariantIn(left));
  }
  return variants;
}

/** Gives the variants that a product's card could stand for, by their numbers. It stands for the first. */
export type VariantChoice = (offset: number) => number[];

/** The variants that pass the filters, narrowed by each thing that the search names unless that leaves none. */
export function variantChoice(index: FacetIndex, tally: FacetTally, named?: NamedVariants): VariantChoice {
  const entries = index.entries.items;
  const namings = [
    ...(named?.variantIds.length ? [namingIds(new Set(named.variantIds))] : []),
    ...(named?.valueIds ?? []).map((ids) => namingValues(new Set(ids))),
  ];
  return (offset) => {
    let chosen = tally.passingVariants(offset);
    if (variantCountOf(entries, offset) === 1) return numbered(chosen);
    for (const naming of namings) {
      const narrowed = naming(entries, offset).map((bits, block) => bits & (chosen[block] as number));
      if (narrowed.some((bits) => bits !== 0)) chosen = narrowed;
    }
    return numbered(chosen);
  };
}
