import { beforeAll, describe, expect, it } from 'vitest';
import { THE_SHOP } from '../../../../src/domain/events.js';
import { listSkips } from '../../../../src/repositories/catalog/edits.js';
import { undoEdit } from '../../../../src/services/catalog/edits/undo.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { lastEditId, storedProduct } from '../../../support/edits.js';
import { addProduct } from '../../../support/products.js';
import { type Dice, seeded } from '../../../support/seeded.js';
import { useShop } from '../../../support/shop.js';

const SAVES = 14;

const shop = useShop();
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

function typing({ pick, below }: Dice, n: number) {
  const row = `variant.${below(2)}`;
  const choices: Record<string, string>[] = [
    { name: `Hat ${n}`, slug: `hat-${n}-${below(1e6)}` },
    { description: `Felt, take ${n}`, tags: `tag${n}` },
    { namedCategory: `Wool > Shelf ${below(3)}` },
    { 'attribute.0.values': pick(['Loom', 'Weft', 'Loom, Warp']) },
    { [`${row}.price`]: `${20 + n}`, [`${row}.salePrice`]: pick(['', '5']) },
    { [`${row}.stock`]: pick(['', `${n}`]), [`${row}.sku`]: `SKU${n}` },
    { [`${row}.remove`]: 'on' },
    { [`${row}.option0`]: `Renamed ${n}` },
    { 'option.0.added': `Size ${n}` },
    { 'option.0.name': pick(['Size', 'Fit']) },
    { 'option.1.name': 'Colour', 'option.1.added': `Shade ${n}` },
  ];
  return { ...pick(choices), ...pick(choices) };
}

async function snapshot(id: number) {
  const { version: _, associations, ...product } = await storedProduct(shop, id);
  return {
    ...product,
    values: associations.map(({ variantId, valueId }) => `${variantId} ${valueId}`).sort(),
  };
}

async function undo(editId: number) {
  const undone = await undoEdit(shop.db, editId, THE_SHOP);
  if (!undone.ok) throw new Error(undone.message.text);
  expect(await listSkips(shop.db, undone.value.id)).toEqual([]);
  return undone.value.id;
}

describe.each(['one', 'two'])('random saves, seed %s', (seed) => {
  it('are undone one by one through every earlier state, and redone by undoing the undos', async () => {
    const dice = seeded(seed);
    const { id } = await addProduct(shop, {
      name: `Hat ${seed}`,
      attributes: [{ name: 'Brand', values: ['Loom'] }],
      optionNames: ['Size'],
      variants: ['S', 'M', 'L'].map((size) => ({ options: [size], stock: 5 })),
    });
    const saves = [];
    for (let n = 0; n < SAVES; n++) {
      const before = await snapshot(id);
      await admin.submit(await admin.get(`/admin/products/${id}`), '#product', typing(dice, n));
      const after = await snapshot(id);
      if (JSON.stringify(before) !== JSON.stringify(after))
        saves.push({ before, after, editId: await lastEditId(shop) });
    }
    expect(saves.length).toBeGreaterThan(SAVES / 2);

    const undos = [];
    for (const { before, after, editId } of saves.reverse()) {
      undos.unshift({ after, undoId: await undo(editId) });
      expect(await snapshot(id)).toEqual(before);
    }
    for (const { after, undoId } of undos) {
      await undo(undoId);
      expect(await snapshot(id)).toEqual(after);
    }
  });
});
