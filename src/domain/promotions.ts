import { type Message, message } from '../platform/translation.js';
import type { Reduction } from './checkout.js';

export const MAX_CODE_LENGTH = 40;

export interface Discount extends Reduction {
  id: number;
  code: string;
  minimum: number;
  startsAt: Date | null;
  endsAt: Date | null;
  maxUses: number | null;
  maxUsesPerCustomer: number | null;
  active: boolean;
}

/** Orders that stand with this code: by anyone, and by the buyer. */
export interface DiscountUses {
  uses: number;
  buyerUses: number;
}

export const UNKNOWN_CODE = message('That discount code is not valid.');

export function useLimitRefusal(discount: Discount & DiscountUses): Message | undefined {
  if (discount.uses >= (discount.maxUses ?? Infinity)) return message('That discount code has been used up.');
  if (discount.buyerUses >= (discount.maxUsesPerCustomer ?? Infinity)) {
    return message('You have already used that discount code.');
  }
  return undefined;
}

/** Why the code cannot be used on goods worth `goods`, if it cannot. */
export function discountRefusal(
  discount: Discount & DiscountUses,
  { goods, now, money }: { goods: number; now: Date; money(amount: number): string },
): Message | undefined {
  if (!discount.active || (discount.startsAt && now < discount.startsAt)) return UNKNOWN_CODE;
  if (discount.endsAt && now >= discount.endsAt) return message('That discount code has expired.');
  if (goods < discount.minimum) {
    return message('That discount code needs an order of at least {amount}.', {
      amount: money(discount.minimum),
    });
  }
  return useLimitRefusal(discount);
}
