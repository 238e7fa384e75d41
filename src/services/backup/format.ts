// A backup is a gzipped tar file of manifest.json, then tables/<name>/<piece>, then pictures/<file>.
import { z } from 'zod';

/** Raised when the layout of the file changes. A change of schema shows in the manifest's migrations instead. */
export const FORMAT_VERSION = 1;

export const MANIFEST = 'manifest.json';
export const TABLES = 'tables/';
export const PICTURES = 'pictures/';

export const formatMark = z.object({ format: z.literal('haberdash-backup'), version: z.int() });

export const manifestSchema = formatMark.extend({
  createdAt: z.iso.datetime(),
  migrations: z.array(z.string()).min(1),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.record(z.string(), z.string().regex(/^-?\d+$/)),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function pieceName(table: string, number: number): string {
  return `${TABLES}${encodeURIComponent(table)}/${String(number).padStart(6, '0')}`;
}

export function tableOfPiece(name: string): string {
  return decodeURIComponent(name.slice(TABLES.length, name.lastIndexOf('/')));
}
