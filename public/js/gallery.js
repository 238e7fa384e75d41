const product = document.getElementById('product');
const zoom = document.getElementById('zoom');
const view = zoom?.querySelector('.zoom-view');
const magnifier = zoom?.querySelector('[value=magnify]');
const SWIPE_PX = 50;
let zoomed = 0;
let touchedAt;

const slides = () => [...product.querySelectorAll('[data-zoom]')];
const isMagnified = () => magnifier.ariaPressed === 'true';
const forwards = () => (document.dir === 'rtl' ? -1 : 1);

function slideTo(place) {
  const track = product.querySelector('.slides');
  track.scrollTo(forwards() * place * track.clientWidth, 0);
}

function markThumbnail() {
  const track = product.querySelector('.slides');
  const place = Math.round(Math.abs(track.scrollLeft) / track.clientWidth);
  for (const [at, link] of product.querySelectorAll('.thumbnails a').entries()) {
    link.ariaCurrent = at === place ? 'true' : null;
    if (at !== place) continue;
    const row = link.parentElement;
    row.scrollBy(link.getBoundingClientRect().x - row.getBoundingClientRect().x - row.clientWidth / 2, 0);
  }
}

function enlarge(place) {
  const all = slides();
  zoomed = (place + all.length) % all.length;
  const { alt } = all[zoomed].querySelector('img');
  view.replaceChildren(Object.assign(new Image(), { src: all[zoomed].href, alt }));
  zoom.querySelector('output')?.replaceChildren(`${zoomed + 1} / ${all.length}`);
  magnifier.ariaPressed = 'false';
}

/** `x` and `y` say which part of the picture to bring to the middle, from 0 to 1. */
function toggleMagnified(x = 0.5, y = 0.5) {
  const { naturalWidth, naturalHeight } = view.firstChild;
  const fitted = Math.min(view.clientWidth, (view.clientHeight * naturalWidth) / naturalHeight);
  view.style.setProperty('--magnified', `${Math.max(naturalWidth, 2 * fitted)}px`);
  magnifier.ariaPressed = String(!isMagnified());
  const across = x * (view.scrollWidth - view.clientWidth);
  view.scrollTo(
    forwards() > 0 ? across : across - view.scrollWidth + view.clientWidth,
    y * (view.scrollHeight - view.clientHeight),
  );
  // The arrow keys then move the picture.
  if (isMagnified()) view.focus();
}

if (zoom) {
  markThumbnail();
  product.addEventListener('redrawn', markThumbnail);
  product.addEventListener('scroll', ({ target }) => target.matches('.slides') && markThumbnail(), true);

  product.addEventListener('click', (event) => {
    const link = event.target.closest('[data-zoom], .thumbnails a');
    if (!link || event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    const place = [...link.parentElement.children].indexOf(link);
    if (!link.matches('[data-zoom]')) return slideTo(place);
    enlarge(place);
    zoom.showModal();
  });

  zoom.addEventListener('click', ({ target, clientX, clientY }) => {
    const action = target.closest('button')?.value;
    if (target.matches('img')) toggleMagnified(clientX / innerWidth, clientY / innerHeight);
    else if (action === 'magnify') toggleMagnified();
    else if (action === 'close') zoom.close();
    else if (action) enlarge(zoomed + Number(action));
  });
  zoom.addEventListener('keydown', ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step && !isMagnified()) enlarge(zoomed + step * forwards());
  });
  view.addEventListener('touchstart', ({ touches }) => {
    touchedAt = touches.length === 1 && visualViewport.scale === 1 ? touches[0].clientX : undefined;
  });
  view.addEventListener('touchend', ({ changedTouches }) => {
    const moved = touchedAt - changedTouches[0].clientX;
    if (Math.abs(moved) > SWIPE_PX && !isMagnified()) enlarge(zoomed + Math.sign(moved) * forwards());
  });
  zoom.addEventListener('close', () => {
    slides()[zoomed]?.focus({ preventScroll: true });
    slideTo(zoomed);
  });
}
