import { twinKey } from '../../../../src/domain/catalog/names.js';

export type Kind = 'departments' | 'categories' | 'products' | 'types' | 'values';

interface Life {
  names: Set<string>;
  exists: boolean;
  mergedInto?: number;
  /** What has had one of its names since it was deleted. */
  namesakes: Set<number>;
}

/** What became of each row, kept apart from the shop's own history so that it can judge that. */
export class Lineage {
  private readonly lives = new Map<Kind, Map<number, Life>>();

  /** Takes all the rows of a kind that exist after an edit. */
  observe(kind: Kind, rows: readonly { id: number; name: string }[]) {
    const lives = this.lives.get(kind) ?? new Map<number, Life>();
    this.lives.set(kind, lives);
    for (const { id, name } of rows) {
      if (!lives.has(id)) lives.set(id, { names: new Set(), exists: true, namesakes: new Set() });
      lives.get(id)?.names.add(twinKey(name));
    }
    for (const [id, life] of lives) {
      life.exists = rows.some((row) => row.id === id);
      if (life.exists || life.mergedInto) continue;
      for (const row of rows) if (life.names.has(twinKey(row.name))) life.namesakes.add(row.id);
    }
  }

  merge(kind: Kind, id: number, into: number) {
    const [life, heir] = [this.lifeOf(kind, id), this.lifeOf(kind, into)];
    life.mergedInto = into;
    for (const name of life.names) heir.names.add(name);
  }

  /** Whether it, or what it was merged into, has been deleted. Only then may a page say that it has gone. */
  isDeleted(kind: Kind, id: number): boolean {
    const { exists, mergedInto } = this.lifeOf(kind, id);
    return mergedInto ? this.isDeleted(kind, mergedInto) : !exists;
  }

  /** What a link may show without a word: the row, what it was merged into, or what was made again under its name. */
  heirsOf(kind: Kind, id: number) {
    const heirs = new Set([id]);
    for (const heir of heirs) {
      const { mergedInto, namesakes } = this.lifeOf(kind, heir);
      for (const next of mergedInto ? [mergedInto] : namesakes) heirs.add(next);
    }
    return [...heirs];
  }

  private lifeOf(kind: Kind, id: number) {
    const life = this.lives.get(kind)?.get(id);
    if (!life) throw new Error(`${kind} ${id} was never observed`);
    return life;
  }
}
