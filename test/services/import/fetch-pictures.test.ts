import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { download } from '../../../src/integrations/pictures/download.js';
import { countFetches, failedFetches } from '../../../src/repositories/import/picture-fetches.js';
import { retryPictures } from '../../../src/services/import/fetch-pictures.js';
import { importText } from '../../support/imports.js';
import { plainPicture } from '../../support/pictures.js';
import { useShop, useShopPerTest } from '../../support/shop.js';

const requested: string[] = [];
let origin = '';
let isRepaired = false;
const server = createServer(async (req, res) => {
  requested.push(req.url ?? '');
  if (req.url === '/moved') res.writeHead(302, { Location: '/back' }).end();
  else if (req.url === '/loop') res.writeHead(302, { Location: '/loop' }).end();
  else if (req.url === '/slow') res.write('a');
  else if (req.url === '/large') res.write(Buffer.alloc(2000));
  else if (req.url === '/text') res.end('<html>');
  else if (req.url === '/front' && !isRepaired) res.writeHead(404).end();
  else res.end(await plainPicture(40, 30).png().toBuffer());
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
beforeEach(() => {
  requested.length = 0;
  isRepaired = false;
});
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

function file() {
  return `Handle,Title,Variant Price,Image Src,Image Alt Text,Variant Image
fez,Fez,5,${origin}/front,Front,${origin}/moved
fez,,,${origin}/moved,Back,
fez,,,${origin}/text,,`;
}

describe('pictures on a private address', () => {
  const shop = useShop();

  it('are never requested, by number or by name', async () => {
    await importText(
      shop,
      file().replace(`${origin}/text`, `${origin.replace('127.0.0.1', 'localhost')}/text`),
      { fetchPictures: true },
    );
    await shop.runJobs();
    expect((await failedFetches(shop.db, 10)).map(({ failure }) => failure)).toEqual(
      Array(3).fill(expect.stringContaining('private network')),
    );
    expect(requested).toEqual([]);
  });
});

describe('pictures on an allowed address', () => {
  const shop = useShopPerTest({ IMPORT_FROM_PRIVATE_ADDRESSES: 'true' });
  const gallery = () =>
    shop.db.rows(
      sql`SELECT alt, id IN (SELECT picture_id FROM variants) AS of_variant FROM pictures ORDER BY position`,
    );

  it('are left alone unless asked for', async () => {
    await importText(shop, file());
    await shop.runJobs();
    expect(requested).toEqual([]);
  });

  it('are fetched in the background, once each, and a listed failure takes its place when a retry works', async () => {
    await importText(shop, file(), { fetchPictures: true });
    await shop.runJobs();
    expect(await gallery()).toEqual([{ alt: 'Back', ofVariant: true }]);
    expect(await failedFetches(shop.db, 10)).toMatchObject([
      { failure: 'The server answered 404.' },
      { url: `${origin}/text` },
    ]);

    isRepaired = true;
    await retryPictures(shop.db);
    await shop.runJobs();
    await importText(shop, file(), { fetchPictures: true });
    await shop.runJobs();
    expect(await gallery()).toEqual([
      { alt: 'Front', ofVariant: false },
      { alt: 'Back', ofVariant: true },
    ]);
    expect(await countFetches(shop.db)).toEqual({ fetched: 2, failed: 1, waiting: 0 });
  });
});

describe('a download past a limit', () => {
  const rules = { allowsAddress: () => true, maxBytes: 1000, timeoutMs: 10_000, maxRedirects: 2 };

  it.each([
    ['/loop', rules, 'too-many-redirects', /redirects more than 2/],
    ['/large', rules, 'too-large', /larger than/],
    ['/slow', { ...rules, timeoutMs: 100 }, 'timed-out', /longer than/],
  ])('of %s is given up', async (path, limits, code, reason) => {
    expect(await download(origin + path, limits)).toEqual({
      ok: false,
      code,
      message: { text: expect.stringMatching(reason) },
    });
  });

  it('checks the address again at each redirect', async () => {
    let checks = 0;
    const result = await download(`${origin}/moved`, { ...rules, allowsAddress: () => ++checks === 1 });
    expect(result).toEqual({
      ok: false,
      code: 'private-address',
      message: { text: expect.stringContaining('private network') },
    });
  });
});
