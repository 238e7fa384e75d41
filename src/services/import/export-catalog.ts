import type { Db } from '../../db/database.js';
import { CATALOG_LIMITS } from '../../domain/catalog/limits.js';
import type { CategoryPath } from '../../domain/catalog/names.js';
import { type OutlineEntry, outlineEntry } from '../../domain/catalog/outline.js';
import type {
  StoredTaxonomy,
  TaxonomyCategory,
  TaxonomyRow,
  TaxonomyRows,
} from '../../domain/catalog/taxonomy.js';
import type { Former } from '../../domain/filters/history.js';
import type { ProductRecord } from '../../domain/import/product-record.js';
import { picturePath } from '../../domain/pictures.js';
import { shopifyCsv } from '../../integrations/catalog-files/shopify/export.js';
import { groupBy } from '../../platform/group-by.js';
import { loadTaxonomy } from '../../repositories/catalog/taxonomy.js';
import { type ExportExtras, listExportExtras, measureCatalog } from '../../repositories/import/export.js';
import { loadProductsWithOrigins, type ProductWithOrigin } from '../../repositories/import/origins.js';
import type { Services } from '../services.js';

const PAGE = 200;

function namesDownTo(category: TaxonomyCategory | undefined): string[] {
  return category ? [...namesDownTo(category.parent), category.name] : [];
}

/** Variants keep their options when a filter or a value is renamed, so another shop needs the old names too. */
function formerNamesIn(formers: Former[]): (row: TaxonomyRow) => string[] | undefined {
  const bySuccessor = groupBy(formers, ({ successorId }) => successorId);
  return (row) => {
    const names = new Set(bySuccessor.get(row.id)?.flatMap(({ name }) => name ?? []));
    names.delete(row.name);
    return names.size > 0 ? [...names].slice(0, CATALOG_LIMITS.attributeValues) : undefined;
  };
}

function outlineOf({
  departments,
  categories,
  types,
  values,
  filterHistory,
}: StoredTaxonomy): OutlineEntry[] {
  const typeNames = formerNamesIn(filterHistory.formerTypes);
  const valueNames = formerNamesIn(filterHistory.formerValues);
  return [
    ...departments.map(({ name, slug, description, descriptionHtml }) => ({
      kind: 'department',
      name,
      slug,
      description,
      descriptionHtml: descriptionHtml || undefined,
    })),
    ...categories.map(({ name, slug, description, descriptionHtml, department, parent }) => ({
      kind: 'category',
      name,
      slug,
      description,
      descriptionHtml: descriptionHtml || undefined,
      department: department.name,
      parents: namesDownTo(parent),
    })),
    ...types
      .filter(({ field }) => field === null)
      .map((type) => ({
        ...type,
        kind: 'attribute',
        display: type.display ?? undefined,
        formerNames: typeNames(type),
      })),
    ...values
      // A shade comes after the colour that it is grouped under.
      .toSorted(
        (a, b) =>
          a.type.slug.localeCompare(b.type.slug) || Number(Boolean(a.group)) - Number(Boolean(b.group)),
      )
      .map(({ type, swatch, group, lowerBound, upperBound, ...row }) =>
        type.field === null
          ? {
              ...row,
              kind: 'value',
              attribute: type.name,
              swatch: swatch ?? undefined,
              group: group?.name,
              formerNames: valueNames(row),
            }
          : { ...row, kind: 'range', field: type.field, lower: lowerBound, upper: upperBound },
      ),
  ].flatMap((entry) => outlineEntry.safeParse(entry).data ?? []);
}

async function* records(db: Db, taxonomy: TaxonomyRows, baseUrl: string): AsyncGenerator<ProductRecord[]> {
  const paths = new Map<number, CategoryPath>(
    taxonomy.categories.map((category) => [
      category.id,
      { department: category.department.name, names: namesDownTo(category) },
    ]),
  );
  const ranks = new Map(taxonomy.categories.map(({ id }, rank) => [id, rank]));
  const typeNames = new Map(taxonomy.types.map(({ id, name }) => [id, name]));

  function toRecord(product: ProductWithOrigin, extras: ExportExtras): ProductRecord {
    const pictures = [
      ...extras.pictures.map((picture) => ({ ...picture, url: baseUrl + picturePath(picture) })),
      ...product.pictureSources.filter(({ url }) => !extras.fetchedUrls.includes(url)),
    ];
    return {
      ...product,
      key: undefined,
      categories: product.categoryIds
        .toSorted((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0))
        .flatMap((id) => paths.get(id) ?? []),
      attributes: product.associations
        .flatMap(({ variantId, typeId, name: value }) => {
          const name = typeNames.get(typeId);
          return variantId === null && name ? { name, values: [value] } : [];
        })
        .sort((a, b) => a.name.localeCompare(b.name)),
      variants: product.variants.map((variant) => ({
        ...variant,
        price: variant.price ?? undefined,
        pictureUrl: pictures.find(({ variantIds }) => variantIds.includes(variant.id))?.url,
      })),
      pictures,
      related: extras.relatedSlugs.map((slug) => ({ slug })),
    };
  }

  for (let afterId = 0; ; ) {
    const page = new Map((await listExportExtras(db, afterId, PAGE)).map((extras) => [extras.id, extras]));
    if (page.size === 0) return;
    afterId = Math.max(...page.keys());
    yield (await loadProductsWithOrigins(db, [...page.keys()])).flatMap((product) => {
      const extras = page.get(product.id);
      return extras ? toRecord(product, extras) : [];
    });
  }
}

/** Every product as Shopify-format CSV, a page at a time. No connection is held while the reader is slow. */
export async function exportCatalog({
  db,
  config,
  settings,
}: Pick<Services, 'db' | 'config' | 'settings'>): Promise<{
  productCount: number;
  csv: AsyncIterable<string>;
}> {
  const taxonomy = await loadTaxonomy(db);
  const size = await measureCatalog(db);
  const shape = {
    ...size,
    currencyDigits: settings.shop.digits,
    outline: outlineOf(taxonomy),
  };
  return { productCount: size.productCount, csv: shopifyCsv(shape, records(db, taxonomy, config.baseUrl)) };
}
