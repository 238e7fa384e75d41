import type { AttributeType, AttributeValue } from './attributes.js';

/** Ticked values in their canonical order. Those of one type are ORed, and types are ANDed. */
export type Selection = readonly AttributeValue[];

export const MAX_FILTER_VALUES = 100;
const MAX_FILTER_TYPES = 30;

export type ParsedFilters =
  { kind: 'filters'; selection: Selection; dropped: string[] } | { kind: 'malformed' } | { kind: 'too-many' };

export type FindValue = (typeSlug: string, valueSlug: string) => AttributeValue | undefined;

function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** By slug rather than by the owner's order, so that reordering the sidebar changes no address. */
function inCanonicalOrder(a: AttributeValue, b: AttributeValue): number {
  return compareText(a.type.slug, b.type.slug) || compareText(a.slug, b.slug);
}

export function groupByType(selection: Selection): Map<AttributeType, AttributeValue[]> {
  const groups = new Map<AttributeType, AttributeValue[]>();
  for (const value of selection) groups.set(value.type, [...(groups.get(value.type) ?? []), value]);
  return groups;
}

/** Reads decoded path segments: `['filter', 'colour', 'red', 'filter', 'price', '10-25']`. */
export function parseFilters(segments: readonly string[], find: FindValue): ParsedFilters {
  const parts = segments.filter((segment) => segment !== '');
  if (parts.length > 3 * MAX_FILTER_VALUES) return { kind: 'too-many' };
  const found: AttributeValue[] = [];
  const dropped: string[] = [];
  for (let at = 0; at < parts.length; at += 3) {
    const [keyword, typeSlug, valueSlug] = parts.slice(at, at + 3);
    if (keyword?.toLowerCase() !== 'filter' || !typeSlug || !valueSlug) return { kind: 'malformed' };
    const value = find(typeSlug, valueSlug);
    if (value) found.push(value);
    else dropped.push(`${typeSlug}: ${valueSlug}`);
  }
  const selection = [...new Map(found.map((value) => [segmentOf(value), value])).values()].sort(
    inCanonicalOrder,
  );
  if (groupByType(selection).size > MAX_FILTER_TYPES) return { kind: 'too-many' };
  return { kind: 'filters', selection, dropped };
}

/** A listing writes the same few hundred of these into every page. */
const segments = new WeakMap<AttributeValue, string>();

function segmentOf(value: AttributeValue): string {
  let segment = segments.get(value);
  if (!segment) {
    segment = `/filter/${encodeURIComponent(value.type.slug)}/${encodeURIComponent(value.slug)}`;
    segments.set(value, segment);
  }
  return segment;
}

export function filterPath(basePath: string, selection: Selection): string {
  let path = basePath;
  for (const value of selection) path += segmentOf(value);
  return path;
}

export function toggle(selection: Selection, value: AttributeValue): Selection {
  if (selection.includes(value)) return selection.filter((ticked) => ticked !== value);
  const place = selection.findIndex((ticked) => inCanonicalOrder(value, ticked) < 0);
  return selection.toSpliced(place < 0 ? selection.length : place, 0, value);
}
