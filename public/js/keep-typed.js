// Keeps what is typed in a checkout step while the shopper follows a link away from it, as to sign in.
// It stays in this tab, and is forgotten once the step is sent.

const form = document.querySelector('form[data-keep]');
const name = `typed:${form?.id}`;
const KEPT_MS = 30 * 60_000;
const typed = {};

function restore() {
  const kept = JSON.parse(sessionStorage.getItem(name));
  sessionStorage.removeItem(name);
  // Picking a saved address replaces what was typed.
  if (!kept || kept.until < Date.now() || new URLSearchParams(location.search).has('saved')) return;
  for (const [field, value] of Object.entries(kept.typed)) {
    const control = form.elements[field];
    if (!control) continue;
    control.value = value;
    typed[field] = value;
    control.closest?.('details')?.toggleAttribute('open', true);
  }
  keep();
}

function keep() {
  sessionStorage.setItem(name, JSON.stringify({ typed, until: Date.now() + KEPT_MS }));
}

if (form) {
  restore();
  document.addEventListener('input', ({ target }) => {
    if (target.form !== form || target.type === 'checkbox') return;
    typed[target.name] = target.value;
    keep();
  });
  form.addEventListener('submit', () => sessionStorage.removeItem(name));
}
