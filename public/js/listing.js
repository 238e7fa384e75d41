import { announce, show } from './swap.js';

let shownAddress = location.pathname + location.search;

async function showListing(address, remember) {
  if (!(await show(address, 'listing', remember))) return;
  shownAddress = location.pathname + location.search;
  announce(document.getElementById('result-count')?.textContent ?? '');
}

document.addEventListener('click', (event) => {
  const link = event.target.closest('[data-links] a:not(.all-options)');
  if (!link || event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  void showListing(link.href, history.pushState);
});

document.addEventListener('change', ({ target: { form } }) => {
  if (!form?.matches('[data-sort]')) return;
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
  void showListing(form.action + (query.size ? `?${query}` : ''), history.pushState);
});

addEventListener('popstate', () => {
  const hasMoved = shownAddress !== location.pathname + location.search;
  if (hasMoved && document.getElementById('listing')) void showListing(location.href);
});
