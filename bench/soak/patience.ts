import type { Site } from './site.js';

const RELOAD_PAUSE_MS = 250;

/** Sends the same request until the shop answers it, as somebody pressing Reload would. */
export async function insist<Page extends { status: number }>(
  site: Site,
  send: () => Promise<Page>,
): Promise<Page> {
  for (;;) {
    const page = await send().catch((error) => {
      if (error.code !== 'ECONNRESET') throw error;
    });
    if (page && page.status < 500) return page;
    await site.pause(RELOAD_PAUSE_MS);
  }
}

/** The two clicks reach different processes. */
export async function doubleClick<Page extends { status: number }>(
  site: Site,
  send: () => Promise<Page>,
): Promise<Page> {
  site.count('double clicks');
  const [, last] = await Promise.all([insist(site, send), insist(site, send)]);
  return last;
}
