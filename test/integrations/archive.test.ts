import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { BrokenArchive, type Entry, readArchive, writeArchive } from '../../src/integrations/archive.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

const entries: Entry[] = [
  { name: 'note.txt', data: Buffer.from('a bowler hat') },
  { name: 'empty', data: Buffer.alloc(0) },
  { name: `pictures/${'n'.repeat(200)}`, data: randomBytes(600_000) },
];
let folder: string;
let file: string;

async function readAll() {
  const found = [];
  for await (const { name, data } of readArchive(file)) found.push([name, data.toString('base64')]);
  return found;
}

beforeEach(async () => {
  folder = await makeScratchFolder();
  file = path.join(folder, 'shop.backup');
  await writeArchive(file, async (add) => {
    for (const entry of entries) await add(entry);
  });
});

afterEach(() => rm(folder, { recursive: true }));

describe('a written archive', () => {
  it('gives back its entries, to us and to tar, and is private', async () => {
    expect(await readAll()).toEqual(entries.map(({ name, data }) => [name, data.toString('base64')]));
    expect(execFileSync('tar', ['-xzOf', file, 'note.txt'], { encoding: 'utf8' })).toBe('a bowler hat');
    expect((await stat(file)).mode & 0o777).toBe(0o600);
  });

  it('outlives a failed attempt to replace it', async () => {
    await expect(writeArchive(file, () => Promise.reject(new Error('full')))).rejects.toThrow('full');
    expect(await readdir(folder)).toEqual(['shop.backup']);
    expect(await readAll()).toHaveLength(3);
  });
});

describe('a damaged archive', () => {
  it.each<[string, (bytes: Buffer) => Buffer]>([
    ['empty', () => Buffer.alloc(0)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['missing its last byte', (bytes) => bytes.subarray(0, -1)],
    ['cut between entries', (bytes) => gzipSync(gunzipSync(bytes).subarray(0, 1024))],
    ['overwritten in places', (bytes) => bytes.fill(0, 5_000, 5_010)],
    ['edited', (bytes) => gzipSync(gunzipSync(bytes).fill('x', 512, 513))],
    ['another kind of file', () => gzipSync('Handle,Title\n'.repeat(100))],
  ])('is refused when %s', async (_, damage) => {
    await writeFile(file, damage(await readFile(file)));
    await expect(readAll()).rejects.toBeInstanceOf(BrokenArchive);
  });
});
