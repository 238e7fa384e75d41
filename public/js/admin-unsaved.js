// Has the browser ask before it leaves a form with changes that were not saved.

const EDITORS = 'main form[method=post]:is(.form-page, .move-bar, :has(.form-actions, textarea))';

function contentsOf(form) {
  const fields = [...new FormData(form)].map(([name, value]) => [name, value.name ?? value]);
  return JSON.stringify(fields);
}

/** A refused form holds unsaved typing from the start. */
function isRefused(form) {
  return form.querySelector('[aria-invalid=true], .notice.error') !== null;
}

const saved = new Map(
  [...document.querySelectorAll(EDITORS)].map((form) => [form, !isRefused(form) && contentsOf(form)]),
);

addEventListener('submit', ({ target, defaultPrevented }) => {
  if (saved.has(target) && !defaultPrevented) saved.set(target, contentsOf(target));
});

addEventListener('beforeunload', (event) => {
  if ([...saved].some(([form, contents]) => contentsOf(form) !== contents)) event.preventDefault();
});
