/** The system's or PostgreSQL's code on a caught error, such as `ENOENT` or `57P03`. Empty when it has none. */
export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
