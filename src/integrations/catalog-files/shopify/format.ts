import { z } from 'zod';
import {
  BRAND,
  type CategoryPath,
  type NamedAttribute,
  nameKey,
  twinKey,
} from '../../../domain/catalog/names.js';
import { type OutlineEntry, outlineEntry } from '../../../domain/catalog/outline.js';
import type { ProductRecord, VariantRecord } from '../../../domain/import/product-record.js';
import { plainLine } from '../../rich-text.js';
import { type Cells, type RowProblem, splitList } from '../cells.js';
import { type Columns, columnsOf, type NameAndValue, numberedPairs } from '../columns.js';
import {
  backordered,
  type Format,
  type FormatRecord,
  type Group,
  keyMaker,
  slugOfHandle,
} from '../format.js';
import { matchShopifyHeader, NO_OPTION, type ShopifyField } from './columns.js';

type At = Columns<ShopifyField>;

/** Only Shopify's standard metafields describe a product; the others belong to apps. */
const METAFIELD = /^(.+?)\s*\(product\.metafields\.shopify\.[^)]+\)$/i;

function readStock(cells: Cells, at: At): number | null | undefined {
  if (cells.code(at.tracker) === '') return null;
  if (/^(continue|true)$/i.test(cells.code(at.policy) ?? '')) return backordered(cells);
  return cells.count(at.quantity) ?? undefined;
}

function readVariant(cells: Cells, at: At, options: string[] | undefined): VariantRecord {
  return {
    sku: cells.sku(at.sku),
    barcode: cells.barcode(at.barcode),
    options,
    currentPrice: cells.money(at.price) ?? undefined,
    compareAt: cells.money(at.compareAt),
    cost: cells.cost(at.cost),
    contents: cells.contents(at.contents, at.contentsUnit),
    weight: cells.weight(at.grams, 'g'),
    stock: readStock(cells, at),
    pictureUrl: cells.address(cells.text(at.variantImage), 'Pictures'),
  };
}

function readVariants(
  group: Group,
  at: At,
  pairs: NameAndValue[],
  drop: (problem: RowProblem) => void,
): Pick<ProductRecord, 'optionNames' | 'variants'> {
  const telling = [at.sku, at.price, at.compareAt, at.quantity, at.grams, ...pairs.map(({ value }) => value)];
  const rows = group.filter((cells) => telling.some((column) => cells.text(column)));
  let given = pairs.filter(({ value }) => rows.some((cells) => cells.text(value)));
  const names = given.map(({ name }) => group.map((cells) => cells.label(name)).find(Boolean));
  const isDefault = (cells: Cells): boolean => cells.text(given[0]?.value) === NO_OPTION.value;
  const isPlaceholder =
    given.length === 1 && (rows.every(isDefault) || (rows.length === 1 && names[0] === NO_OPTION.name));
  if (isPlaceholder) given = [];
  const namesGiven =
    pairs.length > 0 && (names.some(Boolean) || given.length === 0 || Boolean(group[0].text(at.title)));

  const seen = new Map<string, number>();
  const variants = rows.flatMap((cells) => {
    const variant = readVariant(
      cells,
      at,
      pairs.length > 0 ? given.map(({ value }) => cells.label(value) ?? '') : undefined,
    );
    const identity = nameKey([variant.sku, ...(variant.options ?? [])].join('\n'));
    const earlier = seen.get(identity);
    // The shop's own export lists variants as they are, alike or not.
    if (earlier !== undefined && at.outline === undefined) {
      drop(
        cells.problem(
          given[0]?.value ?? at.handle,
          `It repeats the variant on line ${earlier}: same handle, options and SKU.`,
        ),
      );
      return [];
    }
    seen.set(identity, cells.row.line);
    return [variant];
  });
  return {
    optionNames: namesGiven ? given.map((_, index) => names[index] ?? `Option ${index + 1}`) : undefined,
    variants,
  };
}

function readCategories(main: Cells, at: At): CategoryPath[] {
  const paths = splitList(main.text(at.categories) ?? '', '\n').map((line): CategoryPath => {
    const [first = '', ...names] = splitList(line, '>').map(plainLine);
    return names.length > 0 ? { department: first, names } : { names: [first] };
  });
  const type = main.label(at.type) || (paths.length === 0 && main.list(at.standardCategory, '>')?.at(-1));
  // Somebody who edits the Type of an exported product means to move it.
  if (type && !paths.some(({ names }) => names.at(-1) === type)) paths.splice(0, 1, { names: [type] });
  return paths.filter(({ department, names }) => department !== '' && !names.includes(''));
}

function readAttributes(main: Cells, at: At, metafields: [number, string][]): NamedAttribute[] {
  const attributes = new Map<string, string[]>();
  const vendor = main.label(at.vendor);
  if (vendor !== undefined) attributes.set(BRAND, vendor ? [vendor] : []);
  for (const [column, name] of metafields) {
    const words =
      main.list(column, ';')?.map((handle) => handle.replace(/(?<!\d)-|-(?!\d)/g, ' ').trim()) ?? [];
    attributes.set(
      name,
      words.filter(Boolean).map((value) => value.replace(/^./u, (first) => first.toUpperCase())),
    );
  }
  for (const line of splitList(main.text(at.attributes) ?? '', '\n')) {
    const [name, ...rest] = splitList(line, ':').map(plainLine).filter(Boolean);
    if (!name || rest.length === 0)
      throw main.problem(at.attributes, 'Write each attribute on its own line, as “Material: Felt”.');
    attributes.set(name, [...(attributes.get(name) ?? []), rest.join(': ')]);
  }
  return [...attributes].map(([name, values]) => ({ name, values }));
}

function readPictures(group: Group, at: At): ProductRecord['pictures'] {
  return group
    .flatMap((cells) => {
      const url = cells.address(cells.text(at.image), 'Pictures');
      const position = Number(cells.code(at.imagePosition)) || Number.MAX_SAFE_INTEGER;
      return url ? [{ url, alt: plainLine(cells.text(at.imageAlt) ?? ''), position }] : [];
    })
    .sort((a, b) => a.position - b.position);
}

function readOutline(cells: Cells, column: number | undefined): OutlineEntry[] {
  const text = cells.text(column);
  try {
    return text ? z.array(outlineEntry).parse(JSON.parse(text)) : [];
  } catch {
    cells.note(
      'Some “Shop Outline” cells were damaged and left out, so categories may lack their order or description.',
    );
    return [];
  }
}

export function shopifyFormat(header: string[]): Format {
  const at = columnsOf(matchShopifyHeader(header));
  const pairs = numberedPairs(header, /^optionname$/, /^optionvalue$/);
  const metafields = header.flatMap((name, column): [number, string][] => {
    const attribute = METAFIELD.exec(name)?.[1];
    return attribute ? [[column, attribute]] : [];
  });
  const outline: OutlineEntry[] = [];
  const makeKey = keyMaker(header);
  let lastLabel = '';

  function readProduct(main: Cells, optionNames: string[] = []): Omit<FormatRecord, 'variants'> {
    const flags = [main.flag(at.published), main.flag(at.status)].filter((flag) => flag !== undefined);
    const externalUrl = main.text(at.externalUrl);
    const isOption = (name: string): boolean =>
      optionNames.some((option) => twinKey(option) === twinKey(name));
    return {
      name: main.label(at.title) || undefined,
      summary: main.text(at.summary),
      description: main.text(at.body),
      specifications: main.text(at.specifications),
      seoTitle: main.text(at.seoTitle),
      seoDescription: main.text(at.seoDescription),
      tags: main.list(at.tags),
      published: flags.length > 0 ? flags.every(Boolean) : undefined,
      featuredOnFront: main.flag(at.featuredOnFront),
      featuredInDepartment: main.flag(at.featuredInDepartment),
      reviewsEnabled: main.flag(at.reviews),
      externalUrl: externalUrl === '' ? null : main.address(externalUrl, 'Links'),
      externalLabel: main.label(at.externalLabel),
      categories: readCategories(main, at),
      attributes: readAttributes(
        main,
        at,
        metafields.filter(([, name]) => !isOption(name)),
      ),
      related: main.list(at.related)?.map((handle) => ({ slug: slugOfHandle(handle) })),
    };
  }

  return {
    name: 'Shopify',
    identityColumn: at.handle ?? at.title,
    used: [
      ...Object.values(at),
      ...pairs.flatMap(({ name, value }) => [name, value]),
      ...metafields.map(([column]) => column),
    ],
    numbers: [
      [at.price, 'money'],
      [at.compareAt, 'money'],
      [at.cost, 'money'],
      [at.grams, 'count'],
      [at.quantity, 'count'],
    ],
    outline,
    label(cells): string {
      for (const entry of readOutline(cells, at.outline)) outline.push(entry);
      const handle = cells.code(at.handle);
      const continues =
        !cells.text(at.title) && [at.image, pairs[0]?.value].some((column) => cells.text(column));
      if (handle) lastLabel = slugOfHandle(handle);
      else if (!continues) lastLabel = `line ${cells.row.line}`;
      return lastLabel;
    },
    read(rows, drop): FormatRecord {
      const titled = rows.find((cells) => cells.text(at.title));
      const main = titled ?? rows[0];
      const group: Group = [rows[0]];
      for (const cells of rows.slice(1)) {
        const hasOptions = pairs.some(
          ({ value }) => !['', NO_OPTION.value].includes(cells.text(value) ?? ''),
        );
        if (hasOptions || ['', main.text(at.title)].includes(cells.text(at.title) ?? '')) group.push(cells);
        else drop(cells.problem(at.handle, `The product on line ${main.row.line} already has this handle.`));
      }
      const handle = group[0].code(at.handle);
      const variants = readVariants(group, at, pairs, drop);
      // Rows that only add variants leave the product's cells blank, which does not mean "clear them".
      const product = titled || at.title === undefined ? readProduct(main, variants.optionNames) : {};
      return {
        ...product,
        ...variants,
        slug: handle ? slugOfHandle(handle) : undefined,
        key: handle ? undefined : makeKey(main, undefined, product.name),
        pictures: readPictures(group, at),
        unlessStored: product.name
          ? undefined
          : main.problem(
              at.title ?? at.handle,
              'There is no title, and no product in the shop has this handle.',
            ),
      };
    },
  };
}
