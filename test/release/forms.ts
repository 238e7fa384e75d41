import { plainPicture } from '../support/pictures.js';
import type { Page, Visitor } from '../support/visitor.js';

/** `undefined` unticks a box. */
export type Changes = Record<string, string | number | (string | number)[] | undefined>;

/** A picture is given by its colour, and a spreadsheet by its text. */
export type Upload = { field: string } & ({ colour: string } | { csv: string });

export interface Post {
  path: string;
  fields: Record<string, string | string[]>;
  /** Set, if only to an empty list, when the form is multipart. */
  uploads?: Upload[];
}

/** What a browser would send for the form, or the button, that `selector` finds. */
export function fillIn(page: Page, selector: string, changes: Changes = {}, uploads: Upload[] = []): Post {
  const target = page.$(selector).first();
  const form = target.attr('form') ? page.$(`#${target.attr('form')}`) : target.closest('form');
  if (form.length === 0) throw new Error(`No form for ${selector} at ${page.path}: ${page.text}`);
  const outside = page.$(`[form="${form.attr('id')}"]`);
  const offered = form.find('[name]').add(outside);
  const unknown = Object.keys(changes).filter((name) => !offered.is(`[name="${name}"]`));
  if (unknown.length > 0) throw new Error(`${selector} at ${page.path} has no field ${unknown}`);

  const values: Record<string, string[]> = {};
  for (const { name, value } of [...form.serializeArray(), ...outside.serializeArray()]) {
    values[name] = [...(values[name] ?? []), value];
  }
  if (target.is('button[name]')) values[String(target.attr('name'))] = [target.attr('value') ?? ''];
  for (const [name, value] of Object.entries(changes)) values[name] = [value ?? []].flat().map(String);
  const sent = Object.entries(values).filter(([, list]) => list.length > 0);
  return {
    path: target.attr('formaction') ?? form.attr('action') ?? page.path,
    fields: Object.fromEntries(sent.map(([name, list]) => [name, list.length > 1 ? list : String(list[0])])),
    ...(form.attr('enctype') === 'multipart/form-data' && { uploads }),
  };
}

export async function sendPost(visitor: Visitor, from: string, { path, fields, uploads }: Post) {
  const headers = { Referer: visitor.url + from };
  if (!uploads) return visitor.post(path, fields, headers);
  const request = visitor.agent.post(path).set(headers).field(fields);
  for (const upload of uploads) {
    if ('csv' in upload) void request.attach(upload.field, Buffer.from(upload.csv), 'sample.csv');
    else
      void request.attach(
        upload.field,
        await plainPicture(400, 300, upload.colour).png().toBuffer(),
        'a.png',
      );
  }
  return visitor.follow(path, await request);
}

/** Why the shop did not take a form, or nothing when it did. */
export function refusalOn(page: Page) {
  const reasons = page.$('.notice.error').text().replace(/\s+/g, ' ').trim();
  return page.status >= 400 ? `${page.status} ${reasons || page.text}` : reasons;
}

/** Opens a page and sends one of its forms, which the shop must take. */
export async function send(
  visitor: Visitor,
  from: string | Page,
  selector: string,
  changes?: Changes,
  uploads?: Upload[],
) {
  const page = typeof from === 'string' ? await visitor.get(from) : from;
  const post = fillIn(page, selector, changes, uploads);
  const answer = await sendPost(visitor, page.path, post);
  if (refusalOn(answer)) throw new Error(`${post.path} was refused: ${refusalOn(answer)}`);
  return answer;
}

/** The selector of a form or button by the end of the address that it posts to. */
export function to(ending: string) {
  return `form[method=post][action$="${ending}"], [formaction$="${ending}"]`;
}

export const MAIN_FORM = 'main form[method=post]';
