import type { Request, Response } from 'express';
import type { AttributeType, AttributeValue } from '../../../domain/filters/attributes.js';
import { PAGE_SIZE } from '../../../web/rendering/admin-lists.js';
import { notify } from '../../../web/rendering/notices.js';
import { pathOf } from './paths.js';

export type Ticked = [AttributeValue, ...AttributeValue[]];

/** Each tick is a field of its own, such as `tick.12`, since an address keeps only one of a repeated field. */
function tickedIn(fields: object, type: AttributeType): AttributeValue[] | 'gone' {
  const ticks = new Set(Object.keys(fields).filter((name) => name.startsWith('tick.')));
  const values = type.values.filter(({ id }) => ticks.has(`tick.${id}`));
  return values.length === ticks.size ? values : 'gone';
}

/** The values that were ticked on a filter's page. Without any, this sends the owner back there. */
export function readTicks(req: Request, res: Response, type: AttributeType): Ticked | undefined {
  const ticked = tickedIn(req.method === 'POST' ? req.body : req.query, type);
  const [first, ...others] = ticked === 'gone' ? [] : ticked;
  if (first && others.length < PAGE_SIZE) return [first, ...others];
  if (ticked === 'gone') notify(res, 'error', 'A value that you ticked has since been deleted or merged.');
  else notify(res, 'error', first ? `Tick at most ${PAGE_SIZE} values.` : 'Tick some values first.');
  res.redirect(303, pathOf(type));
  return undefined;
}

/** Such as "1 value" or "2,000 values". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
