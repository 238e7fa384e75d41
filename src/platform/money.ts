/** Amounts are whole minor units. At this cap, a price times a quantity is still an exact number. */
export const MAX_AMOUNT = 999_999_999_999;

/** 1250 with 2 digits gives "12.50": the form that inputs, files and gateways take. */
export function toDecimal(amount: number, digits: number): string {
  const text = String(Math.abs(amount)).padStart(digits + 1, '0');
  const point = text.length - digits;
  return `${amount < 0 ? '-' : ''}${text.slice(0, point)}${digits > 0 ? '.' : ''}${text.slice(point)}`;
}

/** The reverse of `toDecimal`. Null when the text is no plain decimal, or is finer than the currency. */
export function fromDecimal(text: string, digits: number): number | null {
  const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!match) return null;
  const fraction = (match[2] ?? '').replace(/0+$/, '');
  if (fraction.length > digits) return null;
  const amount = Number(`${match[1]}${fraction.padEnd(digits, '0')}`);
  return amount <= MAX_AMOUNT ? amount : null;
}

/**
 * Reads an amount as a person types it: `12.50`, `12,50`, `1,234.50` or `1.234,50`.
 * A lone `1,800` could be either kind, so it is refused unless the currency's decimals decide.
 */
export function parseTypedAmount(typed: string, digits: number): number | null {
  const text = typed.replace(/\p{Sc}/gu, '').trim();
  const plain = /^\d*[.,]?\d*$/.test(text);
  const grouped = /^([1-9]\d{0,2}([.,'\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(text);
  if (grouped && plain && digits === 2) return null;
  if (grouped && (!plain || digits === 0)) {
    return fromDecimal(`${grouped[1]?.replace(/\D/g, '')}.${grouped[3] ?? ''}`, digits);
  }
  return plain ? fromDecimal(text.replace(',', '.'), digits) : null;
}
