import sql, { empty, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { FormerHolder } from '../../domain/catalog/former-holders.js';
import type { FormerSlug, SectionKind } from '../../domain/catalog/navigation.js';
import type { SectionHistory } from '../../domain/catalog/section-names.js';

/** The tables whose rows have a page of their own. */
export type PageTable = SectionKind | 'products';

/** Oldest first. `kind` is the name of the table whose rows had them. */
export function listFormerSlugs(db: Db, kind: string): Promise<FormerSlug[]> {
  return db.rows(sql`SELECT slug, target_id FROM former_slugs WHERE kind = ${kind} ORDER BY retired_at`);
}

/** A draft that was never published has no links. */
const PRODUCT_HOLDER = sql`
  SELECT coalesce(p.name, w.name) AS name, p.id IS NULL AS deleted, NULL AS place
  FROM (SELECT) one
  LEFT JOIN products p ON p.id = f.target_id
  LEFT JOIN withdrawn_products w ON w.product_id = f.target_id
  WHERE p.published OR w.product_id IS NOT NULL`;

function sectionHolder(kind: SectionKind): Sql {
  return sql`
    SELECT name, false AS deleted, NULL AS place FROM ${raw(kind)} WHERE id = f.target_id
    UNION ALL
    SELECT name, NOT merged,
           (SELECT r.successor_kind || ' ' || r.successor_id
            WHERE NOT EXISTS (SELECT FROM removed_sections WHERE kind = r.successor_kind AND id = r.successor_id))
    FROM removed_sections r WHERE kind = f.kind AND id = f.target_id`;
}

/** The last holder of each of `slugs`, or of every former slug, that no row has today. */
export function listFormerHolders(
  db: Db,
  table: PageTable,
  slugs?: readonly string[],
): Promise<FormerHolder[]> {
  return db.rows(sql`
    SELECT DISTINCT ON (f.slug) f.slug, f.target_id AS id, holder.*
    FROM former_slugs f, LATERAL (${table === 'products' ? PRODUCT_HOLDER : sectionHolder(table)}) holder
    WHERE f.kind = ${table} ${slugs ? sql`AND f.slug = ANY (${slugs}::text[])` : empty}
      AND NOT EXISTS (SELECT FROM ${raw(table)} WHERE slug = f.slug)
    ORDER BY f.slug, f.retired_at DESC`);
}

export async function loadSectionHistory(db: Db): Promise<SectionHistory> {
  return {
    names: await db.rows(sql`
      SELECT kind, target_id, name, holder_kind, holder_id FROM former_section_names ORDER BY retired_at DESC`),
    slugs: {
      departments: await listFormerHolders(db, 'departments'),
      categories: await listFormerHolders(db, 'categories'),
    },
  };
}
