import { announce, fetchPage, swap } from './swap.js';

const TYPED = [
  '[data-variants] [name=quantity]',
  '[name=listId]',
  '#alert [name=name]',
  '#alert [name=email]',
];
const product = document.getElementById('product');
let latest;

const pictureIds = (page) => [...page.querySelectorAll('.slides > *')].map(({ id }) => id).join();

/** A theme made for release 1 has no ids for the two halves, and is swapped whole. */
function redraw(page) {
  const typed = TYPED.map((selector) => [selector, product.querySelector(selector)?.value]);
  const hasHalves = document.getElementById('gallery') && document.getElementById('product-details');
  if (hasHalves && pictureIds(page) !== pictureIds(document)) swap(page, 'gallery');
  swap(page, hasHalves ? 'product-details' : 'product');
  // Its links name the variant.
  if (document.getElementById('reviews') && page.getElementById('reviews')) swap(page, 'reviews');
  for (const [selector, value] of typed) {
    const field = product.querySelector(selector);
    if (field && value !== undefined) field.value = value;
  }
  product.dispatchEvent(new Event('redrawn'));
}

/** Shows the variant that the form's options now make. Each request has every pick, so a later one replaces an earlier. */
export async function showChoice(form, lastPicked) {
  const fields = new FormData(form);
  const kept = [
    ['from', fields.get('listing')],
    ['gift', fields.get('gift')],
  ].filter(([, value]) => value);
  const picks = [...fields].filter(([name, value]) => name.startsWith('option-') && value);
  // Where two picks do not go together, the shop keeps the one that comes last.
  picks.sort(([a], [b]) => (a === lastPicked) - (b === lastPicked));
  const address = (variant, more = []) => `?${new URLSearchParams([['variant', variant], ...more, ...kept])}`;
  const wanted = address(fields.get('variant'), picks);

  latest?.abort();
  latest = new AbortController();
  const { signal } = latest;
  product.ariaBusy = 'true';
  try {
    const { page } = await fetchPage(wanted, { signal });
    const shown = new FormData(page.querySelector('[data-variants]')).get('variant');
    redraw(page);
    document.title = page.title;
    history.replaceState(null, '', address(shown));
    product.ariaBusy = null;
    const told = product.querySelectorAll('#doubt, .product-price, .stock');
    announce([...told].map(({ textContent }) => textContent).join(' '));
  } catch {
    if (!signal.aborted) location.assign(wanted);
  }
}

product?.classList.add('scripted');
product?.addEventListener('change', ({ target: { form, name } }) => {
  if (form?.matches('[data-variants]') && /^(variant|option-\d)$/.test(name)) void showChoice(form, name);
});

// Back and Reload may restore a pick that the page was not drawn for.
addEventListener('pageshow', () =>
  setTimeout(() => {
    const restored = product?.querySelector('.product-option :checked:not([checked], [selected])');
    if (restored) void showChoice(restored.form);
  }),
);
