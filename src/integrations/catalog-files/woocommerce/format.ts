import { BRAND, type CategoryPath, nameKey } from '../../../domain/catalog/names.js';
import { type WeightUnit, weightUnitIn } from '../../../domain/import/numbers.js';
import type { ProductReference } from '../../../domain/import/product-record.js';
import { cleanHtml, htmlToText, summarize } from '../../rich-text.js';
import { type Cells, quoted } from '../cells.js';
import { columnsOf } from '../columns.js';
import { type Format, type FormatRecord, keyMaker } from '../format.js';
import type { Table } from '../table.js';
import { assignWooColumns, attributePairs } from './columns.js';
import { readAttributes, readPictureUrls, readVariant, readVariations, type WooLayout } from './variants.js';

const PAGE_BUILDER_CODE = /\[\/?(?:vc_|et_pb_|fusion_|ux_|caption|embed|gallery)[^[\]]*\]/g;

/** The exporter writes a line break as `\n`, and a real `\n` as `\\n`. */
function readText(cells: Cells, column: number | undefined): string | undefined {
  return cells
    .text(column)
    ?.replace(/\\\\n|\\n/g, (found) => (found === '\\n' ? '\n' : '\\n'))
    .replace(PAGE_BUILDER_CODE, '');
}

/** A short description that is too long for a card opens the description instead, so that none of it is lost. */
function readTexts(cells: Cells, { at }: WooLayout): Pick<FormatRecord, 'summary' | 'description'> {
  const description = readText(cells, at.description);
  const short = cleanHtml(readText(cells, at.summary) ?? '');
  const text = htmlToText(short);
  const summary = summarize(text, 300);
  if (summary === text || description === undefined) return { summary: summary || undefined, description };
  const long = cleanHtml(description);
  return { summary, description: htmlToText(long).includes(text) ? long : `${short}\n${long}` };
}

/** A category's listing includes its descendants, so a path that only leads to another adds nothing. */
function readCategories(cells: Cells, column: number | undefined): CategoryPath[] {
  const paths = (cells.list(column) ?? []).map((path) =>
    path
      .split('>')
      .map((name) => name.trim())
      .filter(Boolean),
  );
  const leadsOn = (names: string[]): boolean =>
    paths.some((other) => other.length > names.length && names.every((name, depth) => other[depth] === name));
  return paths.filter((names) => names.length > 0 && !leadsOn(names)).map((names) => ({ names }));
}

function readPublished(cells: Cells, { at }: WooLayout): boolean | undefined {
  const published = /^(-1|2)(\.0)?$/.test(cells.code(at.published) ?? '') ? false : cells.flag(at.published);
  if (published && cells.code(at.visibility) === 'hidden')
    cells.note('Published products that were hidden from the catalogue are listed here like any other.');
  return published;
}

export function wooCommerceFormat({ header, sample }: Table, chosenUnit: WeightUnit | undefined): Format {
  const at = columnsOf(assignWooColumns(header, sample));
  const weightUnit = weightUnitIn(header[at.weight ?? -1] ?? '') ?? chosenUnit;
  const layout: WooLayout = {
    at,
    attributes: attributePairs(header),
    weightUnit,
    today: new Date().toISOString().slice(0, 10),
  };
  const makeKey = keyMaker(header);
  /** The label of each product, by the `id:12` or SKU with which other rows point at it. */
  const labels = new Map<string, string>();
  const isVariation = (cells: Cells): boolean => {
    const type = cells.code(at.type) ?? '';
    return (
      /variation/i.test(type) ||
      (!/^(simple|variable|grouped|external)/i.test(type) && Boolean(cells.code(at.parent)))
    );
  };
  // A script that took the column for numbers writes 12 as 12.0.
  const idOf = (cells: Cells): string | undefined => cells.code(at.id)?.replace(/\.0$/, '');
  const keysByLabel = new Map<string, string>();

  function reference(pointer: string): ProductReference {
    const key = keysByLabel.get(labels.get(nameKey(pointer)) ?? '');
    return key ? { key } : { sku: pointer };
  }

  function readProduct(main: Cells, variations: Cells[]): FormatRecord {
    const type = main.code(at.type) ?? '';
    const name = main.label(at.name) || undefined;
    const id = idOf(main);
    const key = id ? `id:${id}` : makeKey(main, main.code(at.sku), name);
    const waitsForVariations = /variable/i.test(type) && !main.code(at.price);
    const { optionNames, variants } =
      variations.length > 0
        ? readVariations(variations, main, layout)
        : {
            optionNames: undefined,
            variants: waitsForVariations ? [] : [readVariant(main, undefined, layout)],
          };
    if (/grouped/i.test(type))
      main.note('A grouped product has no price of its own. Its members became its related products.');
    const options = optionNames?.map(nameKey) ?? [];
    const tags = main.list(at.tags)?.map((tag) => tag.replace(/,$/, '').trim());
    const brands = main.list(at.brands);
    const featured = main.flag(at.featured);
    const externalUrl = main.text(at.externalUrl);
    return {
      key,
      name,
      ...readTexts(main, layout),
      tags: tags && [...new Set(tags)].filter(Boolean),
      published: readPublished(main, layout),
      featuredOnFront: featured,
      featuredInDepartment: featured,
      reviewsEnabled: main.flag(at.reviews),
      externalUrl:
        externalUrl === '' || (externalUrl && type && !/external/i.test(type))
          ? null
          : main.address(externalUrl, 'Links'),
      externalLabel: main.label(at.buttonText),
      categories: readCategories(main, at.categories),
      attributes: [
        ...(brands ? [{ name: BRAND, values: brands }] : []),
        ...readAttributes(main, layout).filter((attribute) => !options.includes(nameKey(attribute.name))),
      ],
      optionNames,
      variants,
      pictures: readPictureUrls(main, layout).map((url) => ({ url, alt: '' })),
      related: [at.upsells, at.crossSells, at.grouped]
        .flatMap((column) => main.list(column) ?? [])
        .map(reference),
      unlessStored: name
        ? undefined
        : main.problem(
            at.name ?? at.sku ?? at.id,
            'There is no name, and no single product in the shop has this ID or SKU.',
          ),
    };
  }

  return {
    name: 'WooCommerce',
    identityColumn: at.sku ?? at.id ?? at.name,
    used: [...Object.values(at), ...layout.attributes.flatMap(({ name, value }) => [name, value])],
    numbers: [
      [at.price, 'money'],
      [at.salePrice, 'money'],
      [at.stock, 'count'],
      [at.weight, weightUnit === 'g' ? 'count' : 'measure'],
    ],
    label(cells): string {
      const own = `line ${cells.row.line}`;
      const parent = cells.code(at.parent);
      if (isVariation(cells)) return parent ? `child of ${nameKey(parent)}` : own;
      const [id, sku] = [idOf(cells), cells.code(at.sku)];
      if (id) keysByLabel.set(own, `id:${id}`);
      for (const pointer of [id && `id:${id}`, sku && nameKey(sku)]) {
        // Where a SKU is repeated, variations mean the variable product.
        if (pointer && (!labels.has(pointer) || /variable/i.test(cells.code(at.type) ?? '')))
          labels.set(pointer, own);
      }
      return own;
    },
    settle(label): string {
      const pointer = /^child of (.*)/s.exec(label)?.[1]?.replace(/^id:\s+/, 'id:');
      return pointer === undefined ? label : (labels.get(pointer) ?? labels.get(`id:${pointer}`) ?? label);
    },
    read(group): FormatRecord {
      const main = group.find((cells) => !isVariation(cells));
      const variations = group.filter(isVariation);
      if (main) return readProduct(main, variations);
      const [first] = group;
      const parent = first.code(at.parent);
      const reason = parent
        ? `The parent ${quoted(parent)} of this variation is not in the file or the shop.`
        : 'This variation names no parent product.';
      return {
        key: parent && (parent.startsWith('id:') ? parent : `sku:${nameKey(parent)}#1`),
        ...readVariations(variations, undefined, layout),
        unlessStored: first.problem(at.parent ?? at.sku, reason),
      };
    },
  };
}
