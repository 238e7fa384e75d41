import { z } from 'zod';
import { parseTypedAmount, toDecimal } from '../../platform/money.js';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../../platform/passwords.js';
import { type Message, message } from '../../platform/translation.js';
import { parseId } from './request.js';

/** Schemas for form fields. A missing field reads as empty, and a repeated one as its last value. */

export type Refuse = (reason: Message) => never;

/** A field of any kind: `read` gets the text as typed, and returns the value or `refuse(reason)`. */
export function field<Value>(read: (typed: string, refuse: Refuse) => Value): z.ZodType<Value> {
  return z
    .unknown()
    .optional()
    .transform((posted, context) => {
      const last: unknown = Array.isArray(posted) ? posted.at(-1) : posted;
      return read(typeof last === 'string' ? last : '', ({ text, values }) => {
        context.addIssue({ code: 'custom', message: text, params: values ?? {} });
        return z.NEVER;
      });
    });
}

/** Null when left empty. */
export function optional<Value>(schema: z.ZodType<Value>): z.ZodType<Value | null> {
  return field((typed): unknown => typed.trim() || null).pipe(schema.nullable());
}

export interface TextRule {
  max: number;
  required?: boolean;
  multiline?: boolean;
}

export function text({ max, required, multiline }: TextRule): z.ZodType<string> {
  return field((typed, refuse) => {
    const value = (multiline ? typed : typed.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')).trim();
    if (required && !value) return refuse(message('Fill in this field.'));
    return value.length > max ? refuse(message('Use at most {max} characters.', { max })) : value;
  });
}

const MAX_EMAIL_LENGTH = 254;
const EMAIL = /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+$/u;

/** In lower case. */
export function email(): z.ZodType<string> {
  return field((typed, refuse) => {
    const value = typed.trim().toLowerCase();
    if (value.length <= MAX_EMAIL_LENGTH && EMAIL.test(value)) return value;
    return refuse(message('Enter an e-mail address, such as name@example.com.'));
  });
}

/** A password being checked: spaces count, and no rule applies. */
export function password(): z.ZodType<string> {
  return field((typed, refuse) => typed || refuse(message('Enter your password.')));
}

export function newPassword(): z.ZodType<string> {
  const [min, max] = [MIN_PASSWORD_LENGTH, MAX_PASSWORD_LENGTH];
  return field((typed, refuse) =>
    typed.length >= min && typed.length <= max
      ? typed
      : refuse(message('Use from {min} to {max} characters.', { min, max })),
  );
}

export function wholeNumber({ min, max }: { min: number; max: number }): z.ZodType<number> {
  return field((typed, refuse) => {
    const value = /^-?\d+$/.test(typed.trim()) ? Number(typed) : Number.NaN;
    if (value >= min && value <= max) return value;
    return refuse(message('Enter a whole number from {min} to {max}.', { min, max }));
  });
}

/** Minor units of a currency with `digits` decimals, typed as `12.50` or `12,50`. */
export function amount(digits: number): z.ZodType<number> {
  const example = toDecimal(1250, digits);
  return field(
    (typed, refuse) =>
      parseTypedAmount(typed, digits) ?? refuse(message('Enter an amount, such as {example}.', { example })),
  );
}

export function checkbox(): z.ZodType<boolean> {
  return field((typed) => typed !== '');
}

export function choice<const Option extends string>(options: readonly Option[]): z.ZodType<Option> {
  return field(
    (typed, refuse) => options.find((o) => o === typed) ?? refuse(message('Choose one of the options.')),
  );
}

export function id(): z.ZodType<number> {
  return field((typed, refuse) => parseId(typed) ?? refuse(message('Choose one of the options.')));
}

/** A field that comes once for each ticked box or selected option. */
export function many<Value>(item: z.ZodType<Value>): z.ZodType<Value[]> {
  return z
    .unknown()
    .optional()
    .transform((posted): unknown[] => [posted ?? []].flat())
    .pipe(z.array(item));
}

const MAX_LINK_LENGTH = 2000;

export function link(): z.ZodType<string> {
  return field((typed, refuse) => {
    const value = typed.trim();
    const isLink = value.length <= MAX_LINK_LENGTH && /^https?:\/\//i.test(value) && URL.canParse(value);
    return isLink
      ? new URL(value).href
      : refuse(message('Enter a link that starts with https:// or http://.'));
  });
}
