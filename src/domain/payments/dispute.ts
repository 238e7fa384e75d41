import { sum } from '../checkout.js';

/** A payer's challenge to a captured payment. A reversal that nobody could contest is one that begins as lost. */
export interface Dispute {
  /** Unique within the attempt, and the same on every reading. */
  providerId: string;
  status: 'open' | 'won' | 'lost';
  amount: number;
  /** What the shop has lost by it, less any part that the provider also lists as a refund. */
  chargedBack: number;
  reason: string;
}

export function isSameStanding(one: Dispute, other: Dispute): boolean {
  return one.status === other.status && one.amount === other.amount && one.chargedBack === other.chargedBack;
}

export function disputeTotals(disputes: readonly Dispute[]): { disputed: number; chargedBack: number } {
  return {
    disputed: sum(disputes.filter(({ status }) => status === 'open').map(({ amount }) => amount)),
    chargedBack: sum(disputes.map(({ chargedBack }) => chargedBack)),
  };
}
