import { setTimeout as sleep } from 'node:timers/promises';
import type { Db } from '../../db/database.js';
import type { StoredMail } from '../../domain/mail/mail.js';
import { nextProbeAt } from '../../domain/mail/retries.js';
import type { Smtp } from '../../integrations/smtp.js';
import { SECOND } from '../../platform/clock.js';
import {
  endServerPauses,
  findNextMail,
  findServerTrouble,
  hasWaitingMail,
  markKept,
} from '../../repositories/mail/queue.js';
import type { Services } from '../services.js';
import { queueDelivery } from './queue.js';
import { type SendServices, sendMail } from './send.js';

/** How soon new mail is noticed while the server is slow over what it has. */
const LOOK_AGAIN_MS = 200;
/** How soon the outbox is looked at again while messages sit out their pauses. */
const NEXT_ROUND_MS = 3 * SECOND;
/** A server that turned a connection away is offered another after this many messages. */
const MESSAGES_TO_REGAIN_A_CONNECTION = 50;
/** In an outage, one probe in this many may be bulk mail, in case the server objects only to the rest. */
const PROBES_PER_ROTATION = 4;

interface Next {
  mail: StoredMail;
  /** It is the one message that asks whether an outage is over. */
  isProbe: boolean;
}

async function chooseNext(db: Db, underWay: StoredMail[], room: number): Promise<Next | undefined> {
  const trouble = await findServerTrouble(db);
  const probeAt = nextProbeAt(trouble);
  if (!probeAt) {
    if (underWay.length >= room) return undefined;
    // Bulk mail leaves one connection free, so that an order's mail never waits for it.
    const withBulk = underWay.filter(({ bulk }) => bulk).length < Math.max(1, room - 1);
    const mail = await findNextMail(db, { underWay, withBulk });
    return mail && { mail, isProbe: false };
  }
  if (probeAt > db.clock.now()) return undefined;
  const order =
    trouble.attempts % PROBES_PER_ROTATION === 0 ? 'longest-untried' : 'important-longest-untried';
  const mail = await findNextMail(db, { underWay, withBulk: true, order });
  return mail && { mail, isProbe: true };
}

/** Keeps the connections busy until nothing is due. It ends only when every message on its way has its answer. */
async function sendDueMail(services: SendServices, smtp: Smtp, stop?: AbortSignal): Promise<void> {
  const { db } = services;
  const underWay = new Map<StoredMail, Promise<void>>();
  const faults: unknown[] = [];
  let room = smtp.connections;
  let isProbing = false;
  let finished = 0;

  async function send(mail: StoredMail, isProbe: boolean): Promise<void> {
    isProbing ||= isProbe;
    try {
      const outcome = await sendMail(services, smtp, mail, stop);
      if (outcome === 'server') room = Math.max(1, room - 1);
      if (outcome !== 'sent') return;
      room = isProbe
        ? smtp.connections
        : Math.min(smtp.connections, room + 1 / MESSAGES_TO_REGAIN_A_CONNECTION);
      if (isProbe) await endServerPauses(db);
    } catch (error) {
      faults.push(error);
    } finally {
      if (isProbe) isProbing = false;
      underWay.delete(mail);
      finished++;
    }
  }

  try {
    while (!stop?.aborted && faults.length === 0) {
      const finishedBefore = finished;
      // A probe needs no room, or one message that hangs from before the outage would prolong it.
      const mayStart = !isProbing && underWay.size < smtp.connections;
      const next = mayStart ? await chooseNext(db, [...underWay.keys()], Math.floor(room)) : undefined;
      if (next) underWay.set(next.mail, send(next.mail, next.isProbe));
      else if (finished > finishedBefore) continue;
      else if (underWay.size === 0) break;
      else await Promise.race([...underWay.values(), sleep(LOOK_AGAIN_MS)]);
    }
  } finally {
    await Promise.all(underWay.values());
  }
  if (faults.length > 0) throw faults[0];
}

/** Only one of these may run at a time, which `queueDelivery` sees to. */
export async function deliverMail(
  services: SendServices & Pick<Services, 'smtp'>,
  stop?: AbortSignal,
): Promise<void> {
  const { db, smtp } = services;
  if (!smtp) return void (await markKept(db));
  await sendDueMail(services, smtp, stop);
  if (await hasWaitingMail(db))
    await queueDelivery(db, { delayMs: NEXT_ROUND_MS, jobKey: 'next-mail-round' });
}
