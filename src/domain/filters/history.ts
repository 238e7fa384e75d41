export interface Bounds {
  lowerBound: number | null;
  upperBound: number | null;
}

/** A filter or a value as it was before it was changed, merged or deleted. */
export interface Former {
  id: number;
  slug: string;
  /** Null where only the slug was kept. */
  name: string | null;
  /** Its own id, or that of what it was merged into. If nothing has this id, it was deleted. */
  successorId: number;
}

export interface FormerValue extends Former, Bounds {
  /** The filter that it was in at the time. */
  typeId: number;
}

/** Latest first. */
export interface FilterHistory {
  formerTypes: Former[];
  formerValues: FormerValue[];
}

export function isRange({ lowerBound, upperBound }: Partial<Bounds>): boolean {
  return (lowerBound ?? upperBound ?? null) !== null;
}

export function haveSameBounds(one: Partial<Bounds>, other: Partial<Bounds>): boolean {
  return one.lowerBound === other.lowerBound && one.upperBound === other.upperBound;
}
