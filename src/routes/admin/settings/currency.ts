import { Router } from 'express';
import { currencyChoices } from '../../../domain/settings/regional-choices.js';
import type { Services } from '../../../services/services.js';
import { changeCurrency } from '../../../services/settings/currency.js';
import { queryText } from '../../../web/forms/request.js';
import { HttpError } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';

function knownCurrency(code: unknown): string {
  const known = currencyChoices().find(({ value }) => value === code);
  if (!known) throw new HttpError(400, { text: 'Choose one of the currencies in the shop settings.' });
  return known.value;
}

export function currencyAdminRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  router.get('/settings/currency', (req, res) => {
    const { money, digits } = settings.locale;
    const currency = knownCurrency(queryText(req, 'currency') || settings.shop.currency);
    if (currency === settings.shop.currency) return res.redirect(303, '/admin/settings');
    const newDigits = settings.digitsOf(currency);
    const example = `what costs ${money(12 * 10 ** digits)} now will cost ${money(12 * 10 ** newDigits, currency)}`;
    const rounding =
      newDigits < digits
        ? ` ${currency} has fewer decimals, so amounts are rounded, and changing back does not undo that.`
        : '';
    res.render('admin/confirm', {
      title: `Change the currency to ${currency}?`,
      consequence: `Prices are not converted: ${example}. The same goes for shipping and discounts.${rounding} Orders already placed keep their currency.`,
      button: `Change to ${currency}`,
      values: [['currency', currency]],
      back: '/admin/settings',
    });
  });

  router.post('/settings/currency', async (req, res) => {
    const currency = knownCurrency(req.body.currency);
    await changeCurrency(db, currency);
    notify(res, 'success', `Changed the currency to ${currency}. Prices were not converted.`);
    res.redirect(303, '/admin/settings');
  });

  return router;
}
