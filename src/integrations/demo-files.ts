import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { outlineEntry } from '../domain/catalog/outline.js';
import { packagePath } from '../platform/package-path.js';

const DEPARTMENTS = ['millinery', 'costume', 'masks-and-make-up', 'props'];

const product = z.strictObject({
  name: z.string(),
  brand: z.string(),
  /** Slugs, from any department. */
  categories: z.array(z.string()),
  material: z.string(),
  summary: z.string(),
  /** The description's paragraphs, and the list that follows them. */
  story: z.array(z.string()),
  facts: z.array(z.string()),
  /** Each colour, and the name of its picture. There is a variant for every colour in every size. */
  pictures: z.record(z.string(), z.string()),
  sizes: z.array(z.string()).optional(),
  /** In cents: one for all, or one for each size. */
  price: z.union([z.int(), z.array(z.int())]),
  salePrice: z.int().optional(),
  weight: z.int(),
  /** One for all, or one for each variant, colour by colour. Null is untracked. */
  stock: z.union([z.int(), z.array(z.int()), z.null()]),
  /** What is on the front page is featured in its department too. */
  featured: z.enum(['front', 'department']).optional(),
  related: z.array(z.string()).default([]),
});

const named = { name: z.string(), slug: z.string(), description: z.string() };
const department = z.strictObject({
  ...named,
  categories: z.array(z.strictObject({ ...named, parent: z.string().optional() })),
  products: z.array(product),
});
const shop = z.strictObject({ name: z.string(), tagline: z.string(), introduction: z.string() });

export type DemoProduct = z.infer<typeof product>;
export type DemoDepartment = z.infer<typeof department>;

/** `file` is a path below demo/. */
export async function readDemoFile<Content>(file: string, schema: z.ZodType<Content>): Promise<Content> {
  return schema.parse(JSON.parse(await readFile(packagePath('demo', file), 'utf8')));
}

export function readDemoDepartments(): Promise<DemoDepartment[]> {
  return Promise.all(DEPARTMENTS.map((name) => readDemoFile(`catalog/${name}.json`, department)));
}

export function readDemoFilters(): Promise<z.infer<typeof outlineEntry>[]> {
  return readDemoFile('filters.json', z.array(outlineEntry));
}

export function readDemoShop(): Promise<z.infer<typeof shop>> {
  return readDemoFile('shop.json', shop);
}

export function readDemoPicture(file: string): Promise<Buffer> {
  return readFile(packagePath('demo', 'pictures', file));
}
