import pg from 'pg';

const MAX_STATEMENTS = 400;

/** The names under which a pool's connections keep their prepared statements. */
export class Statements {
  readonly #names = new Map<string, string>();
  #given = 0;

  /** Gives `text` a name if it is worth one and there is room. */
  nameOf(text: string, isWorthOne: boolean): string | undefined {
    if (isWorthOne && !this.#names.has(text) && this.#names.size < MAX_STATEMENTS) {
      this.#names.set(text, `s${this.#given++}`);
    }
    return this.#names.get(text);
  }

  /** No name is given twice, so every connection prepares its statements afresh. */
  forgetAll(): void {
    this.#names.clear();
  }
}

/** A prepared statement's columns have changed, as when a restore or a migration remakes a table. */
export function isOutdatedStatement(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.routine === 'RevalidateCachedQuery';
}
