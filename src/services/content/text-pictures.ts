import { decodeHTML } from 'entities';
import type { Db } from '../../db/database.js';
import { picturePath } from '../../domain/pictures.js';
import { download, downloadRules } from '../../integrations/pictures/download.js';
import { isOutside, picturesIn, replaceOutsidePictures } from '../../integrations/rich-text.js';
import { addCopies, endCopy, findCopies, findWaitingCopy } from '../../repositories/content/text-pictures.js';
import { queueJob } from '../../repositories/system/jobs.js';
import { stagePicture } from '../pictures.js';
import type { Services } from '../services.js';

// A text keeps the address of another site's picture, so that its file imports again unchanged. Shoppers get a copy:
// the shop's pages load nothing from other sites, and the old shop's pictures will not last.

export const COPY_PICTURES = 'copy-text-pictures';
const JOB_MS = 10_000;

function queueCopying(db: Db): Promise<void> {
  return queueJob(db, COPY_PICTURES, {}, { jobKey: COPY_PICTURES, queueName: COPY_PICTURES });
}

export async function requestCopies(db: Db, sources: string[]): Promise<void> {
  const outside = sources.filter(isOutside);
  if (outside.length > 0 && (await addCopies(db, outside)) > 0) await queueCopying(db);
}

export async function copyPictures(services: Pick<Services, 'db' | 'config' | 'pictures'>): Promise<void> {
  const deadline = performance.now() + JOB_MS;
  while (performance.now() < deadline) {
    const waiting = await findWaitingCopy(services.db);
    if (!waiting) return;
    const bytes = await download(decodeHTML(waiting.source), downloadRules(services.config.environment));
    const stored = bytes.ok ? await stagePicture(services, bytes.value) : bytes;
    const outcome = stored.ok
      ? { ...stored.value, failure: null }
      : { key: null, width: null, failure: stored.message.text };
    await endCopy(services.db, { ...waiting, ...outcome });
  }
  await queueCopying(services.db);
}

/**
 * The HTML with the shop's copies in place of other sites' pictures. One without a copy is left out for shoppers,
 * and kept for an editor. Most texts have none, and cost no query.
 */
export async function withCopies(db: Db, html: string, others: 'keep' | 'omit'): Promise<string> {
  const sources = picturesIn(html).filter(isOutside);
  if (sources.length === 0) return html;
  const copies = new Map((await findCopies(db, sources)).map((copy) => [copy.source, copy]));
  return replaceOutsidePictures(html, (source) => {
    const { key, width } = copies.get(source) ?? {};
    if (key && width) return picturePath({ key, width });
    return others === 'keep' ? source : undefined;
  });
}

/** A sentence for each picture in the HTML that shoppers do not see. */
export async function missingCopies(db: Db, html: string): Promise<string[]> {
  const sources = [...new Set(picturesIn(html).filter(isOutside))];
  const copies = sources.length > 0 ? await findCopies(db, sources) : [];
  return sources.flatMap((source) => {
    const copy = copies.find((each) => each.source === source);
    if (copy?.key) return [];
    const reason =
      copy && !copy.failure ? 'It is being copied.' : `${copy?.failure ?? ''} Saving tries to copy it.`;
    return `The picture at ${decodeHTML(source)} is not shown yet. ${reason.trim()}`;
  });
}
