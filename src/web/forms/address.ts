import { z } from 'zod';
import { type Address, COUNTRY_CODES, requiredParts } from '../../domain/customers/address.js';
import { MAX_NAME_LENGTH } from '../../domain/customers/customer.js';
import { message } from '../../platform/translation.js';
import * as fields from './fields.js';
import { type ReadForm, readForm, withError } from './form.js';

const PHONE = /^(?=(\D*\d){4})[\d\s+()./#x-]{4,40}$/i;

const schema: z.ZodType<Address> = z.object({
  name: fields.text({ max: MAX_NAME_LENGTH, required: true }),
  line1: fields.text({ max: 200, required: true }),
  line2: fields.text({ max: 200 }),
  city: fields.text({ max: 100, required: true }),
  region: fields.text({ max: 100 }),
  postcode: fields.text({ max: 20 }),
  country: fields.choice(COUNTRY_CODES),
  phone: fields.field((typed, refuse) => {
    // A number copied from a phone's contacts carries invisible direction marks.
    const phone = typed
      .normalize('NFKC')
      .replace(/\p{Cf}/gu, '')
      .replace(/\p{Pd}/gu, '-')
      .replace(/\s+/g, ' ')
      .trim();
    return !phone || PHONE.test(phone)
      ? phone
      : refuse(message('Enter a phone number, such as +1 202 555 0123.'));
  }),
});

/** Reads what `addressFields` in `components/address.njk` posts. */
export function readAddress(body: object): ReadForm<Address> {
  const read = readForm(schema, body);
  let { form } = read;
  for (const part of requiredParts(String(form.values.country))) {
    if (!String(form.values[part] ?? '').trim()) form = withError(form, part, message('Fill in this field.'));
  }
  return Object.keys(form.errors).length > 0 ? { ok: false, form } : read;
}
