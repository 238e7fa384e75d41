import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { z } from 'zod';
import { type Reply, StandIn } from './stand-in.js';

const CREDENTIAL = { client_id: 'standin-credential', client_secret: 'standin-amazon-secret' };

/** The limits are those of the request model in Amazon's own SDK. */
const searchRequest = z.strictObject({
  keywords: z.string().regex(/\S/).max(1000),
  partnerTag: z.string().regex(/\S/).max(64),
  itemCount: z.int().min(1).max(100),
  itemPage: z.int().min(1).max(10),
  resources: z.array(z.string().regex(/^(images|itemInfo|offersV2)\./)).max(100),
});

/** The Creators API's token and search calls, allowing each token one search a second. */
export class AmazonStandIn extends StandIn {
  private readonly lastSearchAt = new Map<string, number>();
  /** What any search finds. An entry's fields replace those of an ordinary item. */
  items: object[] = [];
  eligible = true;

  get environment() {
    return {
      AMAZON_CREDENTIAL_ID: CREDENTIAL.client_id,
      AMAZON_CREDENTIAL_SECRET: CREDENTIAL.client_secret,
      AMAZON_CREDENTIAL_VERSION: '3.1',
      AMAZON_API_URL: this.url,
    };
  }

  constructor() {
    super();
    this.app.post(
      '/auth/o2/token',
      this.api(({ body }) => this.grant(JSON.parse(body), 'creatorsapi::default', '')),
    );
    this.app.post(
      '/oauth2/token',
      this.api(({ body }) =>
        this.grant(Object.fromEntries(new URLSearchParams(body)), 'creatorsapi/default', ', Version 2.1'),
      ),
    );
    this.app.post(
      '/catalog/v1/searchItems',
      this.api((request) => this.search(request)),
    );
    this.app.get('/images/:name', (_, response) => {
      response
        .type('svg')
        .send(
          '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4"><circle cx="2" cy="2" r="1"/></svg>',
        );
    });
  }

  stock(count: number) {
    this.items = Array.from({ length: count }, () => ({}));
  }

  private grant(sent: Record<string, string>, scope: string, suffix: string): Reply {
    const expected = Object.entries({ ...CREDENTIAL, scope, grant_type: 'client_credentials' });
    if (expected.some(([name, value]) => sent[name] !== value))
      return { status: 400, body: { error: 'invalid_client' } };
    const token = randomUUID();
    this.lastSearchAt.set(`Bearer ${token}${suffix}`, 0);
    return { status: 200, body: { access_token: token, token_type: 'bearer', expires_in: 3600 } };
  }

  private search(request: Request): Reply {
    const authorization = request.get('authorization') ?? '';
    const last = this.lastSearchAt.get(authorization);
    if (last === undefined) return { status: 401, body: { message: 'The token is not valid.' } };
    if (Date.now() - last < 1000) return { status: 429, body: { message: 'Too many requests.' } };
    this.lastSearchAt.set(authorization, Date.now());
    if (!this.eligible)
      return { status: 403, body: { message: 'Too few sales.', reason: 'AssociateNotEligible' } };

    const { itemPage, itemCount, partnerTag } = searchRequest.parse(JSON.parse(request.body));
    const items = this.items
      .map((changes, index) => ({
        ...this.item(index + 1, request.get('x-marketplace'), partnerTag),
        ...changes,
      }))
      .slice((itemPage - 1) * itemCount, itemPage * itemCount);
    if (items.length === 0) return { status: 404, body: { message: 'No results found.' } };
    return { status: 200, body: { searchResult: { items, totalResultCount: this.items.length } } };
  }

  private item(number: number, marketplace: string | undefined, tag: string) {
    const asin = `B${String(number).padStart(9, '0')}`;
    return {
      asin,
      detailPageURL: `https://${marketplace}/dp/${asin}?tag=${tag}`,
      images: { primary: { large: { url: `${this.url}/images/${asin}`, width: 500, height: 500 } } },
      itemInfo: {
        title: { displayValue: `Hat box ${number}` },
        byLineInfo: { brand: { displayValue: 'Boxes & Co' } },
      },
      offersV2: {
        listings: [{ price: { money: { amount: 19.99, currency: 'USD', displayAmount: '$19.99' } } }],
      },
    };
  }
}
