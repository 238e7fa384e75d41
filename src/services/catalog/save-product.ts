import type { Database, Db } from '../../db/database.js';
import {
  type AttributeRecord,
  type CategoryPath,
  RECORD_LIMITS,
} from '../../domain/catalog/product-record.js';
import { Taxonomy, type Term } from '../../domain/catalog/taxonomy.js';
import { editVariants, type VariantEdits, type VariantSet } from '../../domain/catalog/variant-edits.js';
import { cleanHtml, htmlToText, summarize } from '../../integrations/rich-text.js';
import { failure, type Result, success } from '../../platform/result.js';
import { type ValueLink, writeProducts } from '../../repositories/catalog/product-writes.js';
import {
  arrangeVariants,
  type EditableProduct,
  findEditableProduct,
  lockProducts,
  lockVariantsOf,
  setProductSlug,
} from '../../repositories/catalog/products.js';
import { deleteRows } from '../../repositories/catalog/rows.js';
import type { ProductFields } from '../../repositories/catalog/stored-products.js';
import { assignIds, insertTerms, loadTerms } from '../../repositories/catalog/taxonomy.js';
import { type FilterLinks, planFilterLinks } from './associations.js';
import { chooseSlug, editCatalog } from './editing.js';

export interface ProductEdit {
  /** An empty slug is made from the name, and an empty summary from the description. */
  details: Omit<ProductFields, 'descriptionText' | 'optionNames'> & { slug: string };
  categoryIds: number[];
  /** Found by name, or created. */
  namedCategory: CategoryPath | null;
  attributes: AttributeRecord[];
  variants: VariantEdits;
}

type Before = Pick<EditableProduct, 'id' | 'optionNames' | 'variants' | 'associations' | 'categoryIds'>;

interface Plan extends VariantSet {
  product: ProductFields & { id: number; slug: string };
  categories: Term[];
  links: FilterLinks;
}

const NOTHING_YET: Before = { id: 0, optionNames: [], variants: [], associations: [], categoryIds: [] };

function missingFrom<Item>(others: Item[], items: Item[]): Item[] {
  const known = new Set(others.map(String));
  return [...new Map(items.map((item) => [String(item), item])).values()].filter(
    (item) => !known.has(String(item)),
  );
}

async function store(tx: Db, before: Before, { product, variants, categories, links }: Plan): Promise<void> {
  const productId = product.id;
  const storedIds = new Set(before.variants.map(({ id }) => id));
  const variantRows = variants.map((variant, position) => ({
    ...variant,
    productId,
    position,
    stockGiven: true,
  }));
  const categoryIds = categories.map(({ id }) => id);
  const wanted = links.wanted.map(({ variantId, value }): ValueLink => [productId, variantId, value.id]);
  const replaced = links.replaced.map(({ variantId, valueId }): ValueLink => [productId, variantId, valueId]);
  const isNew = before === NOTHING_YET;

  await deleteRows(
    tx,
    'variants',
    missingFrom(
      variants.map(({ id }) => id),
      [...storedIds],
    ),
  );
  await writeProducts(tx, {
    newProducts: isNew ? [product] : [],
    changedProducts: isNew ? [] : [product],
    editedIds: isNew ? [] : [productId],
    newVariants: variantRows.filter(({ id }) => !storedIds.has(id)),
    changedVariants: variantRows.filter(({ id }) => storedIds.has(id)),
    newCategoryLinks: missingFrom(before.categoryIds, categoryIds).map((id) => [productId, id]),
    staleCategoryLinks: missingFrom(categoryIds, before.categoryIds).map((id) => [productId, id]),
    newValueLinks: missingFrom(replaced, wanted),
    staleValueLinks: missingFrom(wanted, replaced),
    origins: [],
  });
  await arrangeVariants(tx, variants);
  await setProductSlug(tx, productId, product.slug);
}

async function apply(tx: Db, before: Before, edit: ProductEdit): Promise<Result<number>> {
  const { details, attributes } = edit;
  const terms = await loadTerms(tx);
  const taxonomy = new Taxonomy(terms);
  const categories: Term[] = terms.categories.filter(({ id }) => edit.categoryIds.includes(id));
  if (edit.namedCategory) categories.push(taxonomy.category(edit.namedCategory));
  if (categories.length === 0)
    return failure('no-category', 'A product needs at least one category.', 'categories');
  if (categories.length > RECORD_LIMITS.categories)
    return failure(
      'too-many-categories',
      `A product can be in at most ${RECORD_LIMITS.categories} categories.`,
      'categories',
    );
  const slug = await chooseSlug(tx, { table: 'products', id: before.id }, details);
  if (!slug.ok) return slug;
  const edited = editVariants(before, edit.variants, details.published);
  if (!edited.ok) return edited;
  const variantSet = edited.value;

  const description = cleanHtml(details.description);
  const descriptionText = htmlToText(description);
  const summary = details.summary || summarize(descriptionText);
  const { optionNames, variants } = variantSet;
  const product = {
    ...details,
    id: before.id,
    slug: slug.value,
    description,
    descriptionText,
    summary,
    optionNames,
  };
  await assignIds(tx, 'products', product.id ? [] : [product]);
  await assignIds(
    tx,
    'variants',
    variants.filter(({ id }) => id === 0),
  );
  const links = planFilterLinks(before, { ...variantSet, attributes }, taxonomy);
  await insertTerms(tx, taxonomy.takeFresh());
  await store(tx, before, { ...variantSet, product, categories, links });
  return success(product.id);
}

export function createProduct(db: Database, edit: ProductEdit): Promise<Result<number>> {
  return editCatalog(db, (tx) => apply(tx, NOTHING_YET, edit));
}

/** `version` is the product's when the form was opened. */
export function updateProduct(
  db: Database,
  { id, version }: { id: number; version: number },
  edit: ProductEdit,
): Promise<Result<number>> {
  return editCatalog(db, async (tx): Promise<Result<number>> => {
    await lockProducts(tx, [id]);
    await lockVariantsOf(tx, [id]);
    const stored = await findEditableProduct(tx, id);
    if (!stored) return failure('product-deleted', 'The product has been deleted.');
    if (stored.version !== version) return failure('edit-conflict', 'Somebody else has changed the product.');
    return apply(tx, stored, edit);
  });
}
