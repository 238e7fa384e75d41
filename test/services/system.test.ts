import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import type { Result } from '../../src/platform/result.js';
import { failure, success } from '../../src/platform/result.js';
import { authenticate } from '../../src/services/customers/passwords.js';
import { checkStaffPassword } from '../../src/services/staff/sign-in.js';
import { createThrottle, limitGuesses } from '../../src/services/system/throttle.js';
import { addStaff } from '../support/admin.js';
import { addCustomer, PASSWORD } from '../support/customers.js';
import { openForOrders, reachReview } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();

describe('a crowd on one network address', () => {
  it('can all sign in, even to one account at once', async () => {
    const { email } = await addCustomer(shop);
    const guess = { email, password: PASSWORD, network: 'office' };
    const results = await Promise.all(
      Array.from({ length: 220 }, () => authenticate(shop.services, guess, undefined)),
    );
    expect(results.filter(({ ok }) => !ok)).toEqual([]);
  });

  it('can all sign in to the admin', async () => {
    const staff = await addStaff(shop);
    const results = await Promise.all(
      Array.from({ length: 120 }, () => checkStaffPassword(shop.services, { ...staff, ip: 'office' })),
    );
    expect(results.filter(({ ok }) => !ok)).toEqual([]);
  });

  it('can all use a valid discount code, until too many unknown ones have been tried', async () => {
    await openForOrders(shop);
    await shop.db.run(sql`INSERT INTO discounts (code, kind, value) VALUES ('CROWD', 'amount', 100)`);
    const visitor = shop.visitor();
    await visitor.post(`/cart/add/${(await addProduct(shop, { name: 'Fez' })).slug}`);
    const _csrf = String((await reachReview(visitor)).$('[name=_csrf]').val());
    async function statuses(code: string, times: number) {
      const post = () => visitor.agent.post('/checkout/discount').type('form').send({ _csrf, code });
      return new Set((await Promise.all(Array.from({ length: times }, post))).map(({ status }) => status));
    }
    expect(await statuses('CROWD', 70)).toEqual(new Set([303]));
    await statuses('GUESS', 60);
    expect((await visitor.post('/checkout/discount', { _csrf, code: 'CROWD' })).text).toContain(
      'Too many attempts',
    );
  });
});

describe('guesses that are sent all at once', () => {
  it('get no more answers than the limit, and a right one behind them gets none', async () => {
    const throttle = createThrottle(shop.db, { name: 'guesses', attempts: 5, perSeconds: 60 });
    const guess = (check: () => Promise<Result>) => limitGuesses([[throttle, 'somebody']], check);
    const wrong = Promise.all(
      Array.from({ length: 20 }, () => guess(async () => failure('wrong', 'Wrong.'))),
    );
    const right = await guess(() => wrong.then(() => success()));
    expect((await wrong).filter((result) => !result.ok && result.code === 'wrong')).toHaveLength(5);
    expect(right).toMatchObject({ code: 'throttled' });
  });
});
