/** What the owner writes beside the catalogue: about, delivery, returns. */
export interface Page {
  id: number;
  slug: string;
  title: string;
  /** Sanitized HTML. */
  body: string;
  bodyText: string;
  published: boolean;
  inFooter: boolean;
  commentsEnabled: boolean;
  position: number;
  version: number;
  updatedAt: Date;
}

export type PageDraft = Omit<Page, 'id' | 'version' | 'updatedAt'>;

export const PAGE_LIMITS = { title: 200, body: 100_000, inFooter: 30 } as const;

export function pagePath({ slug }: Pick<Page, 'slug'>): string {
  return `/pages/${encodeURIComponent(slug)}`;
}
