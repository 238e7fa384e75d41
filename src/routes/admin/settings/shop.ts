import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { MAX_PAGE_SIZE } from '../../../domain/catalog/listing.js';
import { isReadableAccent, isReadablePaper } from '../../../domain/settings/contrast.js';
import {
  currencyChoices,
  localeChoices,
  timeZoneChoices,
} from '../../../domain/settings/regional-choices.js';
import { type ShopSettings, shopSettings } from '../../../domain/settings/shop.js';
import { type Failure, failure, type Result, success } from '../../../platform/result.js';
import { saveSettings } from '../../../repositories/settings/settings.js';
import { storePicture } from '../../../services/pictures.js';
import type { Services } from '../../../services/services.js';
import { requireToken } from '../../../web/auth/forgery.js';
import { answerOnce } from '../../../web/forms/answer-once.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError, withFailure } from '../../../web/forms/form.js';
import { acceptPictures, PICTURE_TYPES, uploadedPictures } from '../../../web/forms/picture-upload.js';
import { notify } from '../../../web/rendering/notices.js';

type Typed = Omit<ShopSettings, 'logo' | 'currency' | 'digits'>;

/** Strict, because it is printed inside a style sheet. */
function colour(): z.ZodType<string> {
  return fields.field((typed, refuse) =>
    /^#[0-9a-f]{6}$/i.test(typed) ? typed.toLowerCase() : refuse({ text: 'Enter a colour such as #8c2f39.' }),
  );
}

function settingsSchema({ locale, timeZone }: ShopSettings): z.ZodType<Typed> {
  return z.object({
    name: fields.text({ max: 100, required: true }),
    tagline: fields.text({ max: 200 }),
    introduction: fields.text({ max: 1000 }),
    email: fields.optional(fields.email()).transform((email) => email ?? ''),
    postalAddress: fields.text({ max: 500, multiline: true }),
    accentColour: colour(),
    paperColour: colour(),
    locale: fields.choice(localeChoices(locale).map(({ value }) => value)),
    timeZone: fields.choice(timeZoneChoices(timeZone).map(({ value }) => value)),
    pageSize: fields.wholeNumber({ min: 1, max: MAX_PAGE_SIZE }),
    hideSoldOut: fields.checkbox(),
    showLowestPrice: fields.checkbox(),
  });
}

function checkColours({ accentColour, paperColour }: Typed): Failure | undefined {
  if (!isReadablePaper(paperColour))
    return failure(
      'low-contrast',
      'Text would be hard to read on this. Choose a lighter background.',
      'paperColour',
    );
  if (!isReadableAccent(accentColour, paperColour))
    return failure(
      'low-contrast',
      'Links and buttons would be hard to read. Choose a darker accent.',
      'accentColour',
    );
  return undefined;
}

export function settingsAdminRouter(services: Services): Router {
  const { db, settings, pictures } = services;
  const router = Router();

  function show(res: Response, form: Form): void {
    res.render('admin/settings', {
      form,
      currencyForm: formOf(settings.shop),
      accept: PICTURE_TYPES,
      locales: localeChoices(settings.shop.locale),
      timeZones: timeZoneChoices(settings.shop.timeZone),
      currencies: currencyChoices(),
    });
  }

  /** No page can fill a file field in again, so a logo that came with a rejected form is asked for anew. */
  function reject(req: Request, res: Response, form: Form): void {
    const lostLogo = uploadedPictures(req).files.length > 0 && !form.errors.logo;
    const askAgain = { text: 'Nothing was saved, so choose the logo again.' };
    show(res.status(REJECTED), lostLogo ? withError(form, 'logo', askAgain) : form);
  }

  async function logoChange(req: Request): Promise<Result<Partial<ShopSettings>>> {
    const {
      files: [file],
      problem,
    } = uploadedPictures(req);
    if (problem) return failure('bad-upload', problem, 'logo');
    if (!file) return success(req.body.removeLogo ? { logo: null } : {});
    const logo = await storePicture(pictures, file.bytes);
    return logo.ok ? success({ logo: logo.value }) : { ...logo, field: 'logo' };
  }

  router.get('/settings', (_req, res) => show(res, formOf(settings.shop)));

  router.post(
    '/settings/upload',
    acceptPictures('logo'),
    requireToken,
    answerOnce(services),
    async (req, res) => {
      const read = readForm(settingsSchema(settings.shop), req.body);
      if (!read.ok) return reject(req, res, read.form);
      const change = checkColours(read.data) ?? (await logoChange(req));
      if (!change.ok) return reject(req, res, withFailure(read.form, change));
      await saveSettings(db, shopSettings, { ...read.data, ...change.value });
      notify(res, 'success', 'Saved the shop settings.');
      res.redirect(303, '/admin/settings');
    },
  );

  return router;
}
