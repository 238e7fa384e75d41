import type { Response } from 'express';
import { type CartOutcome, MAX_CART_LINES } from '../../domain/cart.js';
import type { Message, Translator } from '../../platform/translation.js';
import { notify } from '../../web/rendering/notices.js';

/** `done` is what to say when all went as asked, and may hold `{name}`. */
export function notifyOfCart({ t }: Translator, res: Response, outcome: CartOutcome, done?: Message): void {
  const { name } = outcome;
  if (outcome.kind === 'capped') {
    const { quantity } = outcome;
    notify(
      res,
      'info',
      t('No more of {name} is available, so your cart holds {quantity}.', { name, quantity }),
    );
  } else if (outcome.kind === 'sold-out') {
    notify(res, 'error', t('{name} is sold out.', { name }));
  } else if (outcome.kind === 'full') {
    notify(res, 'error', t('A cart holds at most {max} different items.', { max: MAX_CART_LINES }));
  } else if (done) {
    notify(res, 'success', t(done.text, { name }));
  }
}
