import type { Response } from 'express';
import type { CartChange } from '../../domain/cart.js';
import type { Result } from '../../platform/result.js';
import type { Message, Translator } from '../../platform/translation.js';
import { notify } from '../../web/rendering/notices.js';

/** `done` is what to say when all went as asked, and may hold `{name}`. */
export function notifyOfCart(
  { t }: Translator,
  res: Response,
  result: Result<CartChange>,
  done?: Message,
): void {
  if (!result.ok) {
    notify(res, 'error', t(result.message));
    return;
  }
  const { name, cappedAt: quantity } = result.value;
  if (quantity !== undefined) {
    notify(
      res,
      'info',
      t('No more of {name} is available, so your cart holds {quantity}.', { name, quantity }),
    );
  } else if (done) {
    notify(res, 'success', t(done.text, { name }));
  }
}
