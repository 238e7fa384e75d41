import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { SYNONYM_LIMITS } from '../../domain/search/thesaurus.js';

export interface SynonymGroup {
  id: number;
  phrases: string[];
}

export function listSynonyms(db: Db): Promise<SynonymGroup[]> {
  return db.rows(sql`SELECT id, phrases FROM synonyms ORDER BY lower(phrases[1]), id`);
}

/** False when the shop has as many groups as it may. */
export async function addSynonyms(db: Db, phrases: string[]): Promise<boolean> {
  const added = await db.run(sql`
    INSERT INTO synonyms (phrases) SELECT ${phrases}::text[]
    WHERE (SELECT count(*) FROM synonyms) < ${SYNONYM_LIMITS.groups}`);
  return added > 0;
}

export async function updateSynonyms(db: Db, { id, phrases }: SynonymGroup): Promise<void> {
  await db.run(sql`UPDATE synonyms SET phrases = ${phrases} WHERE id = ${id}`);
}

export async function deleteSynonyms(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM synonyms WHERE id = ${id}`);
}

export function findSynonyms(db: Db, id: number): Promise<SynonymGroup | undefined> {
  return db.maybe(sql`SELECT id, phrases FROM synonyms WHERE id = ${id}`);
}
