import type { Connection } from './connection.js';

/** Moves the restored shop's times forward, so that it is as if its backup had been made just now. */
export async function bringUpToDate(db: Connection, madeAt: string) {
  const ageMs = Date.now() - Date.parse(madeAt);
  const age = `interval '${ageMs} milliseconds'`;
  const tables = await db.rows(
    `
    SELECT format('%I', table_name) AS name,
           string_agg(format('%1$I = %1$I + %2$s', column_name, $1::text), ', ') AS shifts
    FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
    WHERE table_schema = 'public' AND table_type = 'BASE TABLE' AND table_name <> 'migrations'
      AND data_type = 'timestamp with time zone' AND is_generated = 'NEVER'
    GROUP BY table_name`,
    [age],
  );
  for (const { name, shifts } of tables) {
    await db.rows(`
      ALTER TABLE ${name} DISABLE TRIGGER USER;
      UPDATE ${name} SET ${shifts};
      ALTER TABLE ${name} ENABLE TRIGGER USER`);
  }
  await db.rows(`
    UPDATE sessions
    SET sess = jsonb_set(sess, '{cookie,expires}', to_jsonb((sess #>> '{cookie,expires}')::timestamptz + ${age}));
    UPDATE sessions
    SET sess = jsonb_set(sess, '{staff,seenAt}', to_jsonb((sess #>> '{staff,seenAt}')::bigint + ${ageMs}))
    WHERE sess ? 'staff';
    UPDATE rate_limits SET expire = expire + ${ageMs}`);
}
