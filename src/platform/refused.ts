/** Why an edit was not saved: a sentence for each field at fault, or under `form` for the whole. */
export interface Refused {
  problems: Record<string, string>;
}

export function refused(field: string, sentence: string): Refused {
  return { problems: { [field]: sentence } };
}

export function isRefused<Other>(outcome: Refused | Other): outcome is Refused {
  return typeof outcome === 'object' && outcome !== null && 'problems' in outcome;
}
