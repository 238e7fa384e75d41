import { mkdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createServices } from '../../../src/services/create-services.js';
import { sendNextBatch, startCampaign } from '../../../src/services/promotions.js';
import { signedInAdmin } from '../../support/admin.js';
import { addCustomer, signIn } from '../../support/customers.js';
import { linkIn, queuedMail } from '../../support/mail.js';
import { openForOrders, placeTestOrder } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { makeScratchFolder } from '../../support/scratch-folder.js';
import { useShop } from '../../support/shop.js';

describe('a theme with a typo in the layout of all its mail', () => {
  let theme: string;

  beforeAll(async () => {
    theme = await makeScratchFolder();
    await mkdir(path.join(theme, 'views/mail'), { recursive: true });
    await writeFile(path.join(theme, 'views/mail/layout.njk'), '{{ mony(1) }}');
    return () => rm(theme, { recursive: true });
  });
  const shop = useShop(() => ({ THEME_DIR: theme, LOG_LEVEL: 'silent' }));

  it('lets a shopper register and choose a new password, by the standard templates', async () => {
    const [visitor, email] = [shop.visitor(), 'new@example.com'];
    await visitor.submit(await visitor.get('/account/register'), 'main form', {
      email,
      name: 'Ada',
      password: 'the first password',
    });
    await visitor.submit(await visitor.get('/account/forgot-password'), '#forgot-password', { email });
    await shop.runJobs();
    const link = linkIn((await queuedMail(shop, email)).at(-1), '/account/reset-password');
    await visitor.submit(await visitor.get(link), 'main form', { password: 'the second password' });
    expect((await signIn(shop.visitor(), email, 'the second password')).path).toBe('/account');
    expect((await (await signedInAdmin(shop)).get('/admin')).text).toMatch(
      /standard template was used.*mony/s,
    );
  });

  it('refuses to start a campaign, and holds up one that has begun until it is put right', async () => {
    await openForOrders(shop);
    await addProduct(shop, { name: 'Hatpin' });
    const { id: customerId, email } = await addCustomer(shop, { marketingOptIn: true });
    await placeTestOrder(shop, { lines: [await addProduct(shop, { name: 'Fez' })], email, customerId });
    const admin = await signedInAdmin(shop);
    const draft = await admin.submit(await admin.get('/admin/campaigns/new'), 'main form', {
      subject: 'Hats',
    });
    await admin.submit(await admin.submit(draft, '[role=search]', { q: 'fez' }), '#matches form');
    const refused = await admin.submit(await admin.get(`${draft.path}/send`), 'main form');
    expect(refused.text).toMatch(/Nothing was sent.*cannot be written.*mony/s);

    const mended = await createServices({
      ...shop.services,
      config: { ...shop.services.config, themeDir: undefined },
    });
    onTestFinished(() => mended.close());
    const id = Number(draft.path.split('/').at(-1));
    await startCampaign(mended, id);
    await shop.runJobs();
    expect((await admin.get('/admin')).text).toMatch(/Hats is held up.*mony/s);
    await sendNextBatch(mended, id);
    expect((await admin.get(draft.path)).$('#progress').text()).toMatch(/Not sent.*Kept, not sent\s+1/s);
    expect((await admin.get('/admin')).text).not.toContain('is held up');
  });
});
