import { beforeAll, describe, expect, it } from 'vitest';
import { shopSettings } from '../../src/domain/settings/shop.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { importRecords } from '../../src/services/import/import-records.js';
import { renderMail } from '../../src/services/mail/render.js';
import { signedInAdmin } from '../support/admin.js';
import { useShop } from '../support/shop.js';

describe('a shop that takes its catalogue and then turns French', () => {
  const shop = useShop();

  beforeAll(async () => {
    await saveSettings(shop.db, shopSettings, { currency: 'EUR', name: 'Mercerie' });
    await importRecords(
      shop.db,
      {
        outline: [
          { kind: 'range', field: 'price', upper: 2500, name: 'Under €25', slug: 'low' },
          { kind: 'range', field: 'price', lower: 2500, name: 'Luxe', slug: 'high' },
        ],
        products: [
          { name: 'Béret', variants: [{ price: 1250 }] },
          { name: 'Canotier', variants: [{ price: 9000 }] },
        ],
      },
      { shop: { currency: 'EUR', digits: 2, locale: 'en-US' } },
    );
    await saveSettings(shop.db, shopSettings, { locale: 'fr-FR' });
    await shop.services.revisions.refresh();
  });

  it('writes words, plurals and prices in French', async () => {
    const { text } = await shop.visitor().get('/products');
    expect(text).toContain('2 produits');
    expect(text).toContain('12,50 €');
  });

  it('words its own ranges afresh, and keeps the owner’s names', async () => {
    const { $ } = await shop.visitor().get('/products/filter/price/low');
    expect($('[data-facet="price/low"] span').text()).toBe('Moins de 25\u00a0€');
    expect($('[data-facet="price/high"] span').text()).toBe('Luxe');
    expect($('title').text()).toContain('Tous les produits\u00a0: Moins de 25\u00a0€');
  });

  it('names the catch-all category in French', async () => {
    const { shop: settings, locale: words } = shop.services.settings;
    const products = [{ name: 'Bob', variants: [{ price: 900 }] }];
    const added = await importRecords(shop.db, { products }, { shop: settings, words, dryRun: true });
    expect(added.categories.map(({ name }) => name)).toEqual(['Autres']);
  });

  it('writes mail in French', () => {
    expect(renderMail(shop.services, 'test', {}).subject).toBe('Un message test de Mercerie');
  });

  it('words a field’s error in French for a shopper, and in English for staff', async () => {
    const visitor = shop.visitor();
    const storefront = await visitor.submit(await visitor.get('/account/register'), 'main form');
    expect(storefront.text).toContain('Remplissez ce champ.');
    const staff = await signedInAdmin(shop);
    const admin = await staff.submit(await staff.get('/admin/settings'), '#field-name', { name: '' });
    expect(admin.text).toContain('Fill in this field.');
  });
});
