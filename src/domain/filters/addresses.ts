import { groupBy } from '../../platform/group-by.js';
import { twinKey } from '../catalog/names.js';
import { type Bounds, type FilterHistory, type FormerValue, haveSameBounds } from './history.js';

interface AddressedValue extends Bounds {
  id: number;
  typeId: number;
  slug: string;
}

interface AddressedType<Value> {
  id: number;
  slug: string;
  field: string | null;
  values: Value[];
}

/** What the parts of a filtered address mean, however long ago it was shared. */
export interface Addresses<Type, Value> {
  /** By current or former slug. */
  findType(slug: string): Type | undefined;
  /** Finds a value by its slug, else by a slug it used to have, else by another spelling or its id. */
  find(typeSlug: string, valueSlug: string): Value | undefined;
  /** The bounds of a range that has since been changed or deleted. */
  formerBounds(type: Type, valueSlug: string): Bounds | undefined;
}

const WHOLE_NUMBER = /^\d+$/;

/** Among the sizes 36 and 40, 38 is a size that the shop lacks, and not the id of some other size. */
function readsAsValue({ values }: AddressedType<AddressedValue>, number: number): boolean {
  const numbers = values.filter(({ slug }) => WHOLE_NUMBER.test(slug)).map(({ slug }) => Number(slug));
  return numbers.some((other) => other < number) && numbers.some((other) => other > number);
}

const bySpelling = new WeakMap<object, Map<string, number[]>>();

/** A slug that was never used, such as colour, may be another spelling of one that is. Figures are taken as written. */
function findRespelt<Item extends { slug: string }>(items: readonly Item[], slug: string): Item | undefined {
  if (/\d/.test(slug)) return undefined;
  let places = bySpelling.get(items);
  if (!places) {
    places = groupBy(items.keys(), (at) => twinKey(items[at]?.slug ?? ''));
    bySpelling.set(items, places);
  }
  return items[places.get(twinKey(slug))?.[0] ?? -1];
}

export function addressesOf<Type extends AddressedType<Value>, Value extends AddressedValue>(
  types: readonly Type[],
  values: ReadonlyMap<number, Value>,
  { formerTypes, formerValues }: FilterHistory,
): Addresses<Type, Value> {
  const typesById = new Map(types.map((type) => [type.id, type]));
  const typeHolders = groupBy(
    [...types.map(({ id, slug }) => ({ id, slug, successorId: id })), ...formerTypes],
    ({ slug }) => slug,
  );
  const current = new Map([...values.values()].map((value) => [`${value.typeId}/${value.slug}`, value]));
  const former = groupBy(formerValues, ({ typeId, slug }) => `${typeId}/${slug}`);
  const formerById = groupBy(formerValues, ({ id }) => id);

  function findType(slug: string): Type | undefined {
    const [holder] = typeHolders.get(slug.toLowerCase()) ?? [];
    if (holder) return typesById.get(holder.successorId);
    return findRespelt(types, slug) ?? typesById.get(findRespelt(formerTypes, slug)?.successorId ?? 0);
  }

  /** Two filters that were merged may each have had the slug, so the one that the link names is asked first. */
  function lastHolder(type: Type, typeSlug: string, slug: string): Value | FormerValue | undefined {
    for (const { id } of [typeHolders.get(typeSlug)?.[0] ?? type, type]) {
      const holder = current.get(`${id}/${slug}`) ?? former.get(`${id}/${slug}`)?.[0];
      if (holder) return holder;
    }
    if (!WHOLE_NUMBER.test(slug)) return findRespelt(type.values, slug);
    if (readsAsValue(type, Number(slug))) return undefined;
    return values.get(Number(slug)) ?? formerById.get(Number(slug))?.[0];
  }

  function find(typeSlug: string, valueSlug: string): Value | undefined {
    const type = findType(typeSlug);
    const holder = type && lastHolder(type, typeSlug.toLowerCase(), valueSlug.toLowerCase());
    if (!holder) return undefined;
    const value = 'successorId' in holder ? values.get(holder.successorId) : holder;
    if (value?.typeId === type.id && haveSameBounds(value, holder)) return value;
    const isOwn = type.field && holder.typeId === type.id;
    return isOwn ? type.values.find((range) => haveSameBounds(range, holder)) : undefined;
  }

  function formerBounds(type: Type, valueSlug: string): Bounds | undefined {
    const holder = lastHolder(type, type.slug, valueSlug.toLowerCase());
    return holder?.typeId === type.id ? holder : undefined;
  }

  return { findType, find, formerBounds };
}
