import { ADDRESS } from '../../test/support/customers.js';
import { type Dice, seeded } from '../../test/support/seeded.js';
import { type Page, Visitor } from '../../test/support/visitor.js';
import { doubleClick, insist } from './patience.js';
import type { Site } from './site.js';

/** In these proportions. `pays and leaves` closes the browser on the gateway's page. */
const CONDUCTS = [
  ...Array<'pays'>(14).fill('pays'),
  'pays and leaves',
  'pays and leaves',
  'pays with a second card',
  'pays with a second card',
  'walks away',
  'withdraws',
] as const;

/** An order that the shop acknowledged, by leading its buyer to the gateway. */
export interface Purchase {
  email: string;
  conduct: (typeof CONDUCTS)[number];
}

async function fillCart(site: Site, visitor: Visitor, dice: Dice): Promise<void> {
  const { plenty, scarce } = site.catalog;
  const add = (slug: string, quantity: number) =>
    insist(site, () => visitor.post(`/cart/add/${slug}`, { quantity }));
  for (let lines = 1 + dice.below(2); lines > 0; lines--)
    await add(dice.pick(plenty).slug, 1 + dice.below(3));
  const [rarity] = dice.chance(0.3) ? scarce.slice(site.counts.get('rare items sold out') ?? 0) : [];
  if (!rarity) return;
  const cart = await add(rarity.slug, 1);
  if (cart.$(`[data-line="${rarity.slug}"]`).length > 0) return;
  site.counts.set('rare items sold out', scarce.indexOf(rarity) + 1);
}

/** The address of the gateway's page, or undefined when the shop refused the order. */
async function checkOut(
  site: Site,
  visitor: Visitor,
  dice: Dice,
  email: string,
): Promise<string | undefined> {
  const send = (page: Page, form: string, fields = {}) => {
    const click = () => visitor.submit(page, form, fields);
    return form === '#place-order' && dice.chance(0.25) ? doubleClick(site, click) : insist(site, click);
  };
  let page = await insist(site, () => visitor.get('/checkout/address'));
  for (let step = 0; step < 20 && !page.headers.location; step++) {
    const form = ['#details', '#delivery', '#place-order', '#pay'].find((id) => page.$(id).length > 0);
    if (!form && page.path === '/cart') return undefined;
    if (!form) break;
    page = await send(page, form, form === '#details' ? { ...ADDRESS, email } : {});
  }
  if (page.headers.location?.startsWith(site.stripe.url)) return page.headers.location;
  throw new Error(`${email} got no further than ${page.path} (${page.status}): ${page.text.slice(0, 300)}`);
}

export async function buy(site: Site, number: number, seed: string): Promise<Purchase | undefined> {
  const dice = seeded(`${seed} buyer ${number}`);
  const email = `buyer-${number}@example.com`;
  const conduct = dice.pick(CONDUCTS);
  const visitor = new Visitor(site.url);
  await fillCart(site, visitor, dice);
  const gatewayPage = await checkOut(site, visitor, dice, email);
  if (!gatewayPage) return undefined;

  const gateway = new Visitor(site.stripe.url);
  const { pathname } = new URL(gatewayPage);
  const comeBack = (link = '') => insist(site, () => visitor.get(new URL(link).pathname));
  if (conduct === 'withdraws') {
    const order = await comeBack((await gateway.get(pathname)).$('a').attr('href'));
    await doubleClick(site, () => visitor.submit(order, '[action$="/withdraw"]'));
  } else if (conduct !== 'walks away') {
    if (conduct === 'pays with a second card') await gateway.post(pathname, { choice: 'decline' });
    const { location } = (await gateway.post(pathname, { choice: 'pay' })).headers;
    if (!location) throw new Error(`The page on which ${email} was to pay had been closed`);
    if (conduct !== 'pays and leaves') await comeBack(location);
  }
  return { email, conduct };
}
