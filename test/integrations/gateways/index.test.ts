import { describe, expect, it } from 'vitest';
import { configuredGateways } from '../../../src/integrations/gateways/index.js';

const STRIPE = { STRIPE_SECRET_KEY: 'sk_live_abc', STRIPE_WEBHOOK_SECRET: 'whsec_abc' };

describe('a shop without keys', () => {
  it('has no gateway, and lists what each provider needs', () => {
    const { gateways, providers } = configuredGateways({});
    expect(gateways).toEqual([]);
    expect(providers.map(({ state }) => state)).toEqual(['unset', 'unset', 'unset', 'unset']);
    expect(providers[0].variables).toEqual(Object.keys(STRIPE));
  });
});

describe('a provider that is half set', () => {
  it('is not offered, and leaves the others working', () => {
    const { gateways, providers } = configuredGateways({
      ...STRIPE,
      PAYPAL_CLIENT_ID: 'id',
      PAYPAL_MODE: 'test',
    });
    expect(gateways).toMatchObject([
      { id: 'stripe', mode: 'live', origins: { form: ['https://checkout.stripe.com'] } },
    ]);
    expect(providers[1].problems).toEqual([
      'PAYPAL_CLIENT_SECRET is not set',
      'PAYPAL_WEBHOOK_ID is not set',
      'PAYPAL_MODE must be sandbox or live',
    ]);
  });
});

describe('a faulty setting', () => {
  it.each([
    ['STRIPE_SECRET_KEY', 'pk_live_published'],
    ['STRIPE_SECRET_KEY', 'sk_live_two\nlines'],
    ['STRIPE_API_URL', 'http://api.example'],
    ['STRIPE_API_URL', 'not an address'],
  ])('in %s is named without its value, %j', (name, value) => {
    const [stripe] = configuredGateways({ ...STRIPE, [name]: value }).providers;
    expect(stripe.problems).toEqual([expect.stringContaining(`${name} must`)]);
    expect(stripe.problems[0]).not.toContain(value);
  });
});

describe('a gateway that is ready', () => {
  it('shows no key when it is logged', () => {
    expect(JSON.stringify(configuredGateways(STRIPE))).not.toContain('_abc');
  });
});
