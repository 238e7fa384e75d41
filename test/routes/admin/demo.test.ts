import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { installDemo } from '../../../src/services/demo/install.js';
import { addProductPicture } from '../../../src/services/pictures.js';
import { signedInAdmin } from '../../support/admin.js';
import { plainPicture } from '../../support/pictures.js';
import { useShop } from '../../support/shop.js';

describe.each([
  ['stays', {}, 200],
  ['goes too when the box is ticked', { editedToo: 'on' }, 410],
])('a demo product that the owner gave a picture', (outcome, choice, status) => {
  const shop = useShop();

  it(`${outcome}, while the rest of the demo is removed`, async () => {
    await installDemo(shop.services);
    const { id } = await shop.db.one<{ id: number }>(sql`SELECT id FROM products WHERE slug = 'city-bowler'`);
    await addProductPicture(shop.services, id, await plainPicture().png().toBuffer(), '');
    const admin = await signedInAdmin(shop);

    const question = await admin.get('/admin/demo');
    expect(question.text).toContain('deletes 62 demo products');
    expect(question.$('main li').text()).toBe('City Bowler');
    expect((await admin.get('/products/opera-cloak')).status).toBe(200);

    expect((await admin.submit(question, 'main form', choice)).text).toContain('Removed the demo.');
    expect((await admin.get('/products/opera-cloak')).status).toBe(410);
    expect((await admin.get('/products/city-bowler')).status).toBe(status);
    expect((await admin.get('/')).html).not.toContain('Limelight');
    expect((await admin.submit(question, 'main form', { _key: undefined })).text).toContain(
      'There is no demo in this shop.',
    );
  });
});
