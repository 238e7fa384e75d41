// Makes the grid of variants feel like a spreadsheet: keys move between cells, and pasted cells fill downwards.

const form = document.getElementById('grid');

/** A spreadsheet ends its last row with a line break too, and quotes a cell that has a quote in it. */
function pastedRows(text) {
  const unquoted = (cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);
  const lines = text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
  return lines.map((line) => line.split('\t').map((cell) => unquoted(cell).trim()));
}

/** The rows and columns that a key moves by. Left and right leave a cell only from its ends, or if all is selected. */
function stepOf({ key, shiftKey, target: { selectionStart, selectionEnd, value } }) {
  if (key === 'Enter') return [shiftKey ? -1 : 1, 0];
  if (shiftKey) return undefined;
  const isWhole = selectionStart === 0 && selectionEnd === value.length;
  if (key === 'ArrowLeft' && (isWhole || selectionEnd === 0)) return [0, -1];
  if (key === 'ArrowRight' && (isWhole || selectionStart === value.length)) return [0, 1];
  return { ArrowUp: [-1, 0], ArrowDown: [1, 0] }[key];
}

function enhance() {
  const rows = [...form.querySelectorAll('tbody tr')].map((row) => [...row.querySelectorAll('[type=text]')]);
  const places = new Map(rows.flatMap((cells, row) => cells.map((cell, column) => [cell, [row, column]])));
  const status = form.querySelector('[role=status]');
  let changed = 0;
  let isSaving = false;

  function mark(remark = '') {
    const marked = [...places.keys()].filter((cell) =>
      cell.classList.toggle('changed', cell.value !== cell.previousElementSibling.value),
    );
    changed = marked.length;
    const count = changed ? `${changed} unsaved ${changed === 1 ? 'cell' : 'cells'}.` : '';
    status.textContent = `${count} ${remark}`;
  }

  form.addEventListener('keydown', (event) => {
    const place = places.get(event.target);
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
    const step = place && isPlain && stepOf(event);
    if (!step) return;
    event.preventDefault();
    const next = rows[place[0] + step[0]]?.[place[1] + step[1]];
    next?.focus();
    next?.select();
  });

  form.addEventListener('paste', (event) => {
    const place = places.get(event.target);
    const text = event.clipboardData.getData('text/plain');
    if (!place || !/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    let spare = 0;
    for (const [down, values] of pastedRows(text).entries()) {
      for (const [across, value] of values.entries()) {
        const cell = rows[place[0] + down]?.[place[1] + across];
        if (cell) cell.value = value;
        else spare += 1;
      }
    }
    mark(spare ? `${spare} of the pasted cells did not fit on this page.` : '');
  });

  form.addEventListener('input', () => mark());
  form.addEventListener('submit', () => {
    isSaving = true;
  });
  addEventListener('pageshow', () => {
    isSaving = false;
    mark();
  });
  addEventListener('beforeunload', (event) => {
    if (changed && !isSaving) event.preventDefault();
  });
  form.querySelector('[data-keys]').hidden = !matchMedia('(pointer: fine)').matches;
}

if (form) enhance();
