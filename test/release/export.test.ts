import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readBackup } from './backup.js';
import { fixturePath } from './fixture.js';
import { emptyShop } from './restored-shop.js';

/** Stands in for the old shop, from which an import fetches the pictures. */
async function servePictures() {
  const { pictures } = readBackup();
  const server = createServer((req, res) => res.end(pictures.get(path.basename(String(req.url)))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A fetched picture gets a new name, and an empty shop's dollars get decimals. */
function rowsOf(csv: string) {
  const plain = csv.replace(/http[^,"]+\.webp/g, 'a picture').replace(/(\d)\.00\b/g, '$1');
  return parse(plain, { bom: true, columns: true });
}

describe('the product export of release 1', () => {
  it('gives an empty shop the same catalogue, with its pictures', async () => {
    const shop = await emptyShop();
    onTestFinished(shop.remove);
    const released = await readFile(fixturePath('export.csv'), 'utf8');
    await writeFile(
      path.join(shop.cwd, 'old.csv'),
      released.replaceAll('https://shop.example.com', await servePictures()),
    );

    const variables = { IMPORT_FROM_PRIVATE_ADDRESSES: 'true' };
    expect(await shop.run(['import', 'old.csv', '--fetch-images'], { variables })).toMatchObject({ code: 0 });
    expect(await shop.run(['export', 'new.csv'])).toMatchObject({ code: 0 });
    expect(rowsOf(await readFile(path.join(shop.cwd, 'new.csv'), 'utf8'))).toMatchObject(rowsOf(released));
    expect(await shop.db.value('SELECT count(*) FROM pictures')).toBe(
      String(new Set(released.match(/[\w-]+\.webp/g)).size),
    );
  });
});
