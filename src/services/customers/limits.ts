import type { Database } from '../../db/database.js';
import { createThrottle, type Throttle } from '../system/throttle.js';

export interface AccountLimits {
  /** Wrong passwords for one e-mail address, whether or not it has an account. The right one clears the count. */
  passwords: Throttle;
  /** Messages that forms can send to one address. */
  mail: Throttle;
  /** Wrong passwords from one network, which a whole office may share. */
  networkPasswords: Throttle;
  /** Messages that forms can send for one network. */
  networkMail: Throttle;
}

export function accountLimits(db: Database): AccountLimits {
  return {
    passwords: createThrottle(db, { name: 'customer-passwords', attempts: 10, perSeconds: 900 }),
    mail: createThrottle(db, { name: 'customer-mail', attempts: 5, perSeconds: 3600 }),
    networkPasswords: createThrottle(db, { name: 'customer-network', attempts: 200, perSeconds: 900 }),
    networkMail: createThrottle(db, { name: 'customer-network-mail', attempts: 500, perSeconds: 900 }),
  };
}
