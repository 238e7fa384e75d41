import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { load } from 'cheerio';

const folder = process.env.SHARED_DIR && path.join(process.env.SHARED_DIR, 'gateways');

/** The providers' schemas are not part of the project. Without them the checks below find nothing. */
export const hasProviderSchemas = Boolean(folder);

function once<Value>(read: (folder: string) => Value) {
  let value: Value | undefined;
  return () => {
    if (folder) value ??= read(folder);
    return value;
  };
}

const payPal = once((folder) => {
  const ajv = addFormats.default(new Ajv({ strict: false, logger: false, unicodeRegExp: false }));
  for (const api of ['checkout_orders_v2', 'payments_payment_v2', 'notifications_webhooks_v1']) {
    const { components } = JSON.parse(readFileSync(path.join(folder, 'paypal', `${api}.json`), 'utf8'));
    ajv.addSchema({ components }, api);
  }
  return ajv;
});

/** Checks against PayPal's OpenAPI description. */
export function payPalProblems(api: string, schema: string, value: unknown) {
  const ajv = payPal();
  if (!ajv || ajv.validate(`${api}#/components/schemas/${schema}`, value)) return [];
  return [ajv.errorsText(ajv.errors, { dataVar: schema })];
}

const stripeSamples = once(
  (folder) => JSON.parse(readFileSync(path.join(folder, 'stripe', 'fixtures3.json'), 'utf8')).resources,
);

/** Stripe's own sample of an object, for the stand-in to fill in, so that replies have their full shape. */
export function stripeSample(object: string): object {
  return { ...stripeSamples()?.[object], object };
}

const authorizeNet = once((folder) =>
  load(readFileSync(path.join(folder, 'authorize-net', 'AnetApiSchema-2016.xsd'), 'utf8'), { xml: true }),
);

/** Checks the names, order and lengths of a complex type's fields against Authorize.net's XML schema. */
export function authorizeNetProblems(type: string, value: object): string[] {
  const $ = authorizeNet();
  if (!$) return [];
  const fieldsOf = (name: string): ReturnType<typeof $>[] => {
    const definition = $(`xs\\:complexType[name="${name}"]`);
    const base = definition.find('> * > xs\\:extension').attr('base')?.replace('anet:', '');
    const own = definition.find('xs\\:element').toArray();
    return [...(base ? fieldsOf(base) : []), ...own.map((element) => $(element))];
  };
  const fields = fieldsOf(type);
  let last = -1;
  return Object.entries(value).flatMap(([name, content]) => {
    const at = fields.findIndex((field, index) => index > last && field.attr('name') === name);
    if (at < 0) return [`${type} has no ${name} at this place`];
    last = at;
    const inner = fields[at].attr('type')?.replace('anet:', '') ?? '';
    if (typeof content === 'object')
      return [content].flat().flatMap((item) => authorizeNetProblems(inner, item));
    const longest = Number(fields[at].find('xs\\:maxLength').attr('value'));
    return String(content).length > longest ? [`${name} is longer than ${longest}`] : [];
  });
}
