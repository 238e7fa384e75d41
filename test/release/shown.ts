import type { Page } from '../support/visitor.js';

export function tidy(text: string) {
  return text.replace(/\s+/g, ' ').trim();
}

export function amountsOn({ text }: Page) {
  return [...new Set(text.match(/(HUF |US\$)[\d,]*\d(\.\d+)?/g))];
}

/** An order's history, newest first. */
export function historyOn({ $ }: Page) {
  return $('#history li')
    .toArray()
    .map((line) => tidy($(line).text()));
}

/** The activity log's rows, newest first, each as its cells with ` | ` between them. */
export function activityOn({ $ }: Page) {
  return $('main tbody tr')
    .toArray()
    .map((row) =>
      $(row)
        .children()
        .toArray()
        .map((cell) => tidy($(cell).text()))
        .join(' | '),
    );
}

/** Those of `wanted` that `lines` hold in the same order. Other lines may come between, and a line may say more. */
export function inOrderAmong(lines: string[], wanted: string[]) {
  let next = 0;
  return wanted.filter((line) => {
    const parts = line.split(/ [|·] /);
    const at = lines.findIndex(
      (other, place) => place >= next && parts.every((part) => other.includes(part)),
    );
    if (at >= 0) next = at + 1;
    return at >= 0;
  });
}
