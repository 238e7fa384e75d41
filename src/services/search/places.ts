import type { Db } from '../../db/database.js';
import type { Navigation, Section } from '../../domain/catalog/navigation.js';
import { pagePath } from '../../domain/content.js';
import { summarize } from '../../integrations/rich-text.js';
import { findPageOpenings } from '../../repositories/content/pages.js';
import type { EntryMatch } from '../../repositories/search/matches.js';
import type { Watched } from '../system/revisions.js';

/** A department, category or page that a search found. */
export interface Place {
  name: string;
  path: string;
  /** The departments and categories that it is in. */
  within: string[];
  summary: string;
}

export interface Places {
  categories: Place[];
  pages: Place[];
}

function placeOf({ name, path, trail, description }: Section): Place {
  return { name, path, within: trail.slice(0, -1).map((step) => step.name), summary: summarize(description) };
}

export async function describePlaces(
  { db, navigation }: { db: Db; navigation: Watched<Navigation> },
  entries: readonly EntryMatch[],
): Promise<Places> {
  const { departments, categories } = navigation.current;
  const sections = entries.flatMap(({ kind, id }) => {
    if (kind === 'departments') return departments.find((department) => department.id === id) ?? [];
    return (kind === 'categories' && categories.get(id)) || [];
  });
  const pageIds = entries.filter(({ kind }) => kind === 'pages').map(({ id }) => id);
  const pages = await findPageOpenings(db, pageIds);
  return {
    categories: sections.map(placeOf),
    pages: pages.map((page) => ({
      name: page.title,
      path: pagePath(page),
      within: [],
      summary: summarize(page.opening),
    })),
  };
}
