import sql from 'sql-template-tag';
import { type Db, violates } from '../../db/database.js';
import { PAGE_LIMITS, type Page, type PageDraft } from '../../domain/content.js';

export type PageHeading = Omit<Page, 'body' | 'bodyText'>;
export type PageOpening = Pick<Page, 'id' | 'slug' | 'title'> & { opening: string };

export function listPages(db: Db): Promise<PageHeading[]> {
  return db.rows(sql`
    SELECT id, slug, title, published, in_footer, comments_enabled, position, version, updated_at
    FROM pages
    ORDER BY position, id`);
}

export function listFooterPages(db: Db): Promise<Pick<Page, 'slug' | 'title'>[]> {
  return db.rows(sql`
    SELECT slug, title FROM pages WHERE published AND in_footer ORDER BY position, id LIMIT ${PAGE_LIMITS.inFooter}`);
}

export function findPage(db: Db, id: number): Promise<Page | undefined> {
  return db.maybe(sql`SELECT * FROM pages WHERE id = ${id}`);
}

/** By its slug, or failing that by one that it used to have. */
export function findPublishedPage(db: Db, slug: string): Promise<Page | undefined> {
  return db.maybe(sql`
    SELECT * FROM pages
    WHERE published
      AND id = coalesce((SELECT id FROM pages WHERE slug = ${slug}::text),
                        (SELECT target_id FROM former_slugs WHERE kind = 'pages' AND slug = ${slug}::text
                         ORDER BY retired_at DESC LIMIT 1))`);
}

/** In the order of `ids`. */
export async function findPageOpenings(db: Db, ids: readonly number[]): Promise<PageOpening[]> {
  if (ids.length === 0) return [];
  return db.rows(sql`
    SELECT id, slug, title, left(body_text, 400) AS opening
    FROM unnest(${ids}::int[]) WITH ORDINALITY wanted (id, place)
    JOIN pages USING (id)
    ORDER BY place`);
}

export async function addPage(db: Db, page: PageDraft): Promise<'saved' | 'slug-taken'> {
  const added = await db.run(sql`
    INSERT INTO pages (slug, title, body, body_text, published, in_footer, comments_enabled, position)
    VALUES (${page.slug}, ${page.title}, ${page.body}, ${page.bodyText}, ${page.published}, ${page.inFooter},
            ${page.commentsEnabled}, ${page.position})
    ON CONFLICT (slug) DO NOTHING`);
  return added > 0 ? 'saved' : 'slug-taken';
}

/** `version` is the one that the editor started from. */
export async function updatePage(
  db: Db,
  { id, version }: Pick<Page, 'id' | 'version'>,
  page: PageDraft,
): Promise<'saved' | 'slug-taken' | 'outdated'> {
  try {
    const updated = await db.run(sql`
      UPDATE pages
      SET slug = ${page.slug}, title = ${page.title}, body = ${page.body}, body_text = ${page.bodyText},
          published = ${page.published}, in_footer = ${page.inFooter}, comments_enabled = ${page.commentsEnabled},
          position = ${page.position}, version = version + 1, updated_at = ${db.clock.now()}
      WHERE id = ${id} AND version = ${version}`);
    return updated > 0 ? 'saved' : 'outdated';
  } catch (error) {
    if (violates(error, 'pages_slug_key')) return 'slug-taken';
    throw error;
  }
}

export async function deletePage(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM pages WHERE id = ${id}`);
}
