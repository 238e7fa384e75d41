import type { Actor } from '../events.js';

/** Whichever is reached first. The oldest edits go, each as a whole. */
export const HISTORY_KEPT = { days: 365, revisions: 1_000_000 };

export const OTHER_DECIMALS =
  'The shop has since changed to a currency with other decimals, so this cannot be taken back.';

/** What somebody is about to do to the catalogue. */
export interface NewEdit {
  /** In kebab case, such as `save` or `import`. It chooses how the edit is run and undone. */
  kind: string;
  /** A line for the list of edits: "Products moved to “Hats”". */
  title: string;
  actor: Actor;
  /** JSON: whatever the kind needs in order to go on with the edit, or to undo it. */
  parameters?: unknown;
  undoesId?: number | null;
}

export type EditStatus = 'running' | 'done' | 'stopped' | 'failed';

export interface CatalogEdit extends Required<NewEdit> {
  id: number;
  status: EditStatus;
  /** Its progress, in products or in the rows of a file. */
  total: number;
  handled: number;
  /** The products that it has changed. */
  changed: number;
  /** Of those, the ones that came and the ones that went. */
  created: number;
  deleted: number;
  /** What its amounts are in, once the shop has changed to a currency with other decimals. */
  formerCurrency: string | null;
  /** The latest edit that undoes this one. */
  undo: { id: number; status: EditStatus; leftSome: boolean } | null;
  createdAt: Date;
}

/** Something that an edit left alone. The reason is in lower case, and follows a colon. */
export interface Skip {
  productId: number | null;
  reason: string;
}

export function countedProducts(count: number): string {
  return count === 1 ? '1 product' : `${count.toLocaleString('en')} products`;
}
