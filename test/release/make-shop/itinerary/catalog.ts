import { MAIN_FORM, to } from '../../forms.js';
import type { Recorder } from '../recorder.js';

const BULK_OPERATIONS =
  `unpublish publish feature-front unfeature-front feature-department unfeature-department
  add-category remove-category move-category`.split(/\s+/);

export async function editProducts({ as }: Recorder) {
  const owner = as('owner');
  for (const query of ['q=bonnet', 'status=draft', 'in=/categories/trimmings', 'value=65']) {
    await owner.seek(`/admin/products?${query}`, 'Bonnet', 'Veil');
  }
  await owner.send('/admin/products/new?category=20', '#product', {
    ...{ name: 'Cap', slug: 'flat-cap', summary: 'Flat.', description: 'A tweed cap.', tags: 'tweed, flat' },
    ...{ featuredOnFront: 'on', featuredInDepartment: 'on', namedCategory: 'Samples > Caps' },
    ...{ 'variant.0.sku': 'CAP', 'variant.0.price': 5000, 'variant.0.salePrice': 4500 },
    ...{
      'variant.0.weight': 120,
      'variant.0.stock': 7,
      'attribute.1.name': 'Material',
      'attribute.1.values': 'Tweed',
    },
  });
  await owner.press('#product', { 'option.0.name': 'Size', 'option.0.added': 'S, M' });
  await owner.press('#product', { 'every.0.price': 5200, 'every.0.weight': 130, 'every.0.stock': 9 });
  await owner.press('#product', {
    'variant.0.remove': 'on',
    'variant.1.option0': 'L',
    reviewsEnabled: undefined,
  });
  await owner.send('/admin/products/70', '#product', {
    externalUrl: 'https://example.com/stand',
    externalLabel: 'Go',
  });
  const picture = { field: 'pictures', colour: '#32c8c8' };
  await owner.send('/admin/products/64/pictures', '#upload', {}, [picture]);
  await owner.press('#gallery', {
    'picture.0.remove': 'on',
    'picture.1.place': 3,
    'picture.2.alt': 'In teal',
  });
  await owner.send('/admin/products/64', '#product', { 'variant.2.stock': 5, 'variant.2.place': 1 });
  await owner.send('/admin/products/64/related?q=straw', to('/related/65'));
  await owner.press(to('/related/66/remove'));

  for (const operation of BULK_OPERATIONS) {
    await owner.send('/admin/products', '#bulk', { operation, ids: [66, 67], category: '/categories/hats' });
  }
  await owner.send('/admin/products?status=draft', '#bulk', { operation: 'delete', scope: 'all' });
  await owner.press(MAIN_FORM);
  await owner.send('/admin/products/70/delete', MAIN_FORM);
}

export async function editSectionsAndFilters({ as }: Recorder) {
  const owner = as('owner');
  await owner.open('/admin/categories');
  await owner.seek('/admin/departments?q=trim', 'Sample trimmings', 'Footwear');
  await owner.send('/admin/departments/new', MAIN_FORM, {
    name: 'Gloves',
    slug: 'hands',
    description: 'Warm.',
  });
  await owner.send('/admin/departments/6', MAIN_FORM, { name: 'Mittens' });
  await owner.press('[action$="/departments/6/move"] [value=up]');
  await owner.send('/admin/departments/6/delete', MAIN_FORM);
  await owner.send('/admin/categories/new?parent=/categories/hats', MAIN_FORM, {
    name: 'Fezzes',
    description: 'Red.',
  });
  await owner.send('/admin/categories/9', MAIN_FORM, { slug: 'shoes', parent: '/departments/samples' });
  await owner.press('[action$="/categories/3/move"] [value=down]');
  await owner.send('/admin/categories/9/delete', MAIN_FORM);

  await owner.send('/admin/attributes/new', MAIN_FORM, { name: 'Season', slug: 'time-of-year' });
  await owner.send('/admin/attributes/9/edit', MAIN_FORM, { name: 'Fabric', filterable: undefined });
  await owner.send('/admin/attributes', '[action$="/attributes/9/move"] [value=up]');
  await owner.send('/admin/attributes/6', '[action$="/values/21/move"] [value=up]');
  await owner.press(to('/sort'));
  await owner.send('/admin/attributes/1', '#add-value', {
    name: 'Dear',
    slug: 'dear',
    lowerBound: 9000,
    upperBound: 20000,
  });
  await owner.send('/admin/attributes/values/21', MAIN_FORM, { name: 'Scarlet', slug: 'scarlet' });
  await owner.send('/admin/attributes/values/16/delete', MAIN_FORM);
  await owner.send('/admin/attributes/1/ranges', MAIN_FORM);
  await owner.send('/admin/attributes/9/delete', MAIN_FORM);
}

export async function importProducts({ as, sql }: Recorder) {
  const owner = as('owner');
  const csv = 'Name;Cost;Mass;Picture\nCord;1.200;2;<origin>/images/none.webp\nOdd one;lots;1;\n';
  await owner.open('/admin/imports/export');
  await owner.send('/admin/imports', to('/upload'), {}, [{ field: 'file', csv }]);
  const columns = { 'column-0': 'name', 'column-1': 'price', 'column-2': 'weight' };
  await owner.send('/admin/imports/2', '#reading', {
    ...columns,
    encoding: 'utf-8',
    decimal: 'comma',
    weightUnit: 'kg',
  });
  await owner.open('/admin/imports/2/set-aside');
  await owner.send('/admin/imports/2', to('/confirm'));
  await owner.send('/admin/imports', to('/pictures/fetch'));
  await owner.press(to('/pictures/retry'));
  await sql("UPDATE imports SET status = 'checking' WHERE id = 2");
  await owner.open('/admin/imports/2');
  await owner.fail(to('/stop'));
  await owner.press(to('/discard'));
}
