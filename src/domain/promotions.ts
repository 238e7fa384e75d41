import type { Failure } from '../platform/result.js';
import { failure } from '../platform/result.js';
import { message } from '../platform/translation.js';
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

export const UNKNOWN_CODE = failure('unknown-code', message('That discount code is not valid.'));

export function useLimitFailure(discount: Discount & DiscountUses): Failure | undefined {
  if (discount.uses >= (discount.maxUses ?? Infinity))
    return failure('used-up', message('That discount code has been used up.'));
  if (discount.buyerUses >= (discount.maxUsesPerCustomer ?? Infinity)) {
    return failure('already-used', message('You have already used that discount code.'));
  }
  return undefined;
}

/** Why the code cannot be used on goods worth `goods`, if it cannot. */
export function discountFailure(
  discount: Discount & DiscountUses,
  { goods, now, money }: { goods: number; now: Date; money(amount: number): string },
): Failure | undefined {
  if (!discount.active || (discount.startsAt && now < discount.startsAt)) return UNKNOWN_CODE;
  if (discount.endsAt && now >= discount.endsAt)
    return failure('expired', message('That discount code has expired.'));
  if (goods < discount.minimum) {
    return failure(
      'below-minimum',
      message('That discount code needs an order of at least {amount}.', { amount: money(discount.minimum) }),
    );
  }
  return useLimitFailure(discount);
}
