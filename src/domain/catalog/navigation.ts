import { categoryPath, departmentPath } from './paths.js';

export interface DepartmentRow {
  id: number;
  slug: string;
  name: string;
  description: string;
}

export interface CategoryRow extends DepartmentRow {
  departmentId: number;
  parentId: number | null;
}

export interface FormerSlug {
  slug: string;
  targetId: number;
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
}

export interface NavigationRows {
  departments: DepartmentRow[];
  categories: CategoryRow[];
  formerDepartments: FormerSlug[];
  formerCategories: FormerSlug[];
}

/** Later entries win: the latest holder of a former slug, and over that the current one. */
export function indexBySlug<Item extends { slug: string }>(
  byId: ReadonlyMap<number, Item>,
  formerSlugs: readonly FormerSlug[],
): Map<string, Item> {
  const bySlug = new Map<string, Item>();
  for (const { slug, targetId } of formerSlugs) {
    const item = byId.get(targetId);
    if (item) bySlug.set(slug, item);
  }
  for (const item of byId.values()) bySlug.set(item.slug, item);
  return bySlug;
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
  const departmentsBySlug = indexBySlug(new Map(departments.map((d) => [d.id, d])), rows.formerDepartments);
  const categoriesBySlug = indexBySlug(categories, rows.formerCategories);
  return {
    departments,
    categories,
    department: (slug) => departmentsBySlug.get(slug.toLowerCase()),
    category: (slug) => categoriesBySlug.get(slug.toLowerCase()),
  };
}
