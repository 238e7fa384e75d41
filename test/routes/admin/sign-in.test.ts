import { expect, it } from 'vitest';
import { signedInAdmin } from '../../support/admin.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();

it('opens the dashboard to an owner', async () => {
  const admin = await signedInAdmin(shop);
  const page = await admin.get('/admin');
  expect(page.$('h1').text()).toBe('Dashboard');
  expect(page.$('.side [aria-current]').text()).toBe('Dashboard');
  expect((await admin.get('/admin/nothing')).status).toBe(404);
});
