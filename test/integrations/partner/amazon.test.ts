import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { amazonSearch } from '../../../src/integrations/partner/amazon.js';
import { amazonAccount } from '../../../src/integrations/partner/amazon-account.js';
import { AmazonStandIn } from '../../stand-ins/amazon.js';
import { FAULTS } from '../../stand-ins/stand-in.js';

const SEARCH = { keywords: 'hat box', tag: 'hats-21', marketplace: 'www.amazon.co.uk' };

let amazon: AmazonStandIn;

beforeEach(async () => {
  amazon = await new AmazonStandIn().listen();
  amazon.stock(1);
});

afterEach(async () => {
  await amazon.close();
  expect(amazon.violations).toEqual([]);
});

function search(changes = {}, timeoutMs = 30_000) {
  return amazonSearch(amazonAccount({ ...amazon.environment, ...changes }), { timeoutMs })(SEARCH);
}

describe('a search', () => {
  it.each(['2.1', '3.1'])(
    'with a credential of version %s gives the tagged link and what a card shows',
    async (version) => {
      expect((await search({ AMAZON_CREDENTIAL_VERSION: version })).items).toEqual([
        {
          title: 'Hat box 1',
          brand: 'Boxes & Co',
          url: 'https://www.amazon.co.uk/dp/B000000001?tag=hats-21',
          pictureUrl: `${amazon.url}/images/B000000001`,
          price: '$19.99',
        },
      ]);
    },
  );

  it('reads three pages on one token, slowly enough not to be throttled', async () => {
    amazon.stock(45);
    expect((await search()).items).toHaveLength(30);
    expect(amazon.requests).toHaveLength(4);
  });

  it('that finds nothing is no failure', async () => {
    amazon.stock(0);
    expect(await search()).toEqual({ items: [] });
  });

  it('leaves out what cannot be shown, and keeps the rest', async () => {
    amazon.items = [
      { itemInfo: null },
      { detailPageURL: 'javascript:alert(1)' },
      { offersV2: null, images: { primary: { large: { url: 'https://elsewhere.example/hat.jpg' } } } },
      { offersV2: { listings: [{ violatesMAP: true, price: { money: { displayAmount: '$1.00' } } }] } },
    ];
    expect((await search()).items).toMatchObject([
      { title: 'Hat box 3', price: null, pictureUrl: null },
      { title: 'Hat box 4', price: null },
    ]);
  });
});

describe('a search that fails', () => {
  it.each(FAULTS)('by %s reports a problem', async (fault) => {
    amazon.failNext(fault, 1);
    expect(await search({}, fault === 'timeout' ? 100 : undefined)).toEqual({
      problem: expect.stringMatching(/^Amazon: \w/),
    });
  });

  it("names a wrong secret, or Amazon's own reason", async () => {
    expect((await search({ AMAZON_CREDENTIAL_SECRET: 'wrong' })).problem).toContain(
      'secret was not accepted',
    );
    amazon.eligible = false;
    expect((await search()).problem).toContain('AssociateNotEligible');
  });
});
