import { failure, type Result, success } from '../../platform/result.js';
import { CATALOG_LIMITS } from './limits.js';
import { type CategoryPath, twinKey } from './names.js';
import type { TaxonomyCategory, TaxonomyRows } from './taxonomy.js';

const MAX_NAMED_MATCHES = 5;

/** From its department down to itself. */
function trailOf({ name, parent, department }: TaxonomyCategory): string[] {
  return [...(parent ? trailOf(parent) : [department.name]), name];
}

/** The trails that end in the last name and pass through the others, in order. */
function matching(trails: string[][], names: string[]): string[][] {
  const keys = names.map(twinKey);
  const matches = trails.filter((trail) => {
    if (twinKey(trail.at(-1) ?? '') !== keys.at(-1)) return false;
    const passed = trail.slice(0, -1).reduce((at, name) => at + Number(twinKey(name) === keys[at]), 0);
    return passed >= keys.length - 1;
  });
  // A whole path is never in doubt, and a bare name goes to a top category, as it does on import.
  const whole = matches.find((trail) => trail.length === Math.max(2, names.length));
  return whole ? [whole] : matches;
}

/**
 * Completes a path that somebody typed, who may have left out any of the levels above a category that exists.
 * What is still unknown at its end is left to be created.
 */
export function completePath(
  { departments, categories }: Pick<TaxonomyRows, 'departments' | 'categories'>,
  typed: CategoryPath,
): Result<CategoryPath> {
  const names = [...(typed.department ? [typed.department] : []), ...typed.names];
  const trails = categories.map(trailOf);
  const startsWithDepartment = departments.some(
    ({ name }) => twinKey(name) === twinKey(typed.department ?? ''),
  );
  for (let known = names.length; known > Number(startsWithDepartment); known--) {
    const matches = matching(trails, names.slice(0, known));
    if (matches.length > 1) {
      const paths = matches.slice(0, MAX_NAMED_MATCHES).map((trail) => `“${trail.join(' > ')}”`);
      const text = `Several categories are called “${names[known - 1]}”. Type one of ${paths.join(', ')}.`;
      return failure('category-ambiguous', text, 'namedCategory');
    }
    const [department, ...found] = matches[0] ?? [];
    if (!department) continue;
    const path = { department, names: [...found, ...names.slice(known)] };
    if (path.names.length <= CATALOG_LIMITS.categoryDepth) return success(path);
    return failure(
      'too-deep',
      `Categories nest at most ${CATALOG_LIMITS.categoryDepth} deep.`,
      'namedCategory',
    );
  }
  return success(typed);
}
