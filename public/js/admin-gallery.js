// The product editor's pictures: they are uploaded as they are chosen or dropped, and dragged into order.

import Sortable from '../vendor/sortablejs/modular/sortable.esm.js';
import { holdForm, uploadPicture } from './admin-upload.js';

const panel = document.querySelector('#pictures');
const form = panel.closest('form');
const list = panel.querySelector('.gallery-cards');
const chooser = panel.querySelector('[type=file]');
const status = panel.querySelector('[role=status]');
const storedOptions = JSON.parse(panel.dataset.options);
let uploads = Promise.resolve(true);

const fieldOf = (card, name) => card.querySelector(`[name$=".${name}"]`);

/** The form's rows follow the cards' order, so that a refused form comes back in it. */
function renumber() {
  for (const [index, card] of [...list.children].entries()) {
    for (const control of card.querySelectorAll('input, select, button')) {
      if (control.name) control.name = control.name.replace(/\d+/, index);
      if (control.id) control.id = `field-${control.name}`;
      const label = control.getAttribute('aria-label');
      if (label) control.setAttribute('aria-label', label.replace(/\d+/, index + 1));
    }
    fieldOf(card, 'place').value = index + 1;
  }
}

/** Offers the values that are being typed under Options, beside those that the product has. */
function offerValues() {
  const choices = storedOptions.flatMap(({ at, stored }) => {
    const typed = form.elements[`option.${at}.added`].value
      .split(',')
      .map((value) => value.replace(/\s+/g, ' ').trim());
    const values = [...new Set([...stored, ...typed].filter(Boolean))];
    const name = form.elements[`option.${at}.name`].value;
    return values.map((value) => [name ? `${value} (${name})` : value, `${at}:${value}`]);
  });
  for (const select of list.querySelectorAll('select')) {
    const chosen = select.value;
    for (const option of select.querySelectorAll('.value')) option.remove();
    select.append(...choices.map((choice) => Object.assign(new Option(...choice), { className: 'value' })));
    select.value = chosen;
    if (select.selectedIndex < 0) select.selectedIndex = 0;
  }
}

function addCard({ file, thumbnail }) {
  const card = panel.querySelector('template').content.firstElementChild.cloneNode(true);
  card.querySelector('img').src = thumbnail;
  fieldOf(card, 'file').value = file;
  list.append(card);
  renumber();
  offerValues();
}

function report(text) {
  const problem = Object.assign(document.createElement('p'), { className: 'field-error', textContent: text });
  problem.setAttribute('role', 'alert');
  status.after(problem);
  problem.scrollIntoView({ block: 'nearest' });
}

async function uploadEach(files) {
  let added = 0;
  for (const [index, file] of files.entries()) {
    status.textContent = `Uploading ${index + 1} of ${files.length}…`;
    try {
      addCard(await uploadPicture(form, file));
      added++;
    } catch (error) {
      report(`${file.name}: ${error.message}`);
    }
  }
  status.textContent = added > 0 ? 'Uploaded. New pictures are saved with the product.' : '';
  return added === files.length;
}

function add(files) {
  for (const problem of panel.querySelectorAll('[role=alert]')) problem.remove();
  uploads = uploads.then(() => uploadEach(files));
  holdForm(form, uploads);
}

chooser.addEventListener('change', () => {
  add([...chooser.files]);
  chooser.value = '';
});

// A file that misses the panel would otherwise replace the page, and all that was typed.
for (const name of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    panel.classList.toggle('receiving', name === 'dragover');
    if (name === 'drop') add([...event.dataTransfer.files]);
  });
}

list.addEventListener('click', ({ target }) => {
  if (!target.dataset.step) return;
  const card = target.closest('li');
  if (target.dataset.step < 0) card.previousElementSibling?.before(card);
  else card.nextElementSibling?.after(card);
  renumber();
  target.focus();
});

form.addEventListener('input', ({ target }) => {
  if (target.name?.startsWith('option.')) offerValues();
});

// The pause lets a finger scroll the page across the pictures.
Sortable.create(list, {
  handle: '.tile',
  animation: 150,
  delay: 150,
  delayOnTouchOnly: true,
  forceFallback: true,
  onEnd: renumber,
});

for (const button of form.querySelectorAll('[formenctype]')) {
  button.removeAttribute('formaction');
  button.removeAttribute('formenctype');
}
panel.classList.add('scripted');
chooser.classList.add('unseen');
chooser.labels[0].textContent = 'Add photos, or drop them here';
