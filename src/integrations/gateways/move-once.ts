import { Refusal } from '../remote/json-call.js';
import type { Declined, Done, Outcome, References } from './gateway.js';

/** Either the outcome that the provider's records already show, or the call that is still to be made. */
export type NextStep = Outcome | (() => Promise<Outcome>);

/**
 * Reads the provider's records before moving money. Idempotency keys expire, and some providers have none,
 * so only the records can tell whether a try whose reply was lost took effect.
 */
export async function moveOnce(look: () => Promise<NextStep>): Promise<Outcome> {
  const step = await look();
  if (typeof step !== 'function') return step;
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // The refusal may only mean that another try got there first.
    const after = await look();
    return typeof after === 'function' ? declined(error.message) : after;
  }
}

export function done(references: References = {}): Done {
  return { status: 'done', references };
}

export function declined(reason: string): Declined {
  return { status: 'declined', reason };
}

export const NOTHING_HELD = declined(
  'no money is held: the authorization was never placed, was released or has lapsed',
);
export const NOTHING_TAKEN = declined('no money was taken, so none can be refunded');
export const ALREADY_TAKEN = declined('the money was already taken, so it must be refunded');
export const TOO_FINE = declined('it cannot move so fine a fraction of this currency');
