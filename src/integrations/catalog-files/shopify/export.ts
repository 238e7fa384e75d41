import { escapeText } from 'entities';
import { BRAND } from '../../../domain/catalog/names.js';
import type { OutlineEntry } from '../../../domain/catalog/outline.js';
import { baseUnitOf } from '../../../domain/catalog/unit-price.js';
import type { ProductRecord, VariantRecord } from '../../../domain/import/product-record.js';
import { toDecimal } from '../../../platform/money.js';
import { BYTE_ORDER_MARK, csvLines, defused } from '../../csv.js';
import { plainLine } from '../../rich-text.js';
import { NO_OPTION, SHOPIFY_HEADERS, type ShopifyField } from './columns.js';

type Values = Partial<Record<ShopifyField, string>>;

export interface ExportShape {
  productCount: number;
  /** The most options that any product has. */
  optionCount: number;
  currencyDigits: number;
  outline: OutlineEntry[];
}

const FIELDS = Object.keys(SHOPIFY_HEADERS).filter((field) => field !== 'standardCategory') as ShopifyField[];
const OPTIONS_AT = FIELDS.indexOf('sku');
const SHOPIFY_OPTIONS = 3;
const OUTLINE_CELL_CHARACTERS = 4_000;

/** Importing decodes entities and tags in a name, so a name that really contains one is written encoded. */
function name(text: string): string {
  return /[&<]/.test(text) && plainLine(text) !== text ? escapeText(text) : text;
}

function joined(items: string[], separator: string, glue: string): string {
  return items.map((item) => name(item).replaceAll(separator, `\\${separator}`)).join(glue);
}

function cell(text = ''): string {
  return text.startsWith("'") ? `'${text}` : defused(text);
}

/** Excel would drop a leading zero, shorten a long number or make 16-07 a date. Shopify marks SKUs the same way. */
function codeCell(code = ''): string {
  return /^(0\d+|\d{12,}|\d{1,4}[-/]\d\d?([-/]\d{1,4})?|\d+E\d+)$/i.test(code) ? `'${code}` : cell(code);
}

function productValues(product: ProductRecord): Values {
  const { categories = [], attributes = [], related = [] } = product;
  const pairs = attributes.flatMap((attribute) => attribute.values.map((value) => [attribute.name, value]));
  const vendor = pairs.find(([type]) => type === BRAND);
  return {
    title: name(product.name ?? ''),
    body: product.description,
    vendor: name(vendor?.[1] ?? ''),
    type: name(categories[0]?.names.at(-1) ?? ''),
    tags: joined(product.tags ?? [], ',', ', '),
    published: String(product.published),
    status: product.published ? 'active' : 'draft',
    summary: product.summary,
    specifications: product.specifications,
    seoTitle: product.seoTitle,
    seoDescription: product.seoDescription,
    categories: categories
      .map(({ department = '', names }) => joined([department, ...names], '>', ' > '))
      .join('\n'),
    attributes: pairs
      .filter((pair) => pair !== vendor)
      .map((pair) => joined(pair, ':', ': '))
      .join('\n'),
    featuredOnFront: String(product.featuredOnFront),
    featuredInDepartment: String(product.featuredInDepartment),
    reviews: String(product.reviewsEnabled),
    related: related.flatMap((other) => ('slug' in other ? other.slug : [])).join(', '),
    externalUrl: product.externalUrl ?? '',
    externalLabel: name(product.externalLabel ?? ''),
  };
}

function variantValues(variant: VariantRecord, digits: number): Values {
  const money = (amount: number | null | undefined): string =>
    typeof amount === 'number' ? toDecimal(amount, digits) : '';
  const isTracked = typeof variant.stock === 'number';
  const [contents, contentsUnit = ''] = variant.contents?.split(' ') ?? [];
  return {
    cost: money(variant.cost),
    ...(contents && { contents, contentsUnit, baseMeasure: '1', baseUnit: baseUnitOf(contentsUnit) }),
    grams: String(variant.weight ?? ''),
    tracker: isTracked ? 'shopify' : '',
    quantity: String(variant.stock ?? ''),
    policy: 'deny',
    price: money(variant.salePrice ?? variant.price),
    compareAt: typeof variant.salePrice === 'number' ? money(variant.price) : '',
    variantImage: variant.pictureUrl,
  };
}

/** The outline is dealt out over the first products, as one cell could be more than Excel holds. */
function outlineCells({ outline, productCount }: ExportShape): string[] {
  const entries = outline.map((entry) => JSON.stringify(entry));
  const size = Math.max(OUTLINE_CELL_CHARACTERS, entries.join().length / productCount + 1);
  const cells: string[] = [];
  let open = '';
  for (const entry of entries) {
    if (open.length >= size) {
      cells.push(open);
      open = '';
    }
    open += open ? `,${entry}` : entry;
  }
  return [...cells, open].map((entriesOfCell) => `[${entriesOfCell}]`);
}

export async function* shopifyCsv(
  shape: ExportShape,
  batches: AsyncIterable<ProductRecord[]>,
): AsyncGenerator<string> {
  const slots = Array.from({ length: Math.max(SHOPIFY_OPTIONS, shape.optionCount) }, (_, index) => index);
  const outline = outlineCells(shape);

  function rowsOf(product: ProductRecord): string[][] {
    const { variants, pictures = [], optionNames = [] } = product;
    const hasOptions = optionNames.length > 0;
    return Array.from({ length: Math.max(variants.length, pictures.length) }, (_, index) => {
      const [variant, picture] = [variants[index], pictures[index]];
      const values: Values = {
        handle: product.slug,
        ...(index === 0 && { ...productValues(product), outline: outline.shift() }),
        ...(variant && variantValues(variant, shape.currencyDigits)),
        ...(picture && { image: picture.url, imagePosition: String(index + 1), imageAlt: name(picture.alt) }),
      };
      const names = index > 0 ? [] : hasOptions ? optionNames : [NO_OPTION.name];
      const options = variant && (hasOptions ? variant.options : [NO_OPTION.value]);
      return FIELDS.map((field) =>
        field === 'sku' || field === 'barcode' ? codeCell(variant?.[field]) : cell(values[field]),
      ).toSpliced(
        OPTIONS_AT,
        0,
        ...slots.flatMap((slot) => [names[slot], options?.[slot]].map((text) => cell(name(text ?? '')))),
      );
    });
  }

  const optionHeaders = slots.flatMap((slot) => [`Option${slot + 1} Name`, `Option${slot + 1} Value`]);
  const header = FIELDS.map((field) => SHOPIFY_HEADERS[field].replace(/\|.*/, ''));
  yield BYTE_ORDER_MARK + csvLines([header.toSpliced(OPTIONS_AT, 0, ...optionHeaders)]);
  for await (const products of batches) yield csvLines(products.flatMap(rowsOf));
}
