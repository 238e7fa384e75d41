import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { BRAND } from '../../../domain/catalog/names.js';
import type { StoredVariant } from '../../../domain/catalog/stored-product.js';
import type { Attributes } from '../../../domain/filters/attributes.js';
import { summarize } from '../../../integrations/rich-text.js';
import { toDecimal } from '../../../platform/money.js';
import type { EditableProduct } from '../../../repositories/catalog/stored-products.js';
import { type Form, formOf } from '../../../web/forms/form.js';
import { rowValues } from '../../../web/forms/rows.js';
import { pictureRows } from './product-form-pictures.js';

const SPARE_OPTION = { was: '', name: '', added: '' };
const SPARE_ATTRIBUTE = { name: '', values: '' };

function optionRows(names: string[]): object[] {
  const spares = Math.min(names.length === 0 ? 2 : 1, CATALOG_LIMITS.options - names.length);
  return [...names.map((name) => ({ was: name, name })), ...Array(spares).fill(SPARE_OPTION)];
}

function attributeRows(
  { associations }: Pick<EditableProduct, 'associations'>,
  { types }: Attributes,
): object[] {
  const own = associations.filter(({ variantId }) => variantId === null);
  const rows = types.flatMap(({ id, name }) => {
    const values = own.filter(({ typeId }) => typeId === id).map((value) => value.name);
    return values.length > 0 ? { name, values: values.join('\n') } : [];
  });
  return [...(rows.length > 0 ? rows : [{ name: BRAND, values: '' }]), SPARE_ATTRIBUTE, SPARE_ATTRIBUTE];
}

function variantRow(variant: StoredVariant, place: number, digits: number): object {
  const { options, price, salePrice, cost, stock } = variant;
  return {
    ...variant,
    ...Object.fromEntries(options.map((value, at) => [`option${at}`, value])),
    price: price === null ? '' : toDecimal(price, digits),
    salePrice: salePrice === null ? '' : toDecimal(salePrice, digits),
    cost: cost === null ? '' : toDecimal(cost, digits),
    shownStock: stock,
    place,
  };
}

export function newProductForm(attributes: Attributes, categoryId: number | undefined): Form {
  return formOf({
    published: true,
    reviewsEnabled: true,
    categories: categoryId,
    ...rowValues('variant', [{ id: '' }]),
    ...rowValues('option', optionRows([])),
    ...rowValues('attribute', attributeRows({ associations: [] }, attributes)),
  });
}

/** The form holds one page of the variants, which starts at `offset`. */
export function productForm(
  product: EditableProduct,
  page: { variants: StoredVariant[]; offset: number },
  { attributes, digits }: { attributes: Attributes; digits: number },
): Form {
  const { summary, descriptionText, optionNames } = product;
  const rows = page.variants.map((variant, index) => variantRow(variant, page.offset + index + 1, digits));
  return formOf({
    ...product,
    summary: summary === summarize(descriptionText) ? '' : summary,
    tags: product.tags.join(', '),
    categories: product.categoryIds,
    ...rowValues('variant', optionNames.length > 0 ? [...rows, { spare: 'yes' }] : rows),
    ...rowValues('picture', pictureRows(product)),
    ...rowValues('option', optionRows(optionNames)),
    ...rowValues('attribute', attributeRows(product, attributes)),
  });
}
