import { errorCode } from './error-code.js';

/** Trouble that is no fault in the program, and after which the same request can succeed. */
export type Outage = 'unavailable' | 'disk-full';

export const SILENT_DATABASE = 'EDATABASESILENT';

const DISK_FULL = ['ENOSPC', 'EDQUOT', '53100'];
const CUT_OFF = [SILENT_DATABASE, 'ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EHOSTUNREACH'];
/** PostgreSQL is out of reach or of resources, is stopping, starting or a standby, or has timed the work out. */
const UNAVAILABLE_STATES = /^(08(?!P01)...|53...|57...|25006|25P03)$/;
/** The driver gives these no code. */
const DRIVER_MESSAGES =
  /^(Connection terminated|timeout exceeded when|Query read timeout|Client (has encountered|was closed))/;

export function outageOf(error: unknown): Outage | undefined {
  if (!(error instanceof Error)) return undefined;
  const code = errorCode(error);
  if (DISK_FULL.includes(code)) return 'disk-full';
  const couldNotConnect = 'syscall' in error && ['connect', 'getaddrinfo'].includes(String(error.syscall));
  const isUnavailable =
    couldNotConnect ||
    CUT_OFF.includes(code) ||
    UNAVAILABLE_STATES.test(code) ||
    DRIVER_MESSAGES.test(error.message);
  return isUnavailable ? 'unavailable' : outageOf(error.cause);
}
