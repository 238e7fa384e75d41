import { type Logger, pino } from 'pino';
import type { Config } from '../config.js';

export type Log = Logger;

/** Drivers attach rows, addresses and requests to their errors, so only these fields are kept. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, code, cause }: NodeJS.ErrnoException = error;
  return { name, message, code, stack, cause: cause === undefined ? undefined : describeError(cause) };
}

/** One JSON object a line. Log an error as `log.error({ err }, 'what failed')`. */
export function createLog({ logLevel }: Pick<Config, 'logLevel'>): Log {
  return pino({
    level: logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
  });
}
