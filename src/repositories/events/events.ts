import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type {
  Actor,
  EventData,
  EventName,
  Happening,
  OrderEventName,
  ShopEvent,
} from '../../domain/events.js';
import { THE_SHOP } from '../../domain/events.js';
import { followersOf } from '../../domain/orders/consequences.js';

export const EVENT_COLUMNS = sql`
  e.id, e.name, e.subject_id, json_build_object('kind', e.actor_kind, 'name', e.actor_name) AS actor, e.data,
  e.happened_at`;

/** Pass the transaction that makes the change. The jobs of the event's followers commit with it. */
export async function recordEvent<Name extends EventName>(
  tx: Db,
  name: Name,
  subjectId: number,
  data: EventData[Name],
  actor: Actor = THE_SHOP,
): Promise<void> {
  const followers = followersOf({ name, data } as Happening);
  await tx.run(sql`
    SELECT record_event(${name}, ${subjectId}, ${actor.kind}, ${actor.name}, ${JSON.stringify(data)},
                        ${tx.clock.now()}, ${followers})`);
}

/** Oldest first. */
export function findOrderEvents(db: Db, orderId: number): Promise<ShopEvent<OrderEventName>[]> {
  return db.rows(sql`
    SELECT ${EVENT_COLUMNS} FROM events e WHERE subject_type = 'order' AND subject_id = ${orderId} ORDER BY id`);
}
