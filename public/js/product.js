import { show } from './swap.js';

document.addEventListener('change', async ({ target }) => {
  const { form } = target;
  if (!form?.matches('[data-variants]') || target.name !== 'variant') return;
  const { listing, gift, quantity, listId } = form.elements;
  const query = new URLSearchParams({
    variant: target.value,
    ...(listing && { from: listing.value }),
    ...(gift && { gift: gift.value }),
  });
  await show(`?${query}`, 'product', history.replaceState);
  for (const typed of [quantity, listId].filter(Boolean)) {
    document.querySelector(`[data-variants] [name=${typed.name}]`)?.replaceWith(typed);
  }
});
