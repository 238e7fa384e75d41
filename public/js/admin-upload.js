// Sends one picture ahead of its form. The form then only has to name it.

const pending = new Set();

/** Resolves to `{ file, address, thumbnail, width, height }`, or fails with a sentence for the owner. */
export async function uploadPicture(form, file) {
  const body = new FormData();
  body.append('_csrf', form.elements._csrf.value);
  body.append('picture', file, file.name);
  const response = await fetch(form.dataset.uploads, { method: 'POST', body }).catch(() => undefined);
  if (!response) throw new Error('The shop could not be reached. Try again.');
  if (response.status === 413) throw new Error('The file is too large.');
  const answer = await response.json().catch(() => ({}));
  if (answer.file) return answer;
  const isSignedOut = response.redirected || response.status === 403;
  throw new Error(
    answer.error ??
      (isSignedOut
        ? 'You have been signed out. Sign in from another tab, and try again.'
        : 'It could not be stored. Try again.'),
  );
}

/** Holds back the form's submission until `work` is done. If it gives false, the owner has something to read first. */
export function holdForm(form, work) {
  const hold = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (pending.has(form)) return;
    pending.add(form);
    work.then((isFine) => {
      pending.delete(form);
      if (isFine) form.requestSubmit(event.submitter);
    });
  };
  form.addEventListener('submit', hold, true);
  work.then(() => form.removeEventListener('submit', hold, true));
}
