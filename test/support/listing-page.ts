import type { Page } from './visitor.js';

export function listedSlugs({ $ }: Page) {
  return $('[data-product]')
    .toArray()
    .map((card) => card.attribs['data-product']);
}

export function listedTotal({ $ }: Page) {
  return Number($('[data-total]').attr('data-total'));
}

/** `{ 'colour/red': 2 }` */
export function facetCounts({ $ }: Page) {
  return Object.fromEntries(
    $('[data-facet]')
      .toArray()
      .map(({ attribs }) => [attribs['data-facet'], Number(attribs['data-count'])]),
  );
}

/** The lines of a cart or wish list: `[['bowler', 2]]` */
export function lines({ $ }: Page) {
  return $('[data-line]')
    .toArray()
    .map(({ attribs }) => [attribs['data-line'], Number(attribs['data-quantity'])]);
}
