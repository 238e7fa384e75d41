// Dragging a category fills in the form that ticks would, and sends it.

const UPPER_EDGE = 0.3;
const tree = document.getElementById('tree');
const tickOf = (row) => row.querySelector('[name=ids]');
let dragged;
let lastTicked;

function markTarget(row, where) {
  tree.querySelector('[data-drop]')?.removeAttribute('data-drop');
  row?.setAttribute('data-drop', where);
}

function enhance() {
  const form = document.getElementById('move');
  const ticks = [...tree.querySelectorAll('[name=ids]')];
  for (const tick of ticks) tick.closest('tr').draggable = true;
  tree.querySelector('[data-drag-hint]').hidden = !matchMedia('(pointer: fine)').matches;

  tree.addEventListener('click', ({ target, shiftKey }) => {
    if (!ticks.includes(target)) return;
    const ends = [target, shiftKey ? (lastTicked ?? target) : target].map((tick) => ticks.indexOf(tick));
    for (const tick of ticks.slice(Math.min(...ends), Math.max(...ends))) tick.checked = target.checked;
    lastTicked = target;
  });

  tree.addEventListener('dragstart', ({ target }) => {
    dragged = target.closest?.('.tree-categories');
  });

  tree.addEventListener('dragover', (event) => {
    const row = event.target.closest('tbody tr');
    if (!dragged || !row || row === dragged) return markTarget();
    event.preventDefault();
    const { top, height } = row.getBoundingClientRect();
    markTarget(row, tickOf(row) && event.clientY < top + height * UPPER_EDGE ? 'before' : 'inside');
  });

  tree.addEventListener('dragend', () => {
    dragged = undefined;
    markTarget();
  });

  tree.addEventListener('drop', (event) => {
    const row = tree.querySelector('[data-drop]');
    if (!row) return;
    event.preventDefault();
    // A ticked category takes the other ticked ones along.
    if (!tickOf(dragged).checked) for (const tick of ticks) tick.checked = tick === tickOf(dragged);
    const isBefore = row.dataset.drop === 'before';
    form.elements.parent.value = isBefore ? row.dataset.parent : row.dataset.path;
    form.elements.department.value = '';
    form.elements.beforeId.value = isBefore ? tickOf(row).value : '';
    form.requestSubmit();
  });
}

if (tree) enhance();
