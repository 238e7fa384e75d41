/** Header names without case, accents, spaces or punctuation, so that `Variant_SKU` is `variant sku`. */
export function headerKey(header: string): string {
  return header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** For each field, its header names with `|` between them, the likeliest first. */
export type HeaderNames<Field extends string> = Record<Field, string>;

/** Which field each column of a file holds. */
export type Assignment<Field extends string> = (Field | undefined)[];

/** Recognises columns by name. A field goes to the one column with its likeliest name. */
export function headerMatcher<Field extends string>(
  names: HeaderNames<Field>,
): (header: string[]) => Assignment<Field> {
  const known = new Map<string, { field: Field; rank: number }>();
  for (const field of Object.keys(names) as Field[]) {
    names[field].split('|').forEach((name, rank) => {
      if (name !== '' && !known.has(headerKey(name))) known.set(headerKey(name), { field, rank });
    });
  }
  return (header) => {
    const hits = header.map((name) => {
      const exact = known.get(headerKey(name));
      // A unit or a currency often follows in brackets.
      const bare = exact ?? known.get(headerKey(name.replace(/[(（[].*$/, '')));
      return exact ?? (bare && { field: bare.field, rank: bare.rank + 0.5 });
    });
    const winners = new Map<Field, { index: number; rank: number }>();
    hits.forEach((hit, index) => {
      if (hit && hit.rank < (winners.get(hit.field)?.rank ?? Infinity))
        winners.set(hit.field, { index, rank: hit.rank });
    });
    return hits.map((hit, index) => (hit && winners.get(hit.field)?.index === index ? hit.field : undefined));
  };
}

/** The column of each field that the file has. */
export type Columns<Field extends string> = Partial<Record<Field, number>>;

export function columnsOf<Field extends string>(assignment: Assignment<Field>): Columns<Field> {
  const columns: Columns<Field> = {};
  assignment.forEach((field, index) => {
    if (field) columns[field] ??= index;
  });
  return columns;
}

export interface NameAndValue {
  name: number | undefined;
  value: number;
}

/** Pairs such as "Option1 Name" and "Option1 Value". The patterns are tried on header keys without their number. */
export function numberedPairs(header: string[], namePattern: RegExp, valuePattern: RegExp): NameAndValue[] {
  const parts = header
    .map(headerKey)
    .map((key) => ({ number: /\d+/.exec(key)?.[0], words: key.replace(/\d+/, '') }));
  return parts
    .flatMap(({ number, words }, value) => {
      if (number === undefined || !valuePattern.test(words)) return [];
      const name = parts.findIndex((part) => part.number === number && namePattern.test(part.words));
      return [{ number: Number(number), name: name < 0 ? undefined : name, value }];
    })
    .sort((a, b) => a.number - b.number);
}
