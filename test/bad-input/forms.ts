import type { CheerioAPI } from 'cheerio';
import { PASSWORD } from '../support/customers.js';
import { encode } from './odd-values.js';
import type { Probe } from './prober.js';

/** A name, and its value as it goes on the wire. */
export type Pair = [name: string, value: string];

export interface Form {
  /** The page that shows it. */
  page: string;
  method: Probe['method'];
  action: string;
  /** Filled in well enough to be accepted, so that one odd value among them gets as far as it can. */
  fields: Pair[];
  /** The names of the fields that take free text. */
  texts: string[];
  /** The names of the fields that are sent empty, or not at all, with a value that would suit each. */
  samples: Map<string, string>;
  fileField: string | undefined;
}

const BOUNDARY = 'a-boundary';
let serial = 0;

function sampleFor(name: string, type: string, inputMode = '') {
  if (type === 'email') return `odd-${++serial}@example.com`;
  if (type === 'password') return PASSWORD;
  if (type === 'date') return '2030-01-01';
  if (type === 'number' || /decimal|numeric/.test(inputMode) || /price|amount/i.test(name)) return '1';
  return /text|search/.test(type) ? `Odd${++serial}` : '1';
}

/** One form for each way of submitting one. */
export function formsOn(page: string, $: CheerioAPI): Form[] {
  return $('form')
    .toArray()
    .flatMap((element) => {
      const form = $(element);
      const parts = form.find('input, select, textarea, button').add($(`[form="${form.attr('id')}"]`));
      const fields: Pair[] = [];
      const texts: string[] = [];
      const samples = new Map<string, string>();
      for (const part of parts.filter('[name]:not(button, [type=file], [disabled])').toArray()) {
        const { name = '', type = 'text', inputmode, required, checked } = part.attribs;
        const isChoice = part.tagName === 'select' || ['checkbox', 'radio'].includes(type);
        const offered = part.tagName === 'select' ? $(part).find('option').last().val() : $(part).val();
        const sample = isChoice ? String(offered) : sampleFor(name, type, inputmode);
        const given = String($(part).val() ?? '');
        const isTaken = fields.some(([other]) => other === name);
        const isUnticked = checked === undefined && (type === 'checkbox' || (type === 'radio' && isTaken));
        if (!given || isUnticked) samples.set(name, sample);
        if (isUnticked) continue;
        const isNeeded = required !== undefined || /price$/.test(name);
        fields.push([name, encode(given || (isNeeded ? sample : ''))]);
        if (!isChoice && /text|search/.test(type) && sample.startsWith('Odd')) texts.push(name);
      }
      const buttons = parts.filter('button[name], button[formaction]').toArray();
      const plain = buttons.length < parts.filter('button').length || buttons.length === 0 ? [{}] : [];
      return [...plain, ...buttons.map(({ attribs }) => attribs)].map((button: Record<string, string>) => ({
        page,
        method: (button.formmethod ?? form.attr('method')) === 'post' ? 'post' : 'get',
        action: String((button.formaction ?? (form.attr('action') || page)).split('#')[0]),
        fields: button.name ? [...fields, [button.name, encode(button.value ?? '')]] : fields,
        texts,
        samples,
        fileField: (button.formenctype ?? form.attr('enctype')) && parts.filter('[type=file]').attr('name'),
      }));
    });
}

function multipart(fields: Pair[], fileField: string, file: Upload) {
  const head = (name: string) => `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"`;
  const parts = fields.map(
    ([name, value]) => `${head(name)}\r\n\r\n${new URLSearchParams(`v=${value}`).get('v')}\r\n`,
  );
  const fileHead = `${head(fileField)}; filename="${file.name.replaceAll('"', '\\"')}"\r\nContent-Type: application/octet-stream\r\n\r\n`;
  return Buffer.concat([
    Buffer.from(parts.join('') + fileHead),
    file.bytes,
    Buffer.from(`\r\n--${BOUNDARY}--\r\n`),
  ]);
}

export interface Upload {
  name: string;
  bytes: Buffer;
}

export function submission(
  form: Form,
  fields: Pair[],
  file: Upload = { name: '', bytes: Buffer.alloc(0) },
): Probe {
  const { method, action, fileField } = form;
  const body = fields.map(([name, value]) => `${encode(name)}=${value}`).join('&');
  if (method === 'get') return { method, path: `${action.split('?')[0]}?${body}` };
  if (!fileField) return { method, path: action, body };
  const type = `multipart/form-data; boundary=${BOUNDARY}`;
  return { method, path: action, type, body: multipart(fields, fileField, file) };
}
