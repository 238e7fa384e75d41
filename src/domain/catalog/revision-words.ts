import type { Column, ColumnList } from '../../platform/column-list.js';
import { PRODUCT_COLUMNS, VARIANT_COLUMNS } from './columns.js';
import type { Differences, HeldValue, Moves } from './revision.js';
import type { StoredVariant } from './stored-product.js';

/** One line of a product's history. It has both `from` and `to`, or only `to`, or neither. */
export interface Line {
  what: string;
  from?: string;
  to?: string;
}

export interface Wording {
  money(amount: number): string;
  weight(grams: number): string;
  /** Undefined for one that has since been deleted. */
  category(id: number): string | undefined;
  value(id: number): string | undefined;
}

const EXCERPT = { length: 160, lead: 30 };

/** For the columns whose label, which they may share with another, does not say enough. */
const NAMES: Record<string, string> = {
  featuredOnFront: 'featured on the front page',
  featuredInDepartment: 'featured in its department',
  reviewsEnabled: 'reviews allowed',
  externalLabel: 'label of the link',
};

function spell(value: unknown, { sqlName, sqlType }: Column, wording: Wording): string {
  if (value === null) return sqlName === 'stock' ? 'not counted' : 'none';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' && sqlType === 'bigint') return wording.money(value);
  if (typeof value === 'number' && sqlName === 'weight') return wording.weight(value);
  const parts = (whole: unknown): string =>
    typeof whole === 'object' && whole
      ? Object.values(whole)
          .map(parts)
          .join(whole === value && Array.isArray(whole) ? ', ' : ' ')
      : String(whole);
  return parts(value) || 'none';
}

/** Long texts are shown from just before the place where they begin to differ. */
function excerpts(from: string, to: string): Pick<Line, 'from' | 'to'> {
  const [old, fresh] = [[...from], [...to]];
  const differsAt = old.findIndex((character, at) => character !== fresh[at]);
  const isShort = Math.max(old.length, fresh.length) <= EXCERPT.length;
  const start = isShort ? 0 : Math.max(0, (differsAt < 0 ? old.length : differsAt) - EXCERPT.lead);
  const end = start + EXCERPT.length;
  const cut = (text: string[]): string =>
    `${start > 0 ? '…' : ''}${text.slice(start, end).join('')}${text.length > end ? '…' : ''}`;
  return { from: cut(old), to: cut(fresh) };
}

function fieldLines<Fields>(list: ColumnList<Fields>, moves: Moves<Fields>, wording: Wording): Line[] {
  return list.columns.flatMap((column) => {
    const move = moves[column.field];
    if (!move) return [];
    const what = NAMES[column.field] ?? column.label;
    return { what, ...excerpts(spell(move[0], column, wording), spell(move[1], column, wording)) };
  });
}

function productLines({ fields = {} }: Differences, wording: Wording): Line[] {
  const { description, ...shown } = fields;
  const lines = fieldLines(PRODUCT_COLUMNS, shown, wording);
  return description && !fields.descriptionText
    ? [...lines, { what: 'changed the description’s formatting' }]
    : lines;
}

function variantLines(
  { variants = [], addedVariants, removedVariants }: Differences,
  wording: Wording,
): Line[] {
  const lines = variants.flatMap(({ options, fields: { position: _, pictureId, ...shown } }) => {
    const of = options.length > 0 ? ` of ${options.join(' / ')}` : '';
    const own = fieldLines(VARIANT_COLUMNS, shown, wording).map((line) => ({
      ...line,
      what: line.what + of,
    }));
    return pictureId ? [...own, { what: `changed the picture${of}` }] : own;
  });
  // Variants also move up or down when another comes or goes.
  const isReordered = !addedVariants && !removedVariants && variants.some(({ fields }) => fields.position);
  return isReordered ? [...lines, { what: 'reordered the variants' }] : lines;
}

/** What a revision changed, for staff to read. */
export function describeRevision(differences: Differences, wording: Wording): Line[] {
  if (differences.created) return [{ what: 'Created' }];
  if (differences.deleted) return [{ what: 'Deleted' }];
  const variant = ({ options, sku }: StoredVariant): string => options.join(' / ') || sku || 'the plain one';
  const category = (id: number): string => wording.category(id) ?? 'a deleted category';
  // A variant's values only repeat its options.
  const attributes = (values: HeldValue[] = []): string[] =>
    values.flatMap(([variantId, id]) => (variantId === null ? (wording.value(id) ?? 'a deleted value') : []));
  const listed = (what: string, names: string[] = []): Line[] =>
    names.length > 0 ? [{ what, to: excerpts('', names.join(', ')).to }] : [];
  return [
    ...productLines(differences, wording),
    ...listed('added to', differences.addedCategoryIds?.map(category)),
    ...listed('removed from', differences.removedCategoryIds?.map(category)),
    ...listed('attributes added', attributes(differences.addedValues)),
    ...listed('attributes removed', attributes(differences.removedValues)),
    ...listed('variants added', differences.addedVariants?.map(variant)),
    ...listed('variants removed', differences.removedVariants?.map(variant)),
    ...(differences.note ? [{ what: differences.note }] : []),
    ...variantLines(differences, wording),
  ].map((line) => ({ ...line, what: line.what.charAt(0).toUpperCase() + line.what.slice(1) }));
}
