import pg from 'pg';

export type Row = Record<string, string | null>;

/** A connection that gives every value as the text that a backup holds for it. */
export async function connect(url: string) {
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => String } });
  await client.connect();
  await client.query("SET timezone = 'UTC'; SET datestyle = 'ISO, YMD'");
  const rows = async (text: string, values?: unknown[]) => (await client.query<Row>(text, values)).rows;
  return {
    rows,
    /** The first column of the first row. */
    value: async (text: string, values?: unknown[]) => Object.values((await rows(text, values))[0] ?? {})[0],
    close: () => client.end(),
  };
}

export type Connection = Awaited<ReturnType<typeof connect>>;
