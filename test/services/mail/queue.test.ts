import { describe, expect, it } from 'vitest';
import { allTasks } from '../../../src/jobs/index.js';
import { DAY, MINUTE } from '../../../src/platform/clock.js';
import { queueMail } from '../../../src/services/mail/queue.js';
import { signedInAdmin } from '../../support/admin.js';
import {
  queuedMail,
  sendMailAfter,
  startMailServer,
  useMailingShop,
  useMailServer,
} from '../../support/mail.js';
import { BUYER, openForOrders, placeTestOrder } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { type TestShop, useShop } from '../../support/shop.js';

const write = (shop: TestShop, to: string, more = {}) =>
  queueMail(shop.services, shop.db, { to, template: 'test', values: {}, ...more });

const retry = (shop: TestShop) => sendMailAfter(shop, MINUTE);

describe('a shop with a mail server', () => {
  const { smtp, shop } = useMailingShop({ BASE_URL: 'https://shop.example', MAIL_FROM: 'post@shop.example' });

  it('sends HTML and plain text, once', async () => {
    await write(shop, 'both@example.com');
    await shop.runJobs();
    await retry(shop);
    const [mail, ...others] = smtp().receivedBy('both@example.com');
    expect(others).toEqual([]);
    expect(mail?.headers.from).toBe('Haberdash <post@shop.example>');
    expect(mail?.html).toContain('href="https://shop.example/"');
    expect(mail?.plain).toContain('Visit the shop <https://shop.example/>');
  });

  it('sends nothing for a transaction that rolls back', async () => {
    const failing = shop.db.transaction(async (tx) => {
      await queueMail(shop.services, tx, { to: 'never@example.com', template: 'test', values: {} });
      throw new Error('undone');
    });
    await expect(failing).rejects.toThrow('undone');
    await shop.runJobs();
    expect(smtp().receivedBy('never@example.com')).toEqual([]);
  });

  it('keeps markup and line breaks in a value as text', async () => {
    await write(shop, 'text@example.com', {
      values: { shop: { name: 'A & <b>B</b>\r\nBcc: x@example.com' } },
    });
    await shop.runJobs();
    const [mail] = smtp().receivedBy('text@example.com');
    expect(mail?.subject).toBe('A test message from A & <b>B</b> Bcc: x@example.com');
    expect(mail?.to).toEqual(['text@example.com']);
    expect(mail?.html).not.toContain('<b>');
  });

  it('erases a private link from the outbox once it is sent', async () => {
    await write(shop, 'secret@example.com', { secret: true });
    await shop.runJobs();
    expect(await queuedMail(shop, 'secret@example.com')).toMatchObject([
      { status: 'sent', html: '', plain: '' },
    ]);
  });

  it.each([
    ['is busy', 451],
    ['wants a password', 530],
  ])('tries again when the server %s', async (_why, code) => {
    smtp().answer = code;
    await write(shop, `${code}@example.com`);
    await shop.runJobs();
    expect(await queuedMail(shop)).toMatchObject([{ status: 'waiting', attempts: 1 }]);
    smtp().answer = undefined;
    await retry(shop);
    expect(smtp().receivedBy(`${code}@example.com`)).toHaveLength(1);
  });

  it('stops at a refused recipient, until the owner sends it again', async () => {
    smtp().answer = 550;
    await write(shop, 'refused@example.com');
    await shop.runJobs();
    smtp().answer = undefined;
    const admin = await signedInAdmin(shop);
    const list = await admin.get('/admin/outbox?status=refused');
    const page = await admin.get(String(list.$('tbody a').attr('href')));
    expect(page.text).toContain('550 Not taken');
    await admin.submit(page, 'form[action$="/send"]');
    await shop.runJobs();
    expect(smtp().receivedBy('refused@example.com')).toHaveLength(1);
  });

  it('does not send a message that the owner has stopped', async () => {
    await write(shop, 'stopped@example.com');
    const [mail] = await queuedMail(shop, 'stopped@example.com');
    const admin = await signedInAdmin(shop);
    await admin.submit(await admin.get(`/admin/outbox/${mail?.id}`), 'form[action$="/keep"]');
    await shop.runJobs();
    expect(smtp().receivedBy('stopped@example.com')).toEqual([]);
  });

  it('prunes old messages, but none that is waiting', async () => {
    await write(shop, 'old@example.com');
    await shop.runJobs();
    await write(shop, 'old@example.com');
    shop.clock.advance(365 * DAY);
    const prune = allTasks(shop.services).find(({ name }) => name === 'prune-outbox');
    await prune?.run({}, { number: 1, isLast: false });
    expect(await queuedMail(shop, 'old@example.com')).toMatchObject([{ status: 'waiting' }]);
  });
});

describe('a mail server that is down for a long time', () => {
  const smtp = useMailServer();
  const shop = useShop(() => ({ SMTP_URL: smtp().url }));

  it('loses nothing, and the admin says what is wrong', async () => {
    await smtp().stop();
    await write(shop, 'patient@example.com');
    for (let attempt = 0; attempt < 10; attempt++) await retry(shop);
    expect(await queuedMail(shop)).toMatchObject([{ status: 'waiting', attempts: 10 }]);
    expect((await (await signedInAdmin(shop)).get('/admin/outbox')).text).toMatch(
      /not taking mail.*ECONNREFUSED/,
    );

    const revived = await startMailServer(Number(new URL(smtp().url).port));
    await retry(shop);
    await revived.stop();
    expect(revived.receivedBy('patient@example.com')).toHaveLength(1);
  });
});

describe('a shop without a mail server', () => {
  const shop = useShop();

  it('keeps messages for the admin to read, and says so', async () => {
    const admin = await signedInAdmin(shop);
    const list = await admin.submit(await admin.get('/admin/outbox'), 'form[action$="/test"]');
    expect(list.text).toContain('No mail server is set');
    const page = await admin.get(String(list.$('tbody a').attr('href')));
    expect(page.text).toContain('Your shop can send mail');
    expect(page.$('iframe').attr('sandbox')).not.toMatch(/scripts|same-origin/);
  });

  it('promises nobody any mail', async () => {
    await openForOrders(shop);
    const { slug, variantId } = await addProduct(shop, { name: 'Last hat', variants: [{ stock: 1 }] });
    const { id, token } = await placeTestOrder(shop, { lines: [{ variantId }] });
    await shop.runJobs();
    const [visitor, admin] = [shop.visitor(), await signedInAdmin(shop)];
    const pages = [
      await visitor.get(`/orders/${token}`),
      await visitor.get('/account/forgot-password'),
      await visitor.get('/account/check-mail'),
      await visitor.post(`/products/${slug}/alert`, {
        variant: String(variantId),
        name: 'Ada',
        email: BUYER,
      }),
      await admin.get(`/admin/orders/${id}/cancel`),
      await admin.get(`/admin/orders/${id}`),
    ];
    for (const { text } of pages)
      expect(text).not.toMatch(
        /We (are sending|have sent|will send|will write)|gets? (a mail|one message)|Mailed/,
      );
    expect(pages.at(-1)?.$('#history').text()).toContain('Kept, not sent');
  });
});
