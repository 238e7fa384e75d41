import { type Response, Router } from 'express';
import { z } from 'zod';
import { orderSettings } from '../../../domain/orders/settings.js';
import { offlinePaymentSettings } from '../../../domain/payments/settings.js';
import { saveSettings } from '../../../repositories/settings/settings.js';
import type { Services } from '../../../services/services.js';
import { readdressStaffMail } from '../../../services/staff/addresses.js';
import { checkbox, email, optional, text, wholeNumber } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../../web/forms/form.js';
import { notify } from '../../../web/rendering/notices.js';
import { requirePermission } from '../screen.js';

const settingsForm = z
  .object({
    bankTransfer: checkbox(),
    bankDetails: text({ max: 1000, multiline: true }),
    cashOnDelivery: checkbox(),
    supplierEmail: optional(email()).transform((address) => address ?? ''),
    autoConfirmStock: checkbox(),
    unpaidMinutes: wholeNumber({ min: 10, max: 1440 }),
    transferDays: wholeNumber({ min: 1, max: 30 }),
    maxUnpaidUnits: optional(wholeNumber({ min: 1, max: 1_000_000 })),
    maxUnpaidValue: optional(wholeNumber({ min: 1, max: 999_999_999 })),
  })
  .refine(({ bankTransfer, bankDetails }) => !bankTransfer || bankDetails !== '', {
    path: ['bankDetails'],
    message: 'Say which account buyers should pay into.',
  });

function show(res: Response, form: Form): void {
  res.render('admin/orders/settings', { title: 'Order settings', form });
}

export function orderSettingsRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  // They name the bank account that buyers pay into.
  const router = Router().use('/orders/settings', requirePermission('settings'));

  router.get('/orders/settings', (_req, res) => {
    show(res, formOf({ ...settings.read(orderSettings), ...settings.read(offlinePaymentSettings) }));
  });

  router.post('/orders/settings', async (req, res) => {
    // A post without the caps, as from a released form, leaves them as they are.
    const { maxUnpaidUnits, maxUnpaidValue } = settings.read(orderSettings);
    const caps = {
      maxUnpaidUnits: String(maxUnpaidUnits ?? ''),
      maxUnpaidValue: String(maxUnpaidValue ?? ''),
    };
    const read = readForm(settingsForm, { ...caps, ...req.body });
    if (!read.ok) return show(res.status(REJECTED), read.form);
    const { bankTransfer, bankDetails, cashOnDelivery, ...pipeline } = read.data;
    await db.transaction(async (tx) => {
      await saveSettings(tx, offlinePaymentSettings, { bankTransfer, bankDetails, cashOnDelivery });
      await saveSettings(tx, orderSettings, pipeline);
      await readdressStaffMail(tx);
    });
    notify(res, 'success', 'Saved the order settings.');
    res.redirect(303, '/admin/orders/settings');
  });

  return router;
}
