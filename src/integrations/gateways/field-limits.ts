/** Fits the owner's words into a provider's field: one line, cut between characters, counted in bytes. */
export function fitted(text: string, maxBytes: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const { read } = new TextEncoder().encodeInto(line, new Uint8Array(maxBytes));
  return line.slice(0, read);
}

/** Whole seconds from `from` to `to`, kept within what the provider allows. */
export function secondsBetween(from: Date, to: Date, allowed: { min: number; max: number }): number {
  const seconds = Math.round((to.getTime() - from.getTime()) / 1000);
  return Math.min(Math.max(seconds, allowed.min), allowed.max);
}

export function daysAfter(time: Date, days: number): Date {
  return new Date(time.getTime() + days * 86_400_000);
}
