import type { Db } from '../db/database.js';
import type { Follower, ShopEvent } from '../domain/events.js';
import type { Reader } from '../domain/orders/mail.js';
import { fromNow, SECOND } from '../platform/clock.js';
import { outageOf } from '../platform/outage.js';
import type { Lane } from '../repositories/events/backlog.js';
import {
  findOverdueLanes,
  lockNextEvent,
  markFollowed,
  postponeLane,
} from '../repositories/events/backlog.js';
import { countSales } from '../repositories/reports/sales-totals.js';
import { sendSomeStockAlerts } from './inventory.js';
import { mailAboutEvent } from './orders/mail.js';
import type { Services } from './services.js';

const RETRY_PAUSE = 30 * SECOND;
const MAX_LANES_PER_SWEEP = 500;

/** Does one event's work in the given transaction. It answers `unfinished` to be called again in a new one. */
type Follow = (services: Services, tx: Db, event: ShopEvent) => Promise<'unfinished' | 'done'>;

function mailTo(reader: Reader): Follow {
  return async (services, tx, event) => {
    await mailAboutEvent(services, tx, event, reader);
    return 'done';
  };
}

const FOLLOW: Readonly<Record<Follower, Follow>> = {
  'customer-mail': mailTo('customer'),
  'supplier-mail': mailTo('supplier'),
  'owner-mail': mailTo('owner'),
  'sales-totals': async (_services, tx, { subjectId }) => {
    await countSales(tx, [subjectId]);
    return 'done';
  },
  'stock-alerts': (services, tx, { subjectId }) => sendSomeStockAlerts(services, tx, subjectId),
};

/** False when nothing is left in the lane. */
function followNext(services: Services, lane: Lane): Promise<boolean> {
  return services.db.transaction(async (tx) => {
    const event = await lockNextEvent(tx, lane);
    if (!event) return false;
    if ((await FOLLOW[lane.follower](services, tx, event)) === 'done')
      await markFollowed(tx, lane.follower, event.id);
    return true;
  });
}

/** A fault, such as a typo in a theme's mail, leaves the event and those behind it waiting for the next sweep. */
export async function followEvents(services: Services, lane: Lane): Promise<void> {
  const { db, log } = services;
  try {
    while (await followNext(services, lane));
  } catch (error) {
    if (outageOf(error)) throw error;
    log.error(
      { err: error, place: lane.follower },
      'An event could not be followed, and will be tried again',
    );
    await postponeLane(db, lane, fromNow(db.clock, RETRY_PAUSE), (error as Error).message);
  }
}

export async function sweepEvents(services: Services): Promise<void> {
  for (const lane of await findOverdueLanes(services.db, MAX_LANES_PER_SWEEP))
    await followEvents(services, lane);
}
