import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

export type Account = Record<'email' | 'password', string>;

export interface PlacedOrder {
  id: number;
  /** The buyer's link. */
  path: string;
  email: string;
}

/** What the people of the sample shop know and the backup does not tell. */
export interface Facts {
  owner: Account & { totpKey: string; recoveryCodes: string[] };
  supplier: Account;
  customers: Record<'ada' | 'bela' | 'cleo', Account>;
  cookies: Record<'owner' | 'supplier' | 'ada' | 'bela' | 'guest', string>;
  links: Record<'giftList' | 'openList' | 'confirm' | 'reset' | 'unsubscribe', string>;
  orders: Record<
    | 'completed'
    | 'gift'
    | 'cancelled'
    | 'expired'
    | 'unpaidTransfer'
    | 'declined'
    | 'flagged'
    | 'toConfirm'
    | 'toShip'
    | 'halted'
    | 'capturing'
    | 'refunding'
    | 'unanswered',
    PlacedOrder
  >;
  shown: {
    /** By the page's address. */
    amounts: Record<string, string[]>;
    /** By the order's number. */
    history: Record<string, string[]>;
    activity: string[];
  };
}

/** What the release consisted of. */
export interface Inventory {
  /** The flags of each command. */
  commands: Record<string, string[]>;
  routes: string[];
  templates: string[];
}

export function fixturePath(name: string) {
  return fileURLToPath(new URL(`../fixtures/release-1/${name}`, import.meta.url));
}

export function readFixture<Content>(name: string): Content {
  return JSON.parse(readFileSync(fixturePath(name), 'utf8'));
}

export function writeFixture(name: string, content: unknown) {
  return writeFile(fixturePath(name), `${JSON.stringify(content, null, 2)}\n`);
}
