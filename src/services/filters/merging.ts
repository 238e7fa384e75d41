import type { Database, Db } from '../../db/database.js';
import { twinKey } from '../../domain/catalog/names.js';
import type { Attributes, AttributeType, AttributeValue } from '../../domain/filters/attributes.js';
import { groupsAfterMerge, planTypeMerge, type Successors } from '../../domain/filters/merging.js';
import { findTwins } from '../../domain/filters/twins.js';
import { failure, type Result, success } from '../../platform/result.js';
import { setGroups, updateValue } from '../../repositories/filters/attribute-writes.js';
import { loadAttributes } from '../../repositories/filters/attributes.js';
import { absorbType, absorbValues } from '../../repositories/filters/merging.js';
import { editFilters, GONE } from './editing.js';

/** A swatch that was chosen for one spelling holds for the other. */
async function passOnSwatches(tx: Db, successors: Successors): Promise<void> {
  for (const [{ name, chosenSwatch }, target] of successors) {
    if (chosenSwatch && !target.chosenSwatch && twinKey(name) === twinKey(target.name))
      await updateValue(tx, { ...target, chosenSwatch });
  }
}

async function regroup(tx: Db, values: readonly AttributeValue[], successors: Successors): Promise<void> {
  const groups = groupsAfterMerge(values, successors);
  await setGroups(tx, new Map(values.map(({ id }) => [id, groups.get(id) ?? null])));
}

async function joinValues(tx: Db, successors: Successors): Promise<void> {
  const types = new Set([...successors.values()].map(({ type }) => type));
  await passOnSwatches(tx, successors);
  await absorbValues(tx, successors);
  await regroup(
    tx,
    [...types].flatMap(({ values }) => values),
    successors,
  );
}

async function joinTypes(
  tx: Db,
  attributes: Attributes,
  source: AttributeType,
  target: AttributeType,
): Promise<void> {
  const { successors, moved } = planTypeMerge(attributes, source, target);
  await passOnSwatches(tx, successors);
  await absorbValues(tx, successors);
  await absorbType(tx, { sourceId: source.id, targetId: target.id }, moved);
  await regroup(tx, [...target.values, ...source.values], successors);
}

function assignedType({ types }: Attributes, id: number): AttributeType | undefined {
  return types.find((type) => type.id === id && !type.field);
}

/** Merges values of one filter into another of its values, which may be among them. Counts those that went. */
export function mergeValues(db: Database, sourceIds: number[], targetId: number): Promise<Result<number>> {
  return editFilters(db, async (tx, { values }) => {
    const target = values.get(targetId);
    if (!target || target.type.field || sourceIds.some((id) => values.get(id)?.type !== target.type))
      return GONE;
    const sources = target.type.values.filter((value) => value !== target && sourceIds.includes(value.id));
    if (sources.length === 0)
      return failure(
        'own-successor',
        `“${target.name}” cannot be merged into itself. Name another value.`,
        'other',
      );
    await joinValues(tx, new Map(sources.map((source) => [source, target])));
    return success(sources.length);
  });
}

export function mergeTypes(db: Database, sourceId: number, targetId: number): Promise<Result> {
  return editFilters(db, async (tx, attributes) => {
    const [source, target] = [sourceId, targetId].map((id) => assignedType(attributes, id));
    if (!source || !target || source === target) return GONE;
    await joinTypes(tx, attributes, source, target);
    return success();
  });
}

/** Each twin of one of the kept rows, with that row. */
function twinsOf<Item extends { id: number }>(
  sets: Item[][],
  keptIds: number[],
): [source: Item, target: Item][] {
  return sets.flatMap((set) => {
    const kept = set.find(({ id }) => keptIds.includes(id));
    return kept ? set.filter((twin) => twin !== kept).map((twin): [Item, Item] => [twin, kept]) : [];
  });
}

/** Merges into each of the kept filters and values whatever twins it still has. Counts those that went. */
export function mergeTwins(
  db: Database,
  kept: { types: number[]; values: number[] },
): Promise<Result<{ types: number; values: number }>> {
  return editFilters(db, async (tx, attributes) => {
    const twins = findTwins(attributes);
    const [types, values] = [twinsOf(twins.types, kept.types), twinsOf(twins.values, kept.values)];
    await joinValues(tx, new Map(values));
    for (const pair of types) {
      const current = await loadAttributes(tx);
      const [source, target] = pair.map(({ id }) => assignedType(current, id));
      if (source && target) await joinTypes(tx, current, source, target);
    }
    return success({ types: types.length, values: values.length });
  });
}
