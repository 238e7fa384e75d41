export interface CategoryPath {
  /** Without one, the category is looked for in every department. */
  department?: string;
  /** From the top category down. */
  names: string[];
}

/** A filter and some of its values, by name. */
export interface NamedAttribute {
  name: string;
  values: string[];
}

export const BRAND = 'Brand';
/** Shopify's name for an option that has none. */
export const NAMELESS_OPTION = 'Title';

/** Names that differ only in case are one name. At least as coarse as PostgreSQL's `lower`. */
export function nameKey(name: string): string {
  const lower = name.toLowerCase();
  return /ς|\u0307/.test(lower) ? lower.replaceAll('ς', 'σ').replaceAll('\u0307', '') : lower;
}
