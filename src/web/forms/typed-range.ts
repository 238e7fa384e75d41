import type { Request } from 'express';
import type { Attributes, AttributeType } from '../../domain/filters/attributes.js';
import { type Selection, toggle } from '../../domain/filters/filter-path.js';
import { decimalsOf, ownRange, takesOwnRange } from '../../domain/filters/own-range.js';
import { parseTypedAmount } from '../../platform/money.js';
import { failure, type Result, success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import { queryText } from './request.js';

const THOUSANDS = /(?<=[1-9]\d*)[.,](?=\d{3}(?!\d))/g;

/** What a filter's range form sends, as in `?range=price&min=12.50&max=80`. */
export interface TypedRange {
  type: AttributeType;
  ends: string[];
}

export function readTypedRange(req: Request, attributes: Attributes): TypedRange | undefined {
  const type = attributes.findType(queryText(req, 'range'));
  return type && takesOwnRange(type)
    ? { type, ends: [queryText(req, 'min'), queryText(req, 'max')] }
    : undefined;
}

/** The typed range takes the place of its filter's other ticks. With both ends empty, it only clears them. */
export function withTypedRange(
  selection: Selection,
  { type, ends }: TypedRange,
  digits: number,
): Result<Selection, 'not-a-number'> {
  const decimals = decimalsOf(type, digits);
  // With fewer than three decimals, 1,000 can only be a thousand.
  const amounts = ends.map((text) =>
    parseTypedAmount(decimals < 3 ? text.replace(THOUSANDS, '') : text, decimals),
  );
  if (ends.some((text, at) => text !== '' && amounts[at] === null)) {
    return failure(
      'not-a-number',
      type.field === 'price'
        ? message('Type each price as a plain number, such as 25.')
        : message('Type each weight as a whole number of grams, such as 500.'),
    );
  }
  const [least = null, most = null] = amounts;
  const others = selection.filter((value) => value.type !== type);
  return success((least ?? most) === null ? others : toggle(others, ownRange(type, { least, most }, digits)));
}
