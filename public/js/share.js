import { announce } from './swap.js';

const COPIED_MS = 2500;

// The control is a disclosure that holds the link as text, which is all that it can be without a clipboard.
document.addEventListener('click', async (event) => {
  const control = event.target.closest('[data-share] > summary')?.parentElement;
  if (!control || control.open) return;
  event.preventDefault();
  const label = control.querySelector('summary span');
  try {
    await navigator.clipboard.writeText(control.dataset.share);
  } catch {
    control.open = true;
    return control.querySelector('input').select();
  }
  label.dataset.usual ??= label.textContent;
  label.textContent = control.dataset.copied;
  control.classList.add('copied');
  announce(control.dataset.copied);
  setTimeout(() => {
    label.textContent = label.dataset.usual;
    control.classList.remove('copied');
  }, COPIED_MS);
});
