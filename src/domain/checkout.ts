/** Rates are whole millionths, so 8.875% is 88,750. */
export const WHOLE_RATE = 1_000_000;

export interface PricedLine {
  unitPrice: number;
  quantity: number;
}

export interface Reduction {
  kind: 'percentage' | 'amount' | 'free_shipping';
  /** A rate for a percentage, and minor units for an amount. */
  value: number;
}

export interface TaxRule {
  rate: number;
  /** Whether prices already contain the tax. */
  included: boolean;
  onShipping: boolean;
}

export interface TotalsInput {
  lines: readonly PricedLine[];
  discount?: Reduction | undefined;
  shipping?: number | undefined;
  tax?: TaxRule | undefined;
}

export interface Amounts {
  goods: number;
  /** Off the goods. Free shipping shows as a `shipping` of 0 instead. */
  discount: number;
  shipping: number;
  tax: number;
  taxIncluded: boolean;
  total: number;
}

export interface Totals extends Amounts {
  /** Each line's amount before discount, and its shares of the discount and the tax. */
  lines: { amount: number; discount: number; tax: number }[];
  shippingTax: number;
}

export function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}

/** `amount * numerator / denominator`, with a half rounded up. The product may pass 2^53. */
function fraction(amount: number, numerator: number, denominator: number): number {
  return Number((2n * BigInt(amount) * BigInt(numerator) + BigInt(denominator)) / (2n * BigInt(denominator)));
}

/** Splits `amount` in proportion to `weights`. The units left over go to the largest remainders. */
export function spread(amount: number, weights: readonly number[]): number[] {
  const whole = BigInt(sum(weights));
  if (whole === 0n) return weights.map(() => 0);
  const parts = weights.map((weight) => {
    const exact = BigInt(amount) * BigInt(weight);
    return { share: Number(exact / whole), remainder: Number(exact % whole) };
  });
  const leftOver = amount - sum(parts.map(({ share }) => share));
  for (const part of parts.toSorted((a, b) => b.remainder - a.remainder).slice(0, leftOver)) part.share += 1;
  return parts.map(({ share }) => share);
}

function amountOff(goods: number, discount: Reduction | undefined): number {
  if (discount?.kind === 'percentage') return fraction(goods, discount.value, WHOLE_RATE);
  return discount?.kind === 'amount' ? Math.min(goods, discount.value) : 0;
}

/** The discount and the tax are each rounded once, on the whole order, and then spread over its lines. */
export function computeTotals(input: TotalsInput): Totals {
  const { rate, included, onShipping } = input.tax ?? { rate: 0, included: false, onShipping: false };
  const amounts = input.lines.map(({ unitPrice, quantity }) => unitPrice * quantity);
  const goods = sum(amounts);
  const discount = amountOff(goods, input.discount);
  const discounts = spread(discount, amounts);
  const shipping = input.discount?.kind === 'free_shipping' ? 0 : (input.shipping ?? 0);

  const taxable = [...amounts.map((amount, i) => amount - (discounts[i] ?? 0)), onShipping ? shipping : 0];
  const tax = fraction(sum(taxable), rate, included ? WHOLE_RATE + rate : WHOLE_RATE);
  const taxes = spread(tax, taxable);

  return {
    lines: amounts.map((amount, i) => ({ amount, discount: discounts[i] ?? 0, tax: taxes[i] ?? 0 })),
    goods,
    discount,
    shipping,
    shippingTax: taxes.at(-1) ?? 0,
    tax,
    taxIncluded: included,
    total: goods - discount + shipping + (included ? 0 : tax),
  };
}
