import sql from 'sql-template-tag';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { PAYMENT_STAND_INS } from '../stand-ins/payment-providers.js';
import { queuedMail } from './mail.js';
import { openWithOwner, placeTestOrder, reload, staffNamed } from './orders.js';
import { addProduct } from './products.js';
import { useShop } from './shop.js';

/** An open shop with a stand-in for each of the four providers. */
export function useProviders() {
  const providers = Object.entries(PAYMENT_STAND_INS).map(([gateway, StandIn]) => ({
    gateway,
    provider: new StandIn(),
  }));
  beforeAll(() => Promise.all(providers.map(({ provider }) => provider.listen())));
  afterAll(() => Promise.all(providers.map(({ provider }) => provider.close())));
  const shop = useShop(() => Object.assign({}, ...providers.map(({ provider }) => provider.environment)));
  let made = 0;

  beforeAll(() => openWithOwner(shop));

  afterEach(async () => {
    for (const { provider } of providers) provider.recover();
    // Time passes for every order, so none is left to make calls during the next test.
    await shop.db.run(sql`DELETE FROM orders`);
    expect(providers.flatMap(({ provider }) => provider.violations)).toEqual([]);
  });

  async function subjects(to: string, { id }: { id: number }) {
    return (await queuedMail(shop, to))
      .map(({ subject }) => subject)
      .filter((subject) => subject.includes(`${id}`));
  }

  /** An order of 16.00 for the last hat, with its page open at the provider. */
  async function open({ gateway, provider }: (typeof providers)[number]) {
    const hat = await addProduct(shop, { name: `Hat ${++made}`, variants: [{ stock: 1 }] });
    const order = await placeTestOrder(shop, { lines: [hat], gateway });
    const { reference } = order;
    const comeBack = (from = reference) => shop.visitor().get(`/payments/${from}/return?status=paid`);
    return {
      ...{ hat, order, reference, comeBack },
      by: { orderId: order.id, actor: staffNamed('staff') },
      now: () => reload(shop, order),
      moved: () => provider.moved(reference),
      async pay() {
        provider.pay(reference);
        return comeBack();
      },
      /** Newest first, and each twice. */
      async webhooks() {
        const events = provider.webhooks.filter((event) => event.reference === reference).toReversed();
        const deliveries = [...events, ...events].map(({ body, headers }) =>
          fetch(`${shop.url}/webhooks/${gateway}`, { method: 'POST', headers, body }),
        );
        for (const { status } of await Promise.all(deliveries)) expect(status).toBe(200);
        await shop.runJobs();
        return events.length;
      },
    };
  }

  return { shop, providers, open, subjects };
}
