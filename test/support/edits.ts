import sql from 'sql-template-tag';
import { findEditableProduct } from '../../src/repositories/catalog/stored-products.js';
import { found } from '../../src/web/rendering/http-error.js';
import type { Admin } from './admin.js';
import type { TestShop } from './shop.js';

export async function storedProduct({ db }: TestShop, id: number) {
  return found(await findEditableProduct(db, id));
}

export async function lastEditId({ db }: TestShop) {
  return (await db.one<{ id: number }>(sql`SELECT max(id) AS id FROM catalog_edits`)).id;
}

/** Presses Undo on an edit's page, and gives the page of the undo. */
export async function pressUndo(admin: Admin, editId: number) {
  return admin.submit(await admin.get(`/admin/edits/${editId}`), '#outcome form');
}

/** Uploads a file and confirms its preview. Gives the page of the result. */
export async function uploadAndImport(shop: TestShop, admin: Admin, text: string) {
  const path = '/admin/imports/upload';
  const sent = await admin.agent
    .post(path)
    .field('_csrf', admin.token)
    .attach('file', Buffer.from(text), 'hats.csv');
  const upload = await admin.follow(path, sent);
  await shop.runJobs();
  await admin.submit(await admin.get(upload.path), '[name=run]');
  await shop.runJobs();
  return admin.get(upload.path);
}
