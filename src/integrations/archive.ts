import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { createGunzip, gzip } from 'node:zlib';
import { Header, Parser, Pax } from 'tar';
import { errorCode } from '../platform/error-code.js';
import { removeDraftsBeside, writeWholeFile } from './whole-file.js';

/** A file in an archive, small enough to hold in memory. */
export interface Entry {
  name: string;
  data: Buffer;
}

/** The archive is not whole, or is not one of ours. */
export class BrokenArchive extends Error {}

/** The last entry: a digest of every name and byte before it. */
const CHECKSUM = 'checksum.sha256';
const BLOCK_BYTES = 512;
const MAX_ENTRY_BYTES = 256_000_000;

function digestInto(hash: Hash, { name, data }: Entry): void {
  hash.update(`${name}\n${data.length}\n`).update(data);
}

function toBlocks({ name, data }: Entry): Buffer {
  const header = new Header({ path: name, size: data.length, type: 'File', mode: 0o600, mtime: new Date() });
  const block = Buffer.alloc(BLOCK_BYTES);
  const longName = header.encode(block) ? [new Pax({ path: name }).encode()] : [];
  const padding = Buffer.alloc((BLOCK_BYTES - (data.length % BLOCK_BYTES)) % BLOCK_BYTES);
  return Buffer.concat([...longName, block, data, padding]);
}

/** Writes a gzipped tar file that only its owner can read. It appears whole or not at all. */
export async function writeArchive(
  file: string,
  fill: (add: (entry: Entry) => Promise<void>) => Promise<void>,
): Promise<void> {
  async function write(output: FileHandle): Promise<void> {
    const hash = createHash('sha256');
    // Gzip members may follow one another, so each entry is compressed and written by itself.
    const append = async (blocks: Buffer): Promise<void> =>
      output.appendFile(await promisify(gzip)(blocks, { level: 3 }));
    await fill((entry) => {
      digestInto(hash, entry);
      return append(toBlocks(entry));
    });
    const checksum = toBlocks({ name: CHECKSUM, data: Buffer.from(hash.digest('hex')) });
    await append(Buffer.concat([checksum, Buffer.alloc(2 * BLOCK_BYTES)]));
  }

  await removeDraftsBeside(file);
  await writeWholeFile(file, write, 0o600);
}

async function* parseEntries(file: string): AsyncGenerator<Entry> {
  const ready: Entry[] = [];
  let fault: Error | undefined;
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      if (entry.size > MAX_ENTRY_BYTES) fault = new Error(`${entry.path} is too large`);
      const chunks: Buffer[] = [];
      entry.on('end', () => ready.push({ name: entry.path, data: Buffer.concat(chunks) }));
      entry.on('data', (chunk) => chunks.push(chunk));
    },
  });
  parser.on('error', (error: Error) => {
    fault = error;
  });
  for await (const chunk of pipeline(
    createReadStream(file),
    createGunzip({ chunkSize: 1 << 18 }),
    () => {},
  )) {
    parser.write(chunk as Buffer);
    if (fault) throw new BrokenArchive(fault.message);
    yield* ready.splice(0);
  }
}

/** Gives the entries in order, and throws at the end unless all of them are as they were written. */
export async function* readArchive(file: string): AsyncGenerator<Entry> {
  const hash = createHash('sha256');
  let matches = false;
  try {
    for await (const entry of parseEntries(file)) {
      matches = entry.name === CHECKSUM && entry.data.toString() === hash.copy().digest('hex');
      if (entry.name === CHECKSUM) continue;
      digestInto(hash, entry);
      yield entry;
    }
  } catch (error) {
    throw errorCode(error).startsWith('Z_') ? new BrokenArchive((error as Error).message) : error;
  }
  if (!matches) throw new BrokenArchive('its checksum does not match');
}
