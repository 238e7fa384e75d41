import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { SettingsSection } from '../../domain/settings/shop.js';

export async function loadSettings(db: Db): Promise<Map<string, unknown>> {
  const rows = await db.rows<{ section: string; value: unknown }>(sql`SELECT section, value FROM settings`);
  return new Map(rows.map(({ section, value }) => [section, value]));
}

/** For a transaction that must see what is stored now, rather than what the process holds. */
export async function loadSection<Values>(
  tx: Db,
  { name, schema }: SettingsSection<Values>,
): Promise<Values> {
  return schema.parse((await loadSettings(tx)).get(name) ?? {});
}

/** Changes the given fields and keeps the section's others. */
export async function saveSettings<Values>(
  db: Db,
  section: SettingsSection<Values>,
  changes: Partial<Values>,
): Promise<void> {
  await db.run(sql`
    INSERT INTO settings (section, value) VALUES (${section.name}, ${JSON.stringify(changes)})
    ON CONFLICT (section) DO UPDATE SET value = settings.value || excluded.value`);
}
