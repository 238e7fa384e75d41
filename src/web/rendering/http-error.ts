import { type Message, message } from '../../platform/translation.js';

/** Thrown by a route to answer with an error page that gives the reason. */
export class HttpError extends Error {
  readonly status: number;
  readonly reason: Message;

  constructor(status: number, reason: Message) {
    super(reason.text);
    this.status = status;
    this.reason = reason;
  }
}

export function notFound(
  reason: Message = message('It may have moved, or the address may be mistyped.'),
): HttpError {
  return new HttpError(404, reason);
}

/** `found(await findThing(db, id))` gives the thing, or answers 404. */
export function found<Thing>(thing: Thing | null | undefined, reason?: Message): Thing {
  if (thing === undefined || thing === null) throw notFound(reason);
  return thing;
}
