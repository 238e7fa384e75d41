import type { Database, Db } from '../../db/database.js';
import { type DownloadRules, download, downloadRules } from '../../integrations/pictures/download.js';
import { listProductTextPictures } from '../../repositories/content/text-pictures.js';
import {
  addFetches,
  claimFetch,
  countFetches,
  endFetch,
  type PictureFetch,
  placePicture,
  retryFailedFetches,
} from '../../repositories/import/picture-fetches.js';
import { appendPicture, lockAndCountPictures, releasePicture } from '../../repositories/pictures.js';
import { queueJob } from '../../repositories/system/jobs.js';
import { showPictureOnVariants } from '../catalog/write-products.js';
import { requestCopies } from '../content/text-pictures.js';
import { MAX_PICTURES_PER_PRODUCT, storePicture } from '../pictures.js';
import type { Services } from '../services.js';

type FetchServices = Pick<Services, 'db' | 'config' | 'pictures'>;

export const FETCH_PICTURES = 'fetch-pictures';

const AT_ONCE = 3;
const CLAIM_SECONDS = 120;
/** A job hands over to a new one after this, so that a shutdown has little to wait for. */
const JOB_MS = 10_000;

function queueFetching(db: Db, delayMs = 0): Promise<void> {
  return queueJob(db, FETCH_PICTURES, {}, { jobKey: FETCH_PICTURES, queueName: FETCH_PICTURES, delayMs });
}

/** Without `productIds`, asks for every picture that a file has named. */
export function requestPictures(db: Database, productIds?: number[]): Promise<void> {
  return db.transaction(async (tx) => {
    if ((await addFetches(tx, productIds)) > 0) await queueFetching(tx);
    await requestCopies(tx, await listProductTextPictures(tx, productIds));
  });
}

export function retryPictures(db: Database): Promise<void> {
  return db.transaction(async (tx) => {
    if ((await retryFailedFetches(tx)) > 0) await queueFetching(tx);
  });
}

async function fetchPicture(
  { db, pictures }: FetchServices,
  fetch: PictureFetch,
  rules: DownloadRules,
): Promise<void> {
  const bytes = await download(fetch.url, rules);
  const stored = bytes.ok ? await storePicture(pictures, bytes.value) : bytes;
  if (!stored.ok) {
    await endFetch(db, fetch.id, stored.message.text);
    return;
  }
  await releasePicture(db, stored.value.key);
  await db.transaction(async (tx) => {
    const isFull = ((await lockAndCountPictures(tx, fetch.productId)) ?? 0) >= MAX_PICTURES_PER_PRODUCT;
    const failure = isFull ? `The product already has ${MAX_PICTURES_PER_PRODUCT} pictures.` : null;
    if (!(await endFetch(tx, fetch.id, failure)) || isFull) return;
    const pictureId = await appendPicture(tx, fetch.productId, { ...stored.value, alt: fetch.alt });
    await showPictureOnVariants(tx, pictureId, await placePicture(tx, fetch.id, pictureId));
  });
}

/** Fetches waiting pictures for a few seconds, beside any other process that does. Returns how many it tried. */
export async function fetchSomePictures(services: FetchServices): Promise<number> {
  const rules = downloadRules(services.config.environment);
  const deadline = performance.now() + JOB_MS;
  let tried = 0;
  async function work(): Promise<void> {
    while (performance.now() < deadline) {
      const fetch = await claimFetch(services.db, CLAIM_SECONDS);
      if (!fetch) return;
      tried++;
      await fetchPicture(services, fetch, rules);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return tried;
}

export async function runFetchJob(services: FetchServices): Promise<void> {
  const tried = await fetchSomePictures(services);
  if ((await countFetches(services.db)).waiting === 0) return;
  // With nothing to claim, the rest belongs to another process, which may have died.
  await queueFetching(services.db, tried > 0 ? 0 : CLAIM_SECONDS * 1000);
}
