import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { createPictureStore } from '../../../src/integrations/pictures/index.js';
import { readS3Settings, type S3Settings } from '../../../src/integrations/pictures/s3-settings.js';
import { s3Store } from '../../../src/integrations/pictures/s3-store.js';
import { storedFiles } from '../../support/pictures.js';
import { makeScratchFolder } from '../../support/scratch-folder.js';
import { startS3StandIn } from './s3-stand-in.js';

const s3 = await startS3StandIn();
const imagesDir = await makeScratchFolder();
const inFolder = createPictureStore({ imagesDir, environment: {} });
const inBucket = (changes = {}) =>
  createPictureStore({ imagesDir, environment: { ...s3.environment, ...changes } });
const bytes = Buffer.from([0, 255, 128, 10]);

beforeEach(async () => {
  s3.objects.clear();
  await rm(imagesDir, { recursive: true, force: true });
});
afterAll(async () => {
  s3.close();
  await rm(imagesDir, { recursive: true, force: true });
});

describe.each([
  ['a folder', inFolder],
  ['a bucket', inBucket()],
  ['a prefix in a bucket', inBucket({ S3_PREFIX: 'shop/pictures' })],
])('pictures in %s', (_, store) => {
  it('start as none', async () => {
    expect(await storedFiles(store)).toEqual([]);
    expect(await store.read('a-160.webp')).toBeUndefined();
  });

  it('are written, listed, read and removed', async () => {
    const names = ['a', 'b', 'c', 'd', 'e'].map((key) => `${key}-160.webp`);
    for (const name of names) await store.put(name, bytes);
    expect(await storedFiles(store)).toEqual(names);
    expect(await store.read('c-160.webp')).toEqual(bytes);
    await store.remove('a-160.webp');
    await store.remove('a-160.webp');
    expect(await storedFiles(store)).toEqual(names.slice(1));
  });

  it.each(['../a-160.webp', 'a/b-160.webp', 'notes.txt', ''])('cannot be named %j', async (name) => {
    await expect(store.put(name, bytes)).rejects.toThrow('not the name of a picture file');
    await expect(store.read(name)).rejects.toThrow('not the name of a picture file');
    await expect(store.remove(name)).rejects.toThrow('not the name of a picture file');
  });
});

describe('a folder', () => {
  it('never shows a file half written', async () => {
    const large = Buffer.alloc(8_000_000, 1);
    const writing = inFolder.put('a-160.webp', large);
    let seen: Buffer | undefined;
    while (!seen) seen = await inFolder.read('a-160.webp');
    await writing;
    expect(seen.length).toBe(large.length);
  });

  it('keeps no draft of a failed write', async () => {
    await mkdir(path.join(imagesDir, 'a-160.webp'), { recursive: true });
    await expect(inFolder.put('a-160.webp', bytes)).rejects.toThrow();
    expect(await readdir(imagesDir)).toEqual(['a-160.webp']);
  });

  it('does not list its other files', async () => {
    await inFolder.put('a-160.webp', bytes);
    await writeFile(path.join(imagesDir, '.gitkeep'), '');
    expect(await storedFiles(inFolder)).toEqual(['a-160.webp']);
  });
});

describe('a bucket', () => {
  it('keeps two prefixes apart', async () => {
    await inBucket({ S3_PREFIX: 'one' }).put('a-160.webp', bytes);
    expect([...s3.objects.keys()]).toEqual(['one/a-160.webp']);
    expect(await storedFiles(inBucket({ S3_PREFIX: 'two' }))).toEqual([]);
    expect(await storedFiles(inBucket())).toEqual([]);
  });

  it('is asked again after a passing fault, but not for ever', async () => {
    s3.faults.push('busy', 'hang-up');
    await inBucket().put('a-160.webp', bytes);
    expect(s3.objects.get('a-160.webp')).toEqual(bytes);
    s3.faults.push('busy', 'busy', 'busy');
    await expect(inBucket().read('a-160.webp')).rejects.toThrow('answered 503 SlowDown');
  });

  it('is given up on when it does not answer', async () => {
    s3.faults.push('silence');
    const store = s3Store(readS3Settings(s3.environment) as S3Settings, 200);
    await expect(store.read('a-160.webp')).rejects.toThrow('did not answer in 0.2 s');
  });

  it.each([
    [{ S3_SECRET_ACCESS_KEY: 'wrong' }, '403 SignatureDoesNotMatch'],
    [{ S3_BUCKET: 'other' }, '404 NoSuchBucket'],
  ])('set up with %j says why it fails', async (changes, reason) => {
    await expect(inBucket(changes).read('a-160.webp')).rejects.toThrow(reason);
  });

  it('names a setting that is missing or wrong', () => {
    expect(() => inBucket({ S3_ACCESS_KEY_ID: undefined })).toThrow('S3_ACCESS_KEY_ID must be set');
    expect(() => inBucket({ S3_ENDPOINT: 'storage' })).toThrow('S3_ENDPOINT must be an address');
  });
});
