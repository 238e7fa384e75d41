import type { Db } from '../database.js';
import { type Comments, readMigrationComments } from './comments.js';
import {
  type Definition,
  readColumns,
  readConstraints,
  readExtensions,
  readIndexesAndTriggers,
  readRoutines,
  readTables,
  readTypes,
  readViews,
  type Table,
} from './definitions.js';

const PREFACE = `-- The shop's database as it is after every migration. This file is for reading, and is never run.
-- \`npm run schema\` writes it, with the comments that stand above the definitions in migrations/.
-- The job queue is graphile-worker's, and lives in a schema of its own that is not shown here.`;

function statement({ kind, name, text }: Definition, comments: Comments): string {
  return [...(comments.get(`${kind} ${name}`) ?? []), `${text};`].join('\n');
}

async function describeTable(db: Db, table: Table, comments: Comments): Promise<string> {
  const { name, unlogged, options } = table;
  const parts = [...(await readColumns(db, table)), ...(await readConstraints(db, table))].map((part) =>
    [...(comments.get(`${name}.${part.name}`) ?? []), part.text].map((line) => `  ${line}`).join('\n'),
  );
  const settings = options ? ` WITH (${options.join(', ')})` : '';
  const text = `CREATE ${unlogged ? 'UNLOGGED ' : ''}TABLE ${name} (\n${parts.join(',\n')}\n)${settings}`;
  return [{ kind: 'table', name, text }, ...(await readIndexesAndTriggers(db, table))]
    .map((definition) => statement(definition, comments))
    .join('\n');
}

function section(title: string, entries: string[]): string[] {
  return entries.length > 0 ? [`-- ======== ${title} ========`, ...entries] : [];
}

/** The text of docs/schema.sql, from a database that has just been migrated. */
export async function describeSchema(db: Db): Promise<string> {
  const comments = await readMigrationComments();
  const statements = (definitions: Definition[]): string[] =>
    definitions.map((one) => statement(one, comments));
  const tables = [];
  for (const table of await readTables(db)) tables.push(await describeTable(db, table, comments));
  const entries = [
    PREFACE,
    ...section('Extensions and types', statements([...(await readExtensions(db)), ...(await readTypes(db))])),
    ...section('Tables, each with its indexes and triggers', tables),
    ...section('Views', statements(await readViews(db))),
    ...section('Functions and procedures', statements(await readRoutines(db))),
  ];
  return `${entries.join('\n\n')}\n`;
}
