import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { addProduct } from '../../support/products.js';
import { seeded } from '../../support/seeded.js';
import { addShirt, type Shirt } from '../../support/shirt.js';
import { useShop } from '../../support/shop.js';
import type { Page } from '../../support/visitor.js';

const shop = useShop();
const open = (path: string) => shop.visitor().get(path);
let shirt: Shirt;

beforeAll(async () => {
  shirt = await addShirt(shop);
});

/** Each control's choices, with a star on the selected one. */
function controls({ $ }: Page) {
  return $('fieldset.product-option')
    .toArray()
    .map((control) =>
      $(control)
        .find('label')
        .toArray()
        .map(
          (label) =>
            ($(label).find(':checked').length ? '*' : '') + $(label).text().replace(/\s+/g, ' ').trim(),
        ),
    );
}

/** The fields that a browser sends once these values are picked. */
function picks({ $ }: Page, ...labels: string[]) {
  const inputs = labels.map((label) =>
    $('.variant-label')
      .filter((_, each) => $(each).text() === label)
      .siblings('input'),
  );
  return Object.fromEntries(inputs.map((input) => [input.attr('name'), input.attr('value')]));
}

const meta = ({ $ }: Page, property: string) => $(`[property="${property}"]`).attr('content');

describe('a link to a variant', () => {
  it('opens with one control for each option, and marks what cannot be had', async () => {
    const page = await open(`${shirt.path}?variant=${shirt.redL}`);
    expect(controls(page)).toEqual([
      ['Black', '*Red'],
      ['S Sold out (Red)', 'M Not available (Red)', '*L'],
    ]);
    expect(page.$('.product-option .swatch')).toHaveLength(2);
    expect(page.text).toMatch(/Loom Shirt \$32\.00.*Only 2 left.*redL/);
  });

  it('previews with its own picture, price and address, and shares that address', async () => {
    const path = `${shirt.path}?variant=${shirt.redL}`;
    const page = await open(`${path}&from=/products`);
    const first = page.$('.slides a').first();
    expect(first.find('img').attr('alt')).toBe('Red');
    expect(meta(page, 'og:image')).toContain(/[^/]+(?=-\d+\.\w+$)/.exec(String(first.attr('href')))?.[0]);
    expect(meta(page, 'og:image')).not.toBe(meta(await open(shirt.path), 'og:image'));
    expect([meta(page, 'product:price:amount'), meta(page, 'og:url')]).toEqual(['32.00', shop.url + path]);
    expect(page.$('[data-share]').attr('data-share')).toBe(shop.url + path);
  });

  it('offers the stock alert and no purchase when it is sold out', async () => {
    const { $ } = await open(`${shirt.path}?variant=${shirt.redS}`);
    expect($('.buy').text()).not.toMatch(/Add to cart|Buy now/);
    expect($('details[open] #alert [name=variant]').val()).toBe(String(shirt.redS));
  });

  it.each(['999999', 'red', '1e99'])('says so when there is no variant %s', async (id) => {
    const page = await open(`${shirt.path}?variant=${id}`);
    expect(page.text).toContain('That option is no longer offered. You are looking at Shirt (Black, S).');
    expect(meta(page, 'og:url')).toBe(shop.url + shirt.path);
  });
});

describe('a shopper without script', () => {
  async function press(button: string, ...labels: string[]) {
    const visitor = shop.visitor();
    const page = await visitor.get(`${shirt.path}?from=/products`);
    return { visitor, page: await visitor.submit(page, button, { ...picks(page, ...labels), quantity: 2 }) };
  }

  it('adds what they picked, and stays on its page with the cart’s panel', async () => {
    const { visitor, page } = await press('#add-to-cart', 'Red', 'L');
    expect(page.$('#cart-panel').text()).toMatch(/Red \/ L.*2 × \$32\.00.*\$64\.00/s);
    expect(page.$('.way-back')).toHaveLength(1);
    expect((await visitor.get('/cart')).$('[data-line]').text()).toMatch(/Red.*L/s);
    const copied = await open(page.path);
    expect([copied.status, copied.$('#cart-panel').length]).toEqual([200, 0]);
  });

  it('asks for the price of what they picked, and keeps their quantity', async () => {
    const { page } = await press('.show-choice', 'Red', 'L');
    expect(page.path).toBe(`${shirt.path}?variant=${shirt.redL}&from=%2Fproducts&quantity=2`);
    expect([page.$('.product-price').text().trim(), page.$('#quantity').val()]).toEqual(['$32.00', '2']);
  });

  it.each([
    ['#add-to-cart', 'M', 'This product does not come in Red / M.'],
    ['[formaction*=buy-now]', 'M', 'This product does not come in Red / M.'],
    ['#add-to-cart', 'S', 'Shirt (Red, S) is sold out.'],
  ])('gets nothing from %s for Red %s, and is told why', async (button, size, reason) => {
    const { visitor, page } = await press(button, 'Red', size);
    expect(page.text).toContain(reason);
    expect((await visitor.get('/cart')).$('[data-line]')).toHaveLength(0);
  });

  it('gets no other variant when the one that they picked has been deleted', async () => {
    const { path, blackM } = await addShirt(shop, 'Thinned shirt');
    const visitor = shop.visitor();
    const page = await visitor.get(path);
    await shop.db.run(sql`DELETE FROM variants WHERE id = ${blackM}`);
    expect((await visitor.submit(page, '#add-to-cart', picks(page, 'M'))).text).toContain(
      'no longer offered',
    );
    expect((await visitor.get('/cart')).$('[data-line]')).toHaveLength(0);
  });
});

describe('a post with `variant` alone', () => {
  it('adds that variant and leads to the cart', async () => {
    const cart = await shop.visitor().post('/cart/add/shirt', { variant: shirt.blackL });
    expect(cart.path).toBe('/cart');
    expect(cart.text).toContain('$22.00');
  });
});

describe('awkward options', () => {
  it('are a list when there are many, and plain text when there is one', async () => {
    const { slug } = await addProduct(shop, {
      name: 'Spoke',
      optionNames: ['Length', 'Metal'],
      variants: Array.from({ length: 30 }, (_, at) => ({ options: [`${250 + at} mm`, 'Steel'] })),
    });
    const { $ } = await open(`/products/${slug}`);
    expect($('.buy select[name=variant] option')).toHaveLength(30);
    expect($('p.product-option').text()).toBe('Metal Steel');
  });

  it('are told apart by SKU when they read alike', async () => {
    const { id, slug } = await addProduct(shop, {
      name: 'Twins',
      optionNames: ['Fit'],
      variants: [
        { options: ['Slim'], sku: 'A' },
        { options: ['Wide'], sku: 'B' },
      ],
    });
    await shop.db.run(sql`UPDATE variants SET options = '{Slim}' WHERE product_id = ${id}`);
    expect(controls(await open(`/products/${slug}`))).toEqual([['*A', 'B']]);
  });
});

describe('a product with random gaps among three options', () => {
  it.each(['a', 'b', 'c'])(
    'adds the very combination that was picked, or nothing (seed %s)',
    async (seed) => {
      const dice = seeded(seed);
      const all = ['Ash', 'Elm', 'Oak'].flatMap((wood) =>
        ['Low', 'Tall'].flatMap((height) => ['Oiled', 'Raw'].map((finish) => [wood, height, finish])),
      );
      const made = all.filter(() => dice.chance(0.6));
      const { slug, variantIds } = await addProduct(shop, {
        name: `Stool ${seed}`,
        optionNames: ['Wood', 'Height', 'Finish'],
        variants: made.map((options) => ({ options })),
      });
      for (const wanted of all.filter((options) => options.every((value) => made.flat().includes(value)))) {
        const visitor = shop.visitor();
        const page = await visitor.get(`/products/${slug}?variant=${dice.pick(variantIds)}`);
        const after = await visitor.submit(page, '#add-to-cart', picks(page, ...wanted));
        expect(after.$('#cart-panel .muted').text()).toBe(made.includes(wanted) ? wanted.join(' / ') : '');
      }
    },
  );
});
