import type { Request } from 'express';
import type { Navigation } from '../../domain/catalog/navigation.js';
import { flatten, trailName } from '../../domain/catalog/sections.js';
import type { Paging } from '../../platform/paging.js';
import { queryText } from '../forms/request.js';
import { nearestPage } from './nearest-page.js';

export const PAGE_SIZE = 100;
const MAX_LISTED_SECTIONS = 400;

/** The page of `items` that the address asks for, or the last one. */
export function pageOf<Item>(
  req: Request,
  items: readonly Item[],
  size = PAGE_SIZE,
): { rows: Item[]; paging: Paging } {
  const paging = nearestPage(req, size, items.length);
  return { rows: items.slice(paging.offset, paging.offset + size), paging };
}

/** A table of things that are held in memory, searched by name. */
export function searchedPage<Item extends { name: string }>(
  req: Request,
  items: readonly Item[],
): { q: string; rows: Item[]; paging: Paging } {
  const q = queryText(req, 'q');
  return {
    q,
    ...pageOf(
      req,
      items.filter(({ name }) => name.toLowerCase().includes(q.toLowerCase())),
    ),
  };
}

export interface SectionChoice {
  /** The address of its page. */
  value: string;
  label: string;
}

export function canListSections({ departments, categories }: Navigation): boolean {
  return departments.length + categories.size <= MAX_LISTED_SECTIONS;
}

/** Options for a select. Undefined when there are too many for one, and the address has to be typed. */
export function sectionChoices(
  navigation: Navigation,
  kinds: 'all' | 'categories',
): SectionChoice[] | undefined {
  if (!canListSections(navigation)) return undefined;
  const sections = kinds === 'all' ? flatten(navigation.departments) : [...navigation.categories.values()];
  return sections.map((section) => ({ value: section.path, label: trailName(section) }));
}
