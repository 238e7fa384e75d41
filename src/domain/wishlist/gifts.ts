import { HOUR } from '../../platform/clock.js';
import { type Failure, failure } from '../../platform/result.js';
import { message } from '../../platform/translation.js';

/** The destination of gifts from a list that has no address. Any other destination is an address's `version`. */
export const TO_THE_GIVER = 'giver';

/** How long somebody who pressed "Buy now" is taken to be in the checkout. */
export const BUYING_LASTS = HOUR;

/** What a giver agreed to. The gift stands for as long as the wish is on the list that `token` opens. */
export interface GiftChoice {
  token: string;
  wishId: number;
  destination: string;
  /** Set once they have been told that only this many are wanted, and have chosen to give more. */
  knownWanted: number | null;
}

/** A wish on a shared list, as it is now. It holds nothing of the address. */
export interface Gift {
  listId: number;
  listName: string;
  ownerId: number;
  destination: string;
  /** The options of the variant that is wished for. Any variant of its product can be given. */
  options: string[];
  /** How many are neither bought nor reserved. */
  wanted: number;
  reserved: number;
}

export interface GiftState {
  /** Null for what the shopper buys for themselves. */
  chosenGift: GiftChoice | null;
  /** Also null once the gift has ended. */
  gift: Gift | null;
}

export type GiftChange = Failure<'gift-ended' | 'gift-redirected' | 'gift-not-wanted'>;

export interface GiftReview {
  /** What the giver must answer before they can pay. */
  giftChanges: GiftChange[];
  /** The `giftCode` that accepts those changes. Empty when there is no gift to accept. */
  giftCode: string;
}

/** A choice as it travels in a link or a form. A giver may write any of it, since it says only what they know. */
export function giftCode({ token, wishId, destination, knownWanted }: GiftChoice): string {
  return [token, wishId, destination, knownWanted ?? []].flat().join('.');
}

export function parseGiftCode(code: unknown): GiftChoice | null {
  const parts = /^([\w-]{1,100})\.(\d{1,9})\.([\w-]{1,36})(?:\.(\d{1,3}))?$/.exec(String(code));
  const [, token, wishId, destination, known] = parts ?? [];
  if (!token || !destination) return null;
  return { token, wishId: Number(wishId), destination, knownWanted: known ? Number(known) : null };
}

export function isSameGift(a: GiftChoice | null, b: GiftChoice | null): boolean {
  return a?.token === b?.token && a?.wishId === b?.wishId;
}

/** Whether `units` is more than is wanted, and the giver has not been told that so few are. */
export function isUnwanted({ knownWanted }: GiftChoice, wanted: number, units: number): boolean {
  return units > wanted && (knownWanted === null || wanted < knownWanted);
}

function ended(name: string): GiftChange {
  return failure(
    'gift-ended',
    message('{name} is no longer on a shared wish list, so it cannot be sent as a gift.', { name }),
  );
}

function redirected(name: string, before: string, now: string): GiftChange {
  let reason = message('The wish list’s owner has changed the address that {name} goes to.', { name });
  if (now === TO_THE_GIVER) {
    reason = message('The wish list no longer has an address, so {name} would be sent to you.', { name });
  } else if (before === TO_THE_GIVER) {
    reason = message('The wish list now has an address, so {name} would go there and not to you.', { name });
  }
  return failure('gift-redirected', reason);
}

function unwanted(name: string, { wanted, reserved }: Gift): GiftChange {
  let reason = message('{name} has already been bought from this wish list.', { name });
  if (wanted > 0) {
    reason = message('The wish list asks for only {count} more of {name}.', { name, count: wanted });
  } else if (reserved > 0) {
    reason = message('{name} is already reserved, by an order that is waiting for payment.', { name });
  }
  return failure('gift-not-wanted', reason);
}

/** Compares what the giver agreed to with the wish as it is now, for `units` of it in all. */
export function reviewGift({ chosenGift, gift }: GiftState, name: string, units: number): GiftReview {
  if (!chosenGift || !gift) return { giftChanges: chosenGift ? [ended(name)] : [], giftCode: '' };
  const giftChanges: GiftChange[] = [];
  const accepted = { ...chosenGift, destination: gift.destination };
  if (gift.destination !== chosenGift.destination)
    giftChanges.push(redirected(name, chosenGift.destination, gift.destination));
  if (isUnwanted(chosenGift, gift.wanted, units)) {
    giftChanges.push(unwanted(name, gift));
    accepted.knownWanted = gift.wanted;
  }
  return { giftChanges, giftCode: giftCode(accepted) };
}
