import { readBackup } from '../backup.js';
import type { Connection } from '../connection.js';
import { releasedQuery } from '../moved-tables.js';
import { leavesOf } from './leaves.js';
import { mask } from './masks.js';

/** Derived tables, logs and the shop's own bookkeeping, which a later version may fill otherwise. */
const UNWATCHED =
  /^(search_|stale_|listings|revisions|sessions|rate_limits|order_events|staff_activity|released_pictures|demo_rows|import_chunks|outbox|partner_shelf|vocabulary)/;

/** It holds the time as a number, which `mask` cannot tell from any other. */
const CLOCK_COLUMN = 'totp_last_step';

type Rows = Map<string, string[]>;

/** Each call of the result says how the released tables have changed since the last. */
export async function watchChanges(db: Connection) {
  const tables = readBackup().manifest.tables.filter(({ name }) => !UNWATCHED.test(name));
  const query = tables
    .map(
      (table) =>
        `SELECT '${table.name}' AS name, to_jsonb(t) - '${CLOCK_COLUMN}' AS row FROM (${releasedQuery(table)}) t`,
    )
    .join(' UNION ALL ');
  const described = new Map<string, [string, string[]]>();

  function describe(name: string, json: string): [string, string[]] {
    const row = JSON.parse(json);
    const values = leavesOf(row, '').map((leaf) => leaf.replace(/(?<== ).*/s, mask));
    const key = row.id ?? row.section;
    return key ? [`${name} ${key}`, values] : [`${name} (${values.join(', ')})`, []];
  }

  async function read(): Promise<Rows> {
    return new Map(
      (await db.rows(query)).map(({ name, row }) => {
        const known = described.get(`${name}${row}`) ?? describe(String(name), String(row));
        described.set(`${name}${row}`, known);
        return known;
      }),
    );
  }

  let before = await read();
  return async () => {
    const after = await read();
    const gone = [...before.keys()].filter((row) => !after.has(row)).map((row) => `${row} is gone`);
    const written = [...after].flatMap(([row, values]) => {
      const old = before.get(row);
      if (old === values) return [];
      const news = values.filter((value) => (old ? !old.includes(value) : !/= (null)?$/.test(value)));
      return [...(old ? [] : [`${row} is new`]), ...news.map((value) => `${row}: ${value}`)];
    });
    before = after;
    return [...gone, ...written];
  };
}
