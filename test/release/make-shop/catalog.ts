import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Visitor } from '../../support/visitor.js';
import { MAIN_FORM, send, to } from '../forms.js';
import { jobsDone } from '../jobs.js';
import type { Release, RunningRelease } from './release.js';

const KEPT_DEMO_PRODUCTS = ['leading-lady-lipstick', 'proclamation-scroll'];

const PRODUCTS = `Handle,Title,Body (HTML),Vendor,Type,Tags,Published,Option1 Name,Option1 Value,Variant SKU,Variant Grams,Variant Inventory Tracker,Variant Inventory Qty,Variant Price,Variant Compare At Price
felt-hat,Felt hat,<p>A <em>soft</em> hat.</p>,Kalap & Társa,Sample hats,"felt, winter",true,Colour,Red,FELT-R,300,shopify,40,12990,14990
felt-hat,,,,,,,,Blue,FELT-B,300,shopify,4,13990,
felt-hat,,,,,,,,Green,FELT-G,300,shopify,0,13990,
straw-hat,Straw hat,<p>For the sun.</p>,Kalap & Társa,Sample hats,summer,true,Title,Default Title,STRAW,150,shopify,60,7490,
pin,Hat pin,<p>Őszi tű 🎩</p>,Tűgyár,Sample trimmings,,true,Title,Default Title,PIN,10,,,995,
veil,Veil,<p>Fine net.</p>,Tűgyár,Sample trimmings,,true,Title,Default Title,VEIL,20,shopify,0,2490,
plume,Plume,<p>The last one.</p>,Tűgyár,Sample trimmings,,true,Title,Default Title,PLUME,15,shopify,1,3490,
bonnet,Bonnet,<p>Not ready.</p>,Kalap & Társa,Sample hats,,false,Title,Default Title,BONNET,200,shopify,3,9990,
`;

export async function idOf({ db }: Pick<RunningRelease, 'db'>, table: string, slug: string) {
  const id = await db.value(`SELECT id FROM ${table} WHERE slug = $1`, [slug]);
  if (!id) throw new Error(`There is no ${slug} in ${table}`);
  return id;
}

/** The demo brings the test gateway, and orders in another currency. Most of its pictures would only add weight. */
export async function trimDemo({ db }: RunningRelease, owner: Visitor) {
  const ids = await db.rows('SELECT id FROM products WHERE slug <> ALL ($1)', [KEPT_DEMO_PRODUCTS]);
  const question = await send(owner, '/admin/products', '[name=operation]', {
    operation: 'delete',
    ids: ids.map(({ id }) => String(id)),
  });
  await send(owner, question, MAIN_FORM);
  await db.rows(`
    UPDATE released_pictures SET released_at = now() - interval '2 days';
    SELECT graphile_worker.add_job('sweep-pictures')`);
  await jobsDone(db);
}

export async function addProducts(release: Release, shop: RunningRelease, owner: Visitor) {
  await writeFile(path.join(release.cwd, 'products.csv'), PRODUCTS);
  await release.run(['import', 'products.csv']);
  const editor = async (slug: string) => `/admin/products/${await idOf(shop, 'products', slug)}`;
  const felt = await editor('felt-hat');
  const pictures = ['#c83232', '#3232c8'].map((colour) => ({ field: 'pictures', colour }));
  await send(owner, `${felt}/pictures`, to('/upload'), {}, pictures);
  await send(owner, `${felt}/pictures`, to('/pictures'), { 'picture.0.alt': 'The felt hat in red' });
  await send(owner, felt, MAIN_FORM, { featuredOnFront: 'on', featuredInDepartment: 'on' });
  await send(owner, `${felt}/related?q=pin`, to(`/related/${await idOf(shop, 'products', 'pin')}`));
  await send(owner, '/admin/products/new', MAIN_FORM, {
    name: 'Hat stand',
    namedCategory: 'Sample trimmings',
    externalUrl: 'https://example.com/hat-stand',
    externalLabel: 'Buy it from the maker',
    'variant.0.price': 24990,
  });

  await send(owner, await editor('pin'), MAIN_FORM, { slug: 'hat-pin' });
  const category = `/admin/categories/${await idOf(shop, 'categories', 'sample-trimmings')}`;
  await send(owner, category, MAIN_FORM, { slug: 'trimmings', description: 'Pins, veils and plumes.' });
  const department = `/admin/departments/${await idOf(shop, 'departments', 'catalogue')}`;
  await send(owner, department, MAIN_FORM, { name: 'Samples', slug: 'samples', description: 'Our own.' });
}

export async function addPages(shop: RunningRelease, owner: Visitor) {
  const page = { title: 'Hat care', slug: 'care', body: 'Brush a felt hat gently.', commentsEnabled: 'on' };
  await send(owner, '/admin/pages/new', MAIN_FORM, page);
  await send(owner, `/admin/pages/${await idOf(shop, 'pages', 'care')}`, MAIN_FORM, { slug: 'hat-care' });
  await send(owner, '/admin/search/synonyms/new', MAIN_FORM, { phrases: 'plume, feather' });
}
