import type { AttributeType, AttributeValue } from '../../../domain/filters/attributes.js';
import { PAGE_SIZE } from '../../../web/rendering/admin-lists.js';

export function pathOf({ id }: AttributeType): string {
  return `/admin/attributes/${id}`;
}

/** The page of a long filter that lists the value, so that the owner carries on from there. */
export function rowPath({ type, order }: AttributeValue): string {
  return pathOf(type) + (order < PAGE_SIZE ? '' : `?page=${Math.floor(order / PAGE_SIZE) + 1}`);
}
