// Each enhancement fetches the page that a plain link or form would have led to, and swaps in the parts that differ.

let latest;

export async function fetchPage(address, options) {
  const response = await fetch(address, options);
  return { response, page: new DOMParser().parseFromString(await response.text(), 'text/html') };
}

/** Replaces an element's content, keeping open panels, scroll and focus as they were. */
export function swap(page, id) {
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

/**
 * Shows `address` by swapping one element, or by loading it in the ordinary way if that fails. A later call
 * overtakes an earlier one. Gives the page that it showed, if it did.
 */
export async function show(address, id, remember) {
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
    region.ariaBusy = null;
    return page;
  } catch {
    if (!signal.aborted) location.assign(address);
  }
}

const announcer = Object.assign(document.createElement('p'), { className: 'unseen', ariaLive: 'polite' });
document.querySelector('main').append(announcer);

export function announce(text) {
  announcer.textContent = text;
}

/** A form that is meant to be sent again needs a new key, or the shop would only repeat its first answer. */
export function renewKeys(within) {
  for (const field of within.querySelectorAll('[name=_key]')) {
    field.value = crypto.getRandomValues(new Uint32Array(4)).join('-');
  }
}

addEventListener('pageshow', () => renewKeys(document));
