import { fetchPage, renewKeys, swap } from './swap.js';

const NOTICE_MS = 5000;
const DOUBLE_CLICK_MS = 500;
let noticeTimer;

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
