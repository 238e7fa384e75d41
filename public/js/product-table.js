// Chooses the whole list, a page or a run of rows, and keeps the action's scope in step with the ticks.

const form = document.getElementById('bulk');

function enhance() {
  const ticks = [...form.querySelectorAll('[name=ids]')];
  const all = form.querySelector('[data-tick-all]');
  const wholeList = form.querySelector('[data-choose-all]');
  const { scope } = form.elements;
  let last;

  function count() {
    const ticked = ticks.filter(({ checked }) => checked).length;
    all.checked = ticked === ticks.length;
    all.indeterminate = ticked > 0 && !all.checked;
    scope.options[0].text = ticked ? `${ticked} ticked` : 'The ticked products';
  }

  form.addEventListener('click', ({ target, shiftKey }) => {
    if (target === all) for (const tick of ticks) tick.checked = all.checked;
    else if (ticks.includes(target)) {
      const ends = [target, shiftKey ? (last ?? target) : target].map((tick) => ticks.indexOf(tick));
      for (const tick of ticks.slice(Math.min(...ends), Math.max(...ends) + 1)) tick.checked = target.checked;
      last = target;
    } else return;
    scope.value = 'ticked';
    count();
  });

  wholeList.addEventListener('click', () => {
    for (const tick of ticks) tick.checked = true;
    scope.value = 'all';
    count();
  });

  wholeList.hidden = false;
  all.closest('label').hidden = false;
  // Back puts the ticks back after this has run.
  addEventListener('pageshow', count);
  count();
}

if (form) enhance();
