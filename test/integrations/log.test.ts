import nodemailer from 'nodemailer';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createLog } from '../../src/integrations/log.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { useMailServer } from '../support/mail.js';

const environment = {
  STRIPE_SECRET_KEY: 'sk_test_made_up',
  SMTP_URL: 'smtps://shop:open%20sesame@mail.example',
};

async function logged(fail: () => unknown) {
  let line = '';
  const log = createLog({ logLevel: 'error', environment }, { write: (text) => (line += text) });
  try {
    await fail();
  } catch (err) {
    log.error({ err }, 'failed');
  }
  return { line, err: JSON.parse(line).err };
}

const smtp = useMailServer();
let database: TestDatabase;
beforeAll(async () => {
  database = await createTestDatabase({ migrated: false });
});
afterAll(() => database.drop());

describe('an error from PostgreSQL', () => {
  it.each([
    ['22P02', sql`SELECT ${'12 Thimble Lane'}::int`],
    ['42601', sql`SELECT to_tsquery(${'12 Thimble Lane'})`],
  ])('%s keeps its code and loses the value that it quotes', async (code, query) => {
    const { line, err } = await logged(() => database.db.run(query));
    expect(line).not.toContain('Thimble');
    expect(err.code).toBe(code);
  });

  it('names a broken constraint, but not the row', async () => {
    await database.db.run(sql`CREATE TABLE streets (name text CONSTRAINT short CHECK (length(name) < 3))`);
    const { line, err } = await logged(() => database.db.run(sql`INSERT INTO streets VALUES (${'Thimble'})`));
    expect(line).not.toContain('Thimble');
    expect(err.message).toContain('"short"');
  });
});

describe('other errors', () => {
  it('from a mail server keep only the reply code', async () => {
    smtp().answer = 550;
    const mail = { from: 'shop@example.com', to: 'buyer@example.com', text: 'Hello' };
    const { err } = await logged(() => nodemailer.createTransport(smtp().url).sendMail(mail));
    expect(err.message).toBe('The mail server answered 550');
  });

  it('from a parser lose the text that it could not read', async () => {
    expect((await logged(() => JSON.parse('{"street": Thimble}'))).line).not.toContain('Thimble');
  });

  it('lose secrets, e-mail addresses and all of a link but its host, in their causes too', async () => {
    const cause = new Error('sk_test_made_up or open sesame\n    at <buyer@example.com>');
    const { line, err } = await logged(() =>
      Promise.reject(new Error('No answer from https://me:pw@pay.example/o/123?token=abc', { cause })),
    );
    expect(err.message).toBe('No answer from https://pay.example');
    expect(line).not.toMatch(/sk_test|sesame|buyer|token=/);
    expect(err.stack[0]).toContain('log.test.ts');
  });
});
