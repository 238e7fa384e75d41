export const MAX_SLUG_LENGTH = 255;

/** Words that an address gives a meaning of their own. */
const RESERVED = new Set(['filter']);

/** Drops accents from Latin letters only: in other scripts a mark often makes a different letter. */
export function foldLatin(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize('NFC');
}

export function slugify(name: string, fallback = 'item'): string {
  const words = foldLatin(name.replace(/[™®©'’]/g, ''))
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  const slug = [...(words ?? []).join('-')].slice(0, 100).join('').replace(/-$/, '') || fallback;
  return RESERVED.has(slug) ? `${slug}-1` : slug;
}

/** Wider than what `slugify` makes, so that an imported handle with accents or underscores keeps its links. */
export function isSlug(text: string): boolean {
  return (
    text.length <= MAX_SLUG_LENGTH &&
    text === text.toLowerCase() &&
    /^[\p{L}\p{N}\p{M}\p{So}_-]+$/u.test(text) &&
    !RESERVED.has(text)
  );
}
