import { randomBytes } from 'node:crypto';
import { outageOf } from '../../platform/outage.js';
import { listStaff } from '../../repositories/staff/accounts.js';
import { type MailServices, queueMail } from '../mail/queue.js';
import type { Services } from '../services.js';
import { createThrottle } from './throttle.js';

export type FaultServices = MailServices & Pick<Services, 'db' | 'log'>;

export interface Fault {
  kind: 'request' | 'job';
  /** A route's pattern or a task's name, and nothing that a visitor typed. */
  place: string;
  error: unknown;
}

const MAIL_RULE = { name: 'fault-mail', attempts: 1, perSeconds: 3600 };

async function mailOwners(services: FaultServices, fault: Fault, reference: string): Promise<void> {
  const { db } = services;
  const { kind, place, error } = fault;
  const isDiskFull = outageOf(error) === 'disk-full';
  const subject = isDiskFull ? 'disk' : kind;
  const throttle = createThrottle(db, MAIL_RULE);
  if ((await throttle.attempt(subject)) > 0) return;
  try {
    await db.transaction(async (tx) => {
      const values = { kind, place, reference, isDiskFull };
      for (const { email, role } of await listStaff(tx)) {
        if (role === 'owner')
          await queueMail(services, tx, { to: email, template: 'fault', values, orStandard: true });
      }
    });
  } catch (failure) {
    await throttle.forget(subject);
    throw failure;
  }
}

/** Logs the fault and gives its reference. The owners are mailed in the background, once an hour for each kind. */
export function reportFault(services: FaultServices, fault: Fault): string {
  const { log } = services;
  const reference = randomBytes(5).toString('hex');
  log.error({ err: fault.error, reference, place: fault.place }, `${fault.kind} failed`);
  mailOwners(services, fault, reference).catch((err) =>
    log.warn({ err, reference }, 'The owners could not be told of a fault'),
  );
  return reference;
}
