import { z } from 'zod';
import { DISPLAYS } from '../filters/display.js';
import { CATALOG_LIMITS } from './limits.js';

const label = z.string().trim().min(1).max(CATALOG_LIMITS.label);
const named = { name: label, slug: z.string().optional() };
const described = { description: z.string().optional(), descriptionHtml: z.string().optional() };
const formerNames = z.array(label).max(CATALOG_LIMITS.attributeValues).optional();
const bound = z.int().nullable().optional();
const field = z.enum(['price', 'weight', 'stock', 'sale', 'rating']);

/**
 * What products only name: departments, categories, attribute types and their values or ranges.
 * Entries that the shop lacks are created in the order given; those that it has are left alone.
 */
export const outlineEntry = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('department'), ...named, ...described }),
  z.object({
    kind: z.literal('category'),
    ...named,
    department: label,
    parents: z.array(label).max(CATALOG_LIMITS.categoryDepth).optional(),
    ...described,
  }),
  z.object({
    kind: z.literal('attribute'),
    ...named,
    filterable: z.boolean().optional(),
    display: z.enum(DISPLAYS).optional(),
    formerNames,
  }),
  z.object({
    kind: z.literal('value'),
    ...named,
    attribute: label,
    position: z.int32().optional(),
    swatch: z
      .string()
      .regex(/^#[0-9a-f]{6}(\/#[0-9a-f]{6}){0,3}$/)
      .optional(),
    /** The name of an earlier value, which this one is a shade of. */
    group: label.optional(),
    formerNames,
  }),
  z
    .object({ kind: z.literal('range'), ...named, field, lower: bound, upper: bound })
    .refine(({ lower, upper }) => (lower ?? -Infinity) < (upper ?? Infinity)),
]);
export type OutlineEntry = z.infer<typeof outlineEntry>;
