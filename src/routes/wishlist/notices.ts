import type { Response } from 'express';
import type { Translator } from '../../platform/translation.js';
import type { Givers } from '../../repositories/wishlist/gifts.js';
import { notify } from '../../web/rendering/notices.js';

/** Tells a list's owner that their change touches somebody's gift, and never whose. */
export function notifyOfGivers({ t }: Translator, res: Response, { choosing, ordered }: Givers): void {
  if (choosing) {
    notify(
      res,
      'info',
      t('Somebody has a gift for you in their cart or checkout. They will see this change before they pay.'),
    );
  }
  if (ordered) {
    notify(
      res,
      'info',
      t('A gift has already been ordered for you. That order and its address stay as they are.'),
    );
  }
}

export function notifyOfMark({ t }: Translator, res: Response, name: string, isBought: boolean): void {
  notify(
    res,
    'success',
    isBought
      ? t('{name} is marked as bought.', { name })
      : t('{name} is no longer marked as bought.', { name }),
  );
}
