/** The decimals of each currency that the shop has used, by its code. */
export type Currencies = ReadonlyMap<string, number>;

/** A price range as the owner sees it. */
export interface NamedRange {
  slug: string;
  name: string;
  lowerBound: number | null;
  upperBound: number | null;
}

/** An order's stored total, and the same total as a mail spelled it. */
export interface MailedTotal {
  total: number;
  text: string;
}

/** Node's versions disagree only over whether a currency is counted whole or in hundredths. */
const DISPUTED_DIGITS = [0, 2];

/** This version of Node's answer, which is only for a currency that has no stored decimals. */
export function usualDigits(currency: string): number {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency });
  return format.resolvedOptions().maximumFractionDigits ?? 2;
}

export function digitsIn(currencies: Currencies, currency: string): number {
  return currencies.get(currency) ?? usualDigits(currency);
}

function figuresOf(text: string): string {
  return text.replace(/\D/g, '');
}

function digitsInMail({ total, text }: MailedTotal): number | undefined {
  if (total === 0 || Number(figuresOf(text)) !== total) return undefined;
  return /\d[.,]\d\d\D*$/.test(text) ? 2 : 0;
}

/**
 * A range that the shop made has whole amounts in its slug and name, and minor units in its bounds.
 * Editing the bounds changes the name and leaves the slug, so a range counts only while those two agree.
 */
function digitsInRange({ slug, name, lowerBound, upperBound }: NamedRange): number | undefined {
  if (figuresOf(slug) !== figuresOf(name)) return undefined;
  return DISPUTED_DIGITS.find((digits) => {
    const lower = lowerBound === null ? 'under' : lowerBound / 10 ** digits;
    const upper = upperBound === null ? 'and-up' : upperBound / 10 ** digits;
    return slug === `${lower}-${upper}`;
  });
}

/**
 * The decimals that a shop was using before it stored them, perhaps on another version of Node.
 * Its latest mail shows them most directly, and its price ranges are believed when they all agree.
 */
export function inferDigits(currency: string, mail: MailedTotal | undefined, ranges: NamedRange[]): number {
  const usual = usualDigits(currency);
  if (!DISPUTED_DIGITS.includes(usual)) return usual;
  const [first, ...others] = ranges.flatMap((range) => digitsInRange(range) ?? []);
  const agreed = others.every((digits) => digits === first) ? first : undefined;
  return (mail && digitsInMail(mail)) ?? agreed ?? usual;
}
