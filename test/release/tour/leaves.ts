/** Each plain value in a JSON document, as `path.to.it = value`. */
export function leavesOf(value: unknown, path: string): string[] {
  if (value === null || typeof value !== 'object') return [`${path} = ${value}`];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, path ? `${path}.${key}` : key));
}
