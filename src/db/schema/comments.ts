import { knownMigrations, readMigration } from '../migrate.js';

/** Comment lines by subject: `table orders`, `function revise`, or `orders.token` for a part of a table. */
export type Comments = ReadonlyMap<string, string[]>;

const CREATION =
  /^CREATE (?:OR REPLACE |UNIQUE |UNLOGGED |CONSTRAINT )*(TABLE|VIEW|INDEX|TRIGGER|FUNCTION|PROCEDURE|DOMAIN|TYPE) (\w+)/;
const TABLE_STATEMENT = /^(?:CREATE (?:UNLOGGED )?|ALTER )TABLE (\w+)/;
const TABLE_PART = /^(?: +(?:ADD )?|ALTER TABLE \w+ ADD )(?:COLUMN |CONSTRAINT )?([a-z]\w*) /;
const OPENING_NAME = /^-- `(\w+)`/;

function subjectOf(comment: string, line: string, table: string | undefined): string | undefined {
  const named = OPENING_NAME.exec(comment)?.[1];
  if (line === '' && named) return `table ${named}`;
  const [, kind, name] = CREATION.exec(line) ?? [];
  if (kind) return `${kind.toLowerCase()} ${name}`;
  const part = TABLE_PART.exec(line)?.[1];
  return table && part && `${table}.${part}`;
}

/**
 * A comment belongs to whatever the line below it defines, or if it stands alone, to the table whose name
 * opens it. A later migration's comment replaces an earlier one's.
 */
export async function readMigrationComments(): Promise<Comments> {
  const comments = new Map<string, string[]>();
  for (const migration of await knownMigrations()) {
    let table: string | undefined;
    let above: string[] = [];
    for (const line of (await readMigration(migration)).split(/\r?\n/)) {
      if (line.trim().startsWith('--')) {
        above.push(line.trim());
        continue;
      }
      if (/^\S/.test(line)) table = TABLE_STATEMENT.exec(line)?.[1];
      const subject = above[0] && subjectOf(above[0], line, table);
      if (subject) comments.set(subject, above);
      above = [];
    }
  }
  return comments;
}
