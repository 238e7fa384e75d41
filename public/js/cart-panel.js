import { showChoice } from './product.js';
import { fetchPage, renewKeys, swap } from './swap.js';

const DOUBLE_CLICK_MS = 500;
const underWay = new Set();
// Additions take turns, since a guest's first one makes the cart that the next must join.
let turn = Promise.resolve();

function openPanel(panel, notices, opener) {
  document.getElementById(panel.id)?.remove();
  panel.querySelector('header').after(...notices);
  Object.assign(panel, { popover: 'auto', role: 'dialog', tabIndex: -1 });
  panel.addEventListener('toggle', ({ newState }) => {
    if (newState === 'open') return;
    // The button may have been drawn again meanwhile.
    if (document.activeElement === document.body || panel.contains(document.activeElement))
      (document.getElementById(opener?.id) ?? opener)?.focus({ preventScroll: true });
    panel.remove();
  });
  document.querySelector('main').append(panel);
  panel.showPopover();
  panel.focus();
}

/** Puts the shop's answer under the button that was pressed. */
async function answerInPlace(form, notices) {
  const currentForm = () => document.querySelector('[data-variants]');
  const isProduct = form.matches('[data-variants]');
  // The variant may have sold out or gone since the page was drawn.
  if (isProduct) await showChoice(currentForm());
  const place = isProduct ? currentForm() : (form.closest('.card') ?? form);
  for (const notice of notices) notice.dataset.answer = '';
  place?.append(...notices);
  notices[0].scrollIntoView({ block: 'nearest' });
}

async function add(form, body, opener) {
  const sent = await fetchPage(form.action, { method: 'POST', body }).catch(() => undefined);
  if (sent?.response.status === 404 && !sent.page.querySelector('#notices .notice')) {
    return location.assign(form.action.replace('/cart/add/', '/products/'));
  }
  const notices = [...(sent?.page.querySelectorAll('#notices .notice') ?? [])];
  // The form is not sent again, as it may have taken effect: the cart shows whether it did.
  if (notices.length === 0) return location.assign('/cart');
  setTimeout(() => renewKeys(form), DOUBLE_CLICK_MS);
  swap(sent.page, 'cart-link');
  for (const earlier of document.querySelectorAll('[data-answer], #notices .notice')) earlier.remove();
  const panel = sent.page.getElementById('cart-panel');
  if (panel) openPanel(panel, notices, opener);
  else await answerInPlace(form, notices);
}

document.addEventListener('submit', (event) => {
  const { target: form, submitter } = event;
  if (!form.matches('[data-stay]') && submitter?.name !== 'stay') return;
  event.preventDefault();
  const body = new URLSearchParams([...new FormData(form), ['stay', '1']]);
  const post = form.action + body;
  if (underWay.has(post)) return;
  underWay.add(post);
  turn = turn
    .then(() => add(form, body, submitter))
    .catch(() => location.assign('/cart'))
    .finally(() => underWay.delete(post));
});
