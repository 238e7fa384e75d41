// Enhances pages that already work without it: each feature fetches the page that a plain link or form
// would have led to, and swaps in the parts that differ.

const NOTICE_MS = 5000;
const DOUBLE_CLICK_MS = 500;
let latest;
let noticeTimer;
let shownAddress = location.pathname + location.search;

async function fetchPage(address, options) {
  const response = await fetch(address, options);
  return { response, page: new DOMParser().parseFromString(await response.text(), 'text/html') };
}

/** Replaces an element's content, keeping open panels, scroll and focus as they were. */
function swap(page, id) {
  const shown = document.getElementById(id);
  const fresh = page.getElementById(id);
  const focused = document.activeElement;
  const drawer = shown.querySelector('[popover]:popover-open');
  const drawerScroll = drawer?.scrollTop;
  for (const panel of shown.querySelectorAll('details[id]')) {
    page.getElementById(panel.id)?.toggleAttribute('open', panel.open);
  }
  shown.replaceChildren(...fresh.childNodes);
  const freshDrawer = drawer && document.getElementById(drawer.id);
  freshDrawer?.showPopover();
  freshDrawer?.scrollTo(0, drawerScroll);
  if (focused.isConnected) return;
  const { facet } = focused.dataset;
  const twin = facet
    ? shown.querySelector(`[data-facet="${CSS.escape(facet)}"]`)
    : document.getElementById(focused.id);
  (twin ?? document.getElementById('result-count'))?.focus({ preventScroll: true });
}

/** Shows `address` by swapping one element, or by loading it in the ordinary way if that fails. */
async function show(address, id, remember) {
  latest?.abort();
  latest = new AbortController();
  const { signal } = latest;
  const region = document.getElementById(id);
  region.ariaBusy = 'true';
  try {
    const { response, page } = await fetchPage(address, { signal });
    swap(page, id);
    document.title = page.title;
    remember?.call(history, null, '', response.url);
    shownAddress = location.pathname + location.search;
    region.ariaBusy = null;
    announce(document.getElementById('result-count')?.textContent ?? '');
  } catch {
    if (!signal.aborted) location.assign(address);
  }
}

const announcer = Object.assign(document.createElement('p'), { className: 'unseen', ariaLive: 'polite' });
document.querySelector('main').append(announcer);

function announce(text) {
  announcer.textContent = text;
}

document.addEventListener('click', (event) => {
  const link = event.target.closest('[data-links] a:not(.all-options)');
  if (!link || event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  void show(link.href, 'listing', history.pushState);
});

document.addEventListener('change', async ({ target }) => {
  const { form } = target;
  if (form?.matches('[data-sort]')) {
    const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
    await show(form.action + (query.size ? `?${query}` : ''), 'listing', history.pushState);
  } else if (form?.matches('[data-variants]') && target.name === 'variant') {
    const { listing, gift, quantity, listId } = form.elements;
    const query = new URLSearchParams({
      variant: target.value,
      ...(listing && { from: listing.value }),
      ...(gift && { gift: gift.value }),
    });
    await show(`?${query}`, 'product', history.replaceState);
    for (const typed of [quantity, listId].filter(Boolean)) {
      document.querySelector(`[data-variants] [name=${typed.name}]`)?.replaceWith(typed);
    }
  }
});

addEventListener('popstate', () => {
  const hasMoved = shownAddress !== location.pathname + location.search;
  if (hasMoved && document.getElementById('listing')) void show(location.href, 'listing');
});

/** A form that is meant to be sent again needs a new key, or the shop would only repeat its first answer. */
function renewKeys(within) {
  for (const field of within.querySelectorAll('[name=_key]')) {
    field.value = crypto.getRandomValues(new Uint32Array(4)).join('-');
  }
}

addEventListener('pageshow', () => renewKeys(document));

document.addEventListener('submit', async (event) => {
  const form = event.target;
  if (!form.matches('[data-stay]')) return;
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  const sent = await fetchPage(form.action, { method: 'POST', body }).catch(() => undefined);
  // The form is not sent again, as it may have taken effect: the cart shows whether it did.
  if (!sent?.page.getElementById('notices')?.children.length) return location.assign('/cart');
  setTimeout(() => renewKeys(form), DOUBLE_CLICK_MS);
  swap(sent.page, 'cart-link');
  swap(sent.page, 'notices');
  const notices = document.getElementById('notices');
  notices.classList.add('floating');
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notices.replaceChildren(), NOTICE_MS);
});
