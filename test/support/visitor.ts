import { type CheerioAPI, load } from 'cheerio';
import supertest from 'supertest';

type Fields = Record<string, string | number | (string | number)[] | undefined>;

export interface Page {
  status: number;
  /** Where the redirects ended. */
  path: string;
  headers: Record<string, string>;
  html: string;
  $: CheerioAPI;
  /** What `<main>` says, with white space collapsed. */
  text: string;
}

function encode(fields: Fields) {
  const body = new URLSearchParams();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values ?? []].flat()) body.append(name, String(value));
  }
  return body.toString();
}

/** A browser without script: it keeps cookies, follows redirects on this site and fills in forms. */
export class Visitor {
  readonly url: string;
  /** For requests that the methods below do not cover, such as uploads. It shares their cookies. */
  readonly agent: ReturnType<typeof supertest.agent>;

  constructor(url: string) {
    this.url = url;
    this.agent = supertest.agent(url);
  }

  async get(path: string, headers: Record<string, string> = {}) {
    return this.follow(path, await this.agent.get(path).set(headers));
  }

  /** Sends exactly these fields, so no token unless one is given. */
  async post(path: string, fields: Fields = {}, headers: Record<string, string> = {}) {
    return this.follow(path, await this.agent.post(path).set(headers).type('form').send(encode(fields)));
  }

  /** Submits the form, or presses the button, that `selector` finds. `undefined` unticks a box. */
  async submit(page: Page, selector: string, changes: Fields = {}) {
    const target = page.$(selector).first();
    const form = target.attr('form') ? page.$(`#${target.attr('form')}`) : target.closest('form');
    if (form.length === 0) throw new Error(`No form for ${selector} at ${page.path}: ${page.text}`);
    const fields: Record<string, string[]> = {};
    const controls = [...form.serializeArray(), ...page.$(`[form="${form.attr('id')}"]`).serializeArray()];
    for (const { name, value } of controls) fields[name] = [...(fields[name] ?? []), value];
    const button = target.is('button[name]') ? { [String(target.attr('name'))]: target.attr('value') } : {};
    const action = target.attr('formaction') ?? form.attr('action') ?? page.path;
    const sent = { ...fields, ...button, ...changes };
    const method = target.attr('formmethod') ?? form.attr('method');
    if (method !== 'post') return this.get(`${action.split('?')[0]}?${encode(sent)}`);
    return this.post(action, sent, { Referer: this.url + page.path });
  }

  async follow(path: string, response: supertest.Response): Promise<Page> {
    const next = response.headers.location && new URL(response.headers.location, this.url + path);
    if (next && next.origin === this.url) return this.get(next.pathname + next.search);
    const html = response.text ?? '';
    const $ = load(html);
    const text = $('main').text().replace(/\s+/g, ' ').trim();
    return { status: response.status, path, headers: response.headers, html, $, text };
  }
}
