import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { AuthorizeNetStandIn } from '../../stand-ins/authorize-net.js';
import { StripeStandIn } from '../../stand-ins/stripe.js';
import { signedInAdmin } from '../../support/admin.js';
import { useShop } from '../../support/shop.js';

describe('the payments screen', () => {
  const [stripe, authorizeNet] = [new StripeStandIn(), new AuthorizeNetStandIn()];
  beforeAll(async () => void (await Promise.all([stripe.listen(), authorizeNet.listen()])));
  afterAll(() => Promise.all([stripe.close(), authorizeNet.close()]));
  const shop = useShop(() => ({
    ...stripe.environment,
    ...authorizeNet.environment,
    AUTHORIZE_NET_CURRENCY: 'CAD',
    PAYPAL_CLIENT_SECRET: 'standin-half-set',
  }));

  it("gives each provider's state and webhook address, and no key", async () => {
    const { $, html } = await (await signedInAdmin(shop)).get('/admin/gateways');
    expect($('#stripe').text()).toMatch(/Sandbox.*Offered at checkout/s);
    expect($('#stripe').text()).toContain(`${shop.url}/webhooks/stripe`);
    expect($('#paypal').text()).toMatch(/Incomplete.*PAYPAL_CLIENT_ID is not set/s);
    expect($('#authorize-net').text()).toContain('does not take USD');
    expect($('#mastercard').text()).toMatch(/Not set up.*MASTERCARD_MERCHANT_ID/s);
    expect(html).not.toMatch(/standin/i);
  });

  it('tests a connection, and says why one fails', async () => {
    const admin = await signedInAdmin(shop);
    const page = await admin.get('/admin/gateways');
    expect((await admin.submit(page, '#stripe form')).text).toContain('Connected to Stripe (sandbox).');
    expect((await admin.submit(page, '#authorize-net form')).text).toContain(
      'the account takes USD, not CAD',
    );
    stripe.failNext('error');
    const again = await admin.get('/admin/gateways');
    expect((await admin.submit(again, '#stripe form')).text).toContain('Stripe: it answered with HTTP 500');
  });

  it('has no test for a provider that is not set up', async () => {
    const admin = await signedInAdmin(shop);
    expect((await admin.post('/admin/gateways/paypal/test', { _csrf: admin.token })).status).toBe(404);
  });
});
