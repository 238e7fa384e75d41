import { categoryPath, departmentPath } from './paths.js';

export type SectionKind = 'departments' | 'categories';

export interface DepartmentRow {
  id: number;
  slug: string;
  name: string;
  /** Plain text. */
  description: string;
  /** Empty unless the description has more than paragraphs. */
  descriptionHtml: string;
}

export interface CategoryRow extends DepartmentRow {
  departmentId: number;
  parentId: number | null;
}

export interface FormerSlug {
  slug: string;
  targetId: number;
}

/** A department or a category that was deleted, or merged into another. */
export interface RemovedSection {
  kind: SectionKind;
  id: number;
  slug: string;
  name: string;
  /** What it was merged into, or else what held it. Null is the whole shop. */
  successorKind: SectionKind | null;
  successorId: number | null;
  merged: boolean;
}

/** A department or a category, in its place in the tree. */
export interface Section extends DepartmentRow {
  path: string;
  children: Section[];
  /** From its department down to itself. */
  trail: Section[];
  /** Every category whose products it lists. */
  categoryIds: number[];
}

export interface Navigation {
  departments: Section[];
  /** In tree order. */
  categories: ReadonlyMap<number, Section>;
  /** By current or former slug. */
  department(slug: string): Section | undefined;
  category(slug: string): Section | undefined;
  removed: Record<SectionKind, ReadonlyMap<number, RemovedSection>>;
  /** The id of the section that has each slug, or else of the last that had it, which may have been removed. */
  holders: Record<SectionKind, ReadonlyMap<string, number>>;
}

export interface NavigationRows {
  departments: DepartmentRow[];
  categories: CategoryRow[];
  formerDepartments: FormerSlug[];
  formerCategories: FormerSlug[];
  removed: RemovedSection[];
}

function holdersOf(rows: readonly DepartmentRow[], formerSlugs: readonly FormerSlug[]): Map<string, number> {
  const holders = new Map(formerSlugs.map(({ slug, targetId }) => [slug, targetId]));
  for (const { slug, id } of rows) holders.set(slug, id);
  return holders;
}

export function buildNavigation(rows: NavigationRows): Navigation {
  const childRows = new Map<string, CategoryRow[]>();
  for (const row of rows.categories) {
    const parent = row.parentId === null ? `department ${row.departmentId}` : `category ${row.parentId}`;
    if (!childRows.get(parent)?.push(row)) childRows.set(parent, [row]);
  }

  const categories = new Map<number, Section>();
  function grow(row: DepartmentRow, ancestors: Section[]): Section {
    const isCategory = ancestors.length > 0;
    const path = isCategory ? categoryPath(row) : departmentPath(row);
    const section: Section = { ...row, path, children: [], trail: [], categoryIds: [] };
    section.trail = [...ancestors, section];
    if (isCategory) {
      categories.set(row.id, section);
      for (const holder of section.trail) holder.categoryIds.push(row.id);
    }
    const below = childRows.get(`${isCategory ? 'category' : 'department'} ${row.id}`) ?? [];
    section.children = below.map((child) => grow(child, section.trail));
    return section;
  }

  const departments = rows.departments.map((row) => grow(row, []));
  const departmentsById = new Map(departments.map((department) => [department.id, department]));
  const holders = {
    departments: holdersOf(rows.departments, rows.formerDepartments),
    categories: holdersOf(rows.categories, rows.formerCategories),
  };
  const removed = { departments: new Map(), categories: new Map() };
  for (const section of rows.removed) removed[section.kind].set(section.id, section);
  return {
    departments,
    categories,
    department: (slug) => departmentsById.get(holders.departments.get(slug.toLowerCase()) ?? 0),
    category: (slug) => categories.get(holders.categories.get(slug.toLowerCase()) ?? 0),
    removed,
    holders,
  };
}
