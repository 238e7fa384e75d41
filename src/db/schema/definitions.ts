import sql, { raw, type Sql } from 'sql-template-tag';
import type { Db } from '../database.js';

/** An object or a part of a table, and the SQL that would make it. */
export interface Definition {
  kind: string;
  name: string;
  text: string;
}

export interface Table {
  id: number;
  name: string;
  unlogged: boolean;
  options: string[] | null;
}

/** Leaves out what is in another schema or came with an extension. */
function isOurs(id: string, namespace: string): Sql {
  return sql`${raw(namespace)} = 'public'::regnamespace
    AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = ${raw(id)} AND deptype = 'e')`;
}

export function readExtensions(db: Db): Promise<Definition[]> {
  return db.rows(sql`
    SELECT 'extension' AS kind, extname AS name, format('CREATE EXTENSION %I', extname) AS text
    FROM pg_extension
    WHERE extname <> 'plpgsql'
    ORDER BY extname`);
}

export function readTypes(db: Db): Promise<Definition[]> {
  return db.rows(sql`
    SELECT CASE typtype WHEN 'd' THEN 'domain' ELSE 'type' END AS kind, typname AS name,
      CASE typtype
        WHEN 'd' THEN concat_ws(' ',
          format('CREATE DOMAIN %I AS %s', typname, format_type(typbasetype, typtypmod)),
          'DEFAULT ' || typdefault,
          CASE WHEN typnotnull THEN 'NOT NULL' END,
          (SELECT string_agg(pg_get_constraintdef(oid, true), ' ' ORDER BY conname)
           FROM pg_constraint WHERE contypid = t.oid AND contype = 'c'))
        WHEN 'e' THEN format('CREATE TYPE %I AS ENUM (%s)', typname,
          (SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder)
           FROM pg_enum WHERE enumtypid = t.oid))
        ELSE format('CREATE TYPE %I AS (%s)', typname,
          (SELECT string_agg(format('%I %s', attname, format_type(atttypid, atttypmod)), ', ' ORDER BY attnum)
           FROM pg_attribute WHERE attrelid = typrelid AND NOT attisdropped))
      END AS text
    FROM pg_type t
    LEFT JOIN pg_class c ON c.oid = typrelid
    WHERE ${isOurs('t.oid', 'typnamespace')} AND (typtype IN ('d', 'e') OR relkind = 'c')
    ORDER BY t.oid`);
}

/** In the order in which they were made, which keeps each area's tables together. */
export function readTables(db: Db): Promise<Table[]> {
  return db.rows(sql`
    SELECT oid AS id, relname AS name, relpersistence = 'u' AS unlogged, reloptions AS options
    FROM pg_class c
    WHERE ${isOurs('c.oid', 'relnamespace')} AND relkind = 'r'
    ORDER BY oid`);
}

export function readColumns(db: Db, table: Table): Promise<Definition[]> {
  return db.rows(sql`
    SELECT 'column' AS kind, attname AS name, concat_ws(' ',
      quote_ident(attname),
      format_type(atttypid, atttypmod),
      CASE WHEN attstorage <> typstorage THEN 'STORAGE ' ||
        CASE attstorage WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'p' THEN 'PLAIN' ELSE 'EXTENDED' END END,
      CASE WHEN attcollation <> typcollation THEN 'COLLATE ' || attcollation::regcollation END,
      CASE WHEN attnotnull THEN 'NOT NULL' END,
      CASE
        WHEN attidentity <> '' THEN concat_ws(' ',
          'GENERATED', CASE attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END, 'AS IDENTITY',
          (SELECT format('(START WITH %s)', seqstart) FROM pg_sequence
           WHERE seqrelid = pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass AND seqstart <> 1))
        WHEN attgenerated <> '' THEN format('GENERATED ALWAYS AS (%s) STORED', expression)
        ELSE 'DEFAULT ' || expression
      END) AS text
    FROM pg_attribute
    JOIN pg_type t ON t.oid = atttypid
    LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
    CROSS JOIN btrim(regexp_replace(pg_get_expr(adbin, adrelid, true), '[[:space:]]+', ' ', 'g')) AS expression
    WHERE attrelid = ${table.id} AND attnum > 0 AND NOT attisdropped
    ORDER BY attnum`);
}

export function readConstraints(db: Db, table: Table): Promise<Definition[]> {
  return db.rows(sql`
    SELECT 'constraint' AS kind, conname AS name,
           format('CONSTRAINT %I %s', conname, pg_get_constraintdef(oid, true)) AS text
    FROM pg_constraint
    -- The primary key comes first, then unique keys, exclusions, foreign keys and checks.
    CROSS JOIN strpos('puxfc', contype::text) AS place
    WHERE conrelid = ${table.id} AND place > 0
    ORDER BY place, conname`);
}

/** An index that serves a constraint is shown as that constraint. */
export function readIndexesAndTriggers(db: Db, table: Table): Promise<Definition[]> {
  return db.rows(sql`
    SELECT 'index' AS kind, relname AS name, pg_get_indexdef(indexrelid, 0, true) AS text
    FROM pg_index
    JOIN pg_class c ON c.oid = indexrelid
    WHERE indrelid = ${table.id}
      AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = indrelid AND conindid = indexrelid AND contype <> 'f')
    UNION ALL
    SELECT 'trigger', tgname, replace(pg_get_triggerdef(oid, true), ' FOR EACH ', chr(10) || '  FOR EACH ')
    FROM pg_trigger
    WHERE tgrelid = ${table.id} AND NOT tgisinternal
    ORDER BY kind, name`);
}

export function readViews(db: Db): Promise<Definition[]> {
  return db.rows(sql`
    SELECT 'view' AS kind, relname AS name,
           format(E'CREATE VIEW %I AS\\n%s', relname, rtrim(pg_get_viewdef(oid, true), ';')) AS text
    FROM pg_class c
    WHERE ${isOurs('c.oid', 'relnamespace')} AND relkind = 'v'
    ORDER BY oid`);
}

export function readRoutines(db: Db): Promise<Definition[]> {
  return db.rows(sql`
    SELECT CASE prokind WHEN 'p' THEN 'procedure' ELSE 'function' END AS kind, proname AS name,
           regexp_replace(rtrim(pg_get_functiondef(oid), chr(10)), 'OR REPLACE ([A-Z]+) public[.]', '\\1 ') AS text
    FROM pg_proc p
    WHERE ${isOurs('p.oid', 'pronamespace')} AND prokind IN ('f', 'p')
    ORDER BY oid`);
}
