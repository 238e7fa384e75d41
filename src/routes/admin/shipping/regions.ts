import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { violates } from '../../../db/database.js';
import { COUNTRY_CODES, countryOptions } from '../../../domain/customers/address.js';
import { EVERYWHERE_ELSE, type Place, type ShippingRegion } from '../../../domain/shipping/regions.js';
import { taxSettings } from '../../../domain/tax.js';
import { saveSettings } from '../../../repositories/settings/settings.js';
import {
  addShippingRegion,
  deleteShippingRegion,
  loadShippingRegions,
  ONE_REGION_A_PLACE,
  updateShippingRegion,
} from '../../../repositories/shipping.js';
import type { Services } from '../../../services/services.js';
import { checkbox, choice, many, optional, text } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../../web/forms/form.js';
import { idParam } from '../../../web/forms/request.js';
import { percentage, states, typedPercentage } from '../../../web/forms/selling-fields.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import type { Screen } from '../screen.js';
import { shippingMethodsRouter } from './methods.js';

const regionForm = z.object({
  name: text({ max: 100, required: true }),
  countries: many(choice(COUNTRY_CODES)),
  states: states(),
  everywhereElse: checkbox(),
  taxRate: optional(percentage()),
  taxName: text({ max: 40 }),
});

const taxForm = z.object({ pricesIncludeTax: checkbox(), taxShipping: checkbox() });

function placesOf({ countries, states, everywhereElse }: z.infer<typeof regionForm>): Place[] {
  const whole = new Set([...countries, ...(everywhereElse ? [EVERYWHERE_ELSE] : [])]);
  return [...[...whole].map((country) => ({ country, state: '' })), ...states];
}

function typedRegion({ name, taxName, taxRate, places }: ShippingRegion): Form {
  return formOf({
    name,
    taxName,
    taxRate: typedPercentage(taxRate),
    countries: places.filter(({ state }) => !state).map(({ country }) => country),
    states: places.flatMap(({ country, state }) => (state ? `${country} ${state}` : [])).join('\n'),
    everywhereElse: places.some(({ country }) => country === EVERYWHERE_ELSE),
  });
}

function regionWith(regions: ShippingRegion[], { country, state }: Place): ShippingRegion | undefined {
  return regions.find(({ places }) => places.some((p) => p.country === country && p.state === state));
}

function shippingAdminRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();
  const regionIn = async (req: Request): Promise<ShippingRegion> =>
    found((await loadShippingRegions(db)).find(({ id }) => id === idParam(req)));
  const regionsBesides = async (region?: ShippingRegion): Promise<ShippingRegion[]> =>
    (await loadShippingRegions(db)).filter(({ id }) => id !== region?.id);

  function placeName({ country, state }: Place): string {
    if (country === EVERYWHERE_ELSE) return 'Everywhere else';
    return settings.locale.country(country) + (state && ` (${state})`);
  }

  async function showForm(res: Response, form: Form, region?: ShippingRegion): Promise<void> {
    const others = await regionsBesides(region);
    const ticked = [form.values.countries].flat();
    const countries = countryOptions(settings.locale).map((option) => ({
      ...option,
      ticked: ticked.includes(option.value),
      holder: regionWith(others, { country: option.value, state: '' })?.name,
    }));
    res.render('admin/shipping/region', { title: region?.name ?? 'Add a region', region, form, countries });
  }

  async function save(req: Request, res: Response, region?: ShippingRegion): Promise<void> {
    const read = readForm(regionForm, req.body);
    const reject = (form: Form): Promise<void> => showForm(res.status(REJECTED), form, region);
    const refuse = (text: string): Promise<void> => reject(withError(read.form, 'form', { text }));
    if (!read.ok) return reject(read.form);
    const { name, taxName, taxRate } = read.data;
    const draft = { name, taxName, taxRate: taxRate ?? 0, places: placesOf(read.data) };
    if (draft.places.length === 0)
      return refuse('Choose a country, list a state, or tick “Everywhere else”.');

    const others = await regionsBesides(region);
    for (const place of draft.places) {
      const other = regionWith(others, place);
      if (other)
        return refuse(`“${placeName(place)}” is already in “${other.name}”. Take it out there first.`);
    }
    try {
      if (region) {
        await db.transaction((tx) => updateShippingRegion(tx, region.id, draft));
        notify(res, 'success', `Saved the region “${name}”.`);
        return res.redirect(303, '/admin/shipping');
      }
      const id = await db.transaction((tx) => addShippingRegion(tx, { ...draft, methods: [] }));
      notify(res, 'success', `Added the region “${name}”.`);
      res.redirect(303, `/admin/shipping/regions/${id}/methods/new`);
    } catch (error) {
      if (!violates(error, ONE_REGION_A_PLACE)) throw error;
      await refuse('One of these places has just been put in another region.');
    }
  }

  router.get('/shipping', async (_req, res) => {
    const regions = (await loadShippingRegions(db)).map((region) => ({
      ...region,
      placeNames: region.places.map(placeName).sort((a, b) => a.localeCompare(b)),
      taxPercentage: typedPercentage(region.taxRate),
    }));
    res.render('admin/shipping/list', {
      title: 'Shipping and tax',
      regions,
      form: formOf(settings.read(taxSettings)),
    });
  });

  router.post('/shipping/tax', async (req, res) => {
    await saveSettings(db, taxSettings, taxForm.parse(req.body));
    notify(res, 'success', 'Saved the tax settings.');
    res.redirect(303, '/admin/shipping');
  });

  router.get('/shipping/regions/new', (_req, res) => showForm(res, formOf()));
  router.post('/shipping/regions/new', (req, res) => save(req, res));

  router.get('/shipping/regions/:id', async (req, res) => {
    const region = await regionIn(req);
    await showForm(res, typedRegion(region), region);
  });
  router.post('/shipping/regions/:id', async (req, res) => save(req, res, await regionIn(req)));

  router.get('/shipping/regions/:id/delete', async (req, res) => {
    const region = await regionIn(req);
    res.render('admin/confirm', {
      title: `Delete “${region.name}”?`,
      consequence:
        'Its methods go with it. Its places fall to a wider region, such as “Everywhere else”, if there is one. Orders already placed stay as they are.',
      back: `/admin/shipping/regions/${region.id}`,
    });
  });

  router.post('/shipping/regions/:id/delete', async (req, res) => {
    const region = await regionIn(req);
    await deleteShippingRegion(db, region.id);
    notify(res, 'success', `Deleted the region “${region.name}”.`);
    res.redirect(303, '/admin/shipping');
  });

  return router.use(shippingMethodsRouter(services, regionIn));
}

export const shippingScreen: Screen = {
  paths: ['/shipping'],
  permission: 'settings',
  menu: { group: 'Set-up', label: 'Shipping and tax', keywords: 'delivery regions rates VAT' },
  routers: [shippingAdminRouter],
};
