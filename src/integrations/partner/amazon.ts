import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { PartnerItem, PartnerSearch } from '../../domain/partner.js';
import { bearerToken } from '../remote/bearer-token.js';
import {
  callJson,
  DEFAULT_LIMITS,
  type JsonReply,
  NoAnswer,
  Refusal,
  shaped,
  withoutSecrets,
} from '../remote/json-call.js';
import type { AmazonAccount } from './amazon-account.js';
import { RESOURCES, readItem } from './amazon-items.js';

export type SearchResult = { items: PartnerItem[] } | { problem: string };

/** Run one search at a time. It does not retry: the next scheduled refresh does. */
export type SearchAmazon = (search: PartnerSearch) => Promise<SearchResult>;

const PAGE_SIZE = 10;
const PAGES = 3;
/** A new associate may make one request a second. */
const PAUSE_MS = 1100;

const results = z.object({ searchResult: z.object({ items: z.array(z.unknown()).nullish() }) });
const problem = z.object({ message: z.string(), reason: z.string().optional() });

export function amazonSearch(account: AmazonAccount, limits = DEFAULT_LIMITS): SearchAmazon {
  const isCognito = account.version.startsWith('2.');
  let nextRequestAt = 0;

  const withToken = bearerToken(() => {
    const grant = { grant_type: 'client_credentials', client_id: account.id, client_secret: account.secret };
    const request = isCognito
      ? { body: new URLSearchParams({ ...grant, scope: 'creatorsapi/default' }) }
      : {
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ ...grant, scope: 'creatorsapi::default' }),
        };
    return callJson(account.tokenUrl, { method: 'POST', ...request }, limits);
  });

  async function request(token: string, search: PartnerSearch, itemPage: number): Promise<JsonReply> {
    const headers = {
      authorization: isCognito ? `Bearer ${token}, Version ${account.version}` : `Bearer ${token}`,
      'content-type': 'application/json',
      'x-marketplace': search.marketplace,
    };
    const { keywords, tag: partnerTag } = search;
    const body = JSON.stringify({
      keywords,
      partnerTag,
      itemCount: PAGE_SIZE,
      itemPage,
      resources: RESOURCES,
    });
    await sleep(Math.max(0, nextRequestAt - performance.now()));
    try {
      return await callJson(
        `${account.apiOrigin}/catalog/v1/searchItems`,
        { method: 'POST', headers, body },
        limits,
      );
    } finally {
      nextRequestAt = performance.now() + PAUSE_MS;
    }
  }

  async function page(search: PartnerSearch, itemPage: number): Promise<unknown[]> {
    const { ok, status, body } = await withToken((token) => request(token, search, itemPage));
    if (ok) return shaped(results, body).searchResult.items ?? [];
    const { data } = problem.safeParse(body);
    if (status === 404 && data) return [];
    const words = data?.message ?? `it answered with HTTP ${status}`;
    throw new Refusal(data?.reason ? `${words} (${data.reason})` : words, String(status));
  }

  return async (search) => {
    const sent: unknown[] = [];
    try {
      for (let itemPage = 1; itemPage <= PAGES && sent.length === (itemPage - 1) * PAGE_SIZE; itemPage += 1) {
        sent.push(...(await page(search, itemPage)));
      }
    } catch (error) {
      if (!(error instanceof NoAnswer || error instanceof Refusal)) throw error;
      return { problem: withoutSecrets(`Amazon: ${error.message}`, [account.secret]) };
    }
    const items = sent.flatMap((item) => readItem(item, account.pictureOrigin) ?? []);
    // The ranking may shift between pages.
    return { items: [...new Map(items.map((item) => [item.url, item])).values()] };
  };
}
