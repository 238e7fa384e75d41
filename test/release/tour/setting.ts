import { AmazonStandIn } from '../../stand-ins/amazon.js';
import { PAYMENT_STAND_INS } from '../../stand-ins/payment-providers.js';
import { startMailServer } from '../../support/mail.js';
import { readBackup } from '../backup.js';
import { bringUpToDate } from '../clock.js';
import type { Connection } from '../connection.js';

/** The outside services of the tour, on loopback, and the variables that lead a shop to them. */
export async function startOutsideServices() {
  const smtp = await startMailServer();
  const amazon = await new AmazonStandIn().listen();
  amazon.stock(2);
  const gateways = await Promise.all(
    Object.values(PAYMENT_STAND_INS).map((StandIn) => new StandIn().listen()),
  );
  const standIns = [amazon, ...gateways];
  return {
    smtp,
    variables: {
      ...Object.fromEntries(standIns.flatMap(({ environment }) => Object.entries(environment))),
      MASTERCARD_CURRENCIES: 'HUF',
      SMTP_URL: smtp.url,
    },
    stop: () => Promise.all([smtp.stop(), ...standIns.map((standIn) => standIn.close())]),
  };
}

/** Makes the restored shop current, except for dates that pages show, which are put where `mask` leaves them. */
export async function setDates(db: Connection) {
  await bringUpToDate(db, readBackup().manifest.createdAt);
  await db.rows(`
    UPDATE orders SET placed_at = '2001-02-03 04:05Z';
    UPDATE orders SET shipped_at = '2001-02-05 06:07Z' WHERE shipped_at IS NOT NULL;
    UPDATE orders SET expires_at = '2999-03-04 05:06Z' WHERE email = 'transfer@example.com';
    UPDATE refunds SET requested_at = '2001-02-06 07:08Z';
    UPDATE refunds SET settled_at = '2001-02-07 08:09Z' WHERE settled_at IS NOT NULL;
    UPDATE reviews SET created_at = '2001-02-08 09:10Z'`);
}
