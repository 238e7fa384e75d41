import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import {
  type Address,
  COUNTRY_CODES,
  countryOptions,
  homeCountry,
  type SavedAddress,
} from '../../domain/customers/address.js';
import { MAX_NAME_LENGTH } from '../../domain/customers/customer.js';
import { deliversTo, isDividedByState, type ShippingRegion } from '../../domain/shipping/regions.js';
import { isState } from '../../domain/shipping/states.js';
import { message } from '../../platform/translation.js';
import { listAddresses, saveAddress } from '../../repositories/customers/addresses.js';
import type { Quote } from '../../services/checkout/quote.js';
import type { OrderServices } from '../../services/orders/services.js';
import { currentCustomer } from '../../web/auth/customer.js';
import { readAddress } from '../../web/forms/address.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, type ReadForm, readForm, withError } from '../../web/forms/form.js';
import { parseId, queryText } from '../../web/forms/request.js';
import { amendDraft } from './draft.js';
import { checkoutPath, enter, showStep } from './steps.js';

const contactSchema = z.object({ email: fields.email(), remember: fields.checkbox() });
const giverSchema = z.object({
  email: fields.email(),
  buyerName: fields.text({ max: MAX_NAME_LENGTH, required: true }),
});

/** Where the price or tax depends on the state, a misspelt one must not pass as the rest of the country. */
function readDestination(req: Request, regions: ShippingRegion[]): ReadForm<Address> {
  const read = readAddress(req.body);
  if (!read.ok) return read;
  const { country, region } = read.data;
  if (!deliversTo(regions, country)) {
    return {
      ok: false,
      form: withError(read.form, 'country', message('Sorry, we do not deliver to that country.')),
    };
  }
  if (isDividedByState(regions, country) && !isState(country, region)) {
    return {
      ok: false,
      form: withError(read.form, 'region', message('Enter the state’s name or its abbreviation.')),
    };
  }
  return read;
}

export function addressRouter(services: OrderServices): Router {
  const { db, settings } = services;
  const router = Router();

  async function savedAddresses(res: Response): Promise<SavedAddress[]> {
    const customer = currentCustomer(res);
    return customer ? listAddresses(db, customer.id) : [];
  }

  async function show(req: Request, res: Response, quote: Quote, form: Form): Promise<void> {
    const served = COUNTRY_CODES.filter((code) => deliversTo(quote.regions, code));
    const countries = countryOptions(settings.locale, served);
    showStep(req, res, 'address', quote, { form, countries, saved: await savedAddresses(res) });
  }

  router.get('/checkout/address', async (req, res) => {
    const quote = await enter(services, req, res, 'address');
    if (!quote) return;
    const { draft } = quote;
    const customer = currentCustomer(res);
    const saved = await savedAddresses(res);
    const picked = saved.find(({ id }) => id === parseId(queryText(req, 'saved')));
    const blank = { name: customer?.name, country: homeCountry(settings.shop.locale) };
    const values = {
      ...(picked ?? draft.address ?? saved[0] ?? blank),
      email: draft.email ?? customer?.email,
      buyerName: draft.buyerName ?? customer?.name,
      remember: saved.length === 0,
    };
    await show(req, res, quote, formOf(values));
  });

  router.post('/checkout/address', async (req, res) => {
    const quote = await enter(services, req, res, 'address');
    if (!quote) return;
    if (quote.gift) {
      const giver = readForm(giverSchema, req.body);
      if (!giver.ok) return show(req, res, quote, giver.form);
      await amendDraft(db, res, giver.data);
      return res.redirect(303, checkoutPath(req, 'review'));
    }
    const contact = readForm(contactSchema, req.body);
    const address = readDestination(req, quote.regions);
    if (!contact.ok || !address.ok) {
      const errors = { ...contact.form.errors, ...address.form.errors };
      return show(req, res, quote, { values: contact.form.values, errors });
    }
    const customer = currentCustomer(res);
    if (customer && contact.data.remember) await saveAddress(db, customer.id, address.data);
    await amendDraft(db, res, { email: contact.data.email, address: address.data });
    res.redirect(303, checkoutPath(req, 'delivery'));
  });

  return router;
}
