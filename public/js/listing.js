import { announce, fetchPage, show } from './swap.js';

const TYPING_PAUSE_MS = 150;
const MAX_FOUND = 30;
let shownAddress = location.pathname + location.search;
/** The address that is still loading. The links on the page know nothing of it yet. */
let pending;

async function showListing(address, remember) {
  const wanted = new URL(address, location.href);
  pending = wanted;
  const page = await show(wanted, 'listing', remember);
  if (pending === wanted) pending = undefined;
  if (!page) return;
  shownAddress = location.pathname + location.search;
  // The typed words may have held a price, which is now a filter or gone.
  const [box, freshBox] = [document, page].map((each) => each.querySelector('[role=search] [name=q]'));
  if (box && freshBox) box.defaultValue = freshBox.value;
  announce(document.getElementById('result-count')?.textContent ?? '');
}

/** The server puts the filters in order. */
function withFilter({ pathname, search }, filter, isTicked) {
  const [base, ...filters] = pathname.split('/filter/');
  const others = filters.filter((each) => decodeURIComponent(each) !== filter);
  const added = isTicked ? [filter.split('/').map(encodeURIComponent).join('/')] : [];
  return [base, ...others, ...added].join('/filter/') + search;
}

function addressOf(link) {
  const { facet, removes } = link.dataset;
  if (facet) link.ariaCurrent = link.ariaCurrent ? null : 'true';
  return pending && (facet ?? removes)
    ? withFilter(pending, facet ?? removes, Boolean(link.ariaCurrent))
    : link.href;
}

/** The form's own fields go on top of whatever is still loading. */
function formAddress(form) {
  const address = new URL(pending ?? form.action);
  for (const { name, value, type } of form.elements) {
    const isOutdated = pending && type === 'hidden' && name !== 'range';
    if (!name || isOutdated) continue;
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  return address;
}

document.addEventListener('click', (event) => {
  const link = event.target.closest('[data-links] a:not(.all-options)');
  if (!link || event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  void showListing(addressOf(link), history.pushState);
});

document.addEventListener('change', ({ target: { form } }) => {
  if (form?.matches('[data-sort]')) void showListing(formAddress(form), history.pushState);
});

document.addEventListener('submit', (event) => {
  const form = event.target;
  if (!form.matches('[data-range], [data-find]')) return;
  event.preventDefault();
  if (form.matches('[data-range]')) void showListing(formAddress(form), history.pushState);
});

document.addEventListener('input', async ({ target }) => {
  const { form, value } = target;
  if (!form?.matches('[data-find]')) return;
  const found = form.querySelector('.found-options');
  if (!value.trim()) return found.replaceChildren();
  await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
  if (target.value !== value) return;
  const { page } = await fetchPage(formAddress(form));
  if (target.value !== value) return;
  const options = page.querySelector('.option-columns > *');
  for (const beyond of [...options.children].slice(MAX_FOUND)) beyond.remove();
  found.replaceChildren(options);
});

// The shopper may have scrolled before opening the drawer, and the products that they asked for begin at the top.
document.addEventListener('click', ({ target }) => {
  const results = target.id === 'show-products' && document.getElementById('results');
  if (results && results.getBoundingClientRect().top < 0) results.scrollIntoView();
});

addEventListener('popstate', () => {
  const hasMoved = shownAddress !== location.pathname + location.search;
  if (hasMoved && document.getElementById('listing')) void showListing(location.href);
});
