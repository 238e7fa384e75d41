import { endianness } from 'node:os';

/**
 * Reads ids sent as `string_agg(int4send(id), '')`. One value instead of a row for each id is what makes
 * ten thousand of them cheap to fetch.
 */
export function unpackIds(packed: Buffer | null): Int32Array {
  const ids = new Int32Array((packed?.length ?? 0) / 4);
  const bytes = Buffer.from(ids.buffer);
  packed?.copy(bytes);
  if (endianness() === 'LE') bytes.swap32();
  return ids;
}
