export interface Correction {
  /** Matches the step or the message, as a failing test names it. */
  at: RegExp;
  /** A statement that the test reports as missing, or part of one. */
  was: string | RegExp;
  /** What stands in its place. Without it, the statement is no longer expected. */
  now?: string;
  reason: string;
}

/**
 * Where today's shop rightly differs from what release 1 did on the tour. For example:
 *
 *     { at: /^GET \/cart/, was: '1 items', now: '1 item', reason: 'The plural was wrong.' },
 */
export const CORRECTIONS: Correction[] = [];
