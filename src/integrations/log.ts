import { unescape as unescapePercents } from 'node:querystring';
import { type DestinationStream, destination, type Logger, pino } from 'pino';
import type { Config, Environment } from '../config.js';
import { errorCode } from '../platform/error-code.js';

export type Log = Logger;

const HIDDEN = '[hidden]';
const MAX_MESSAGE_LENGTH = 1000;
const MAX_UNWRITTEN_BYTES = 1_000_000;
const GATHER_MS = 100;
/** The classes of PostgreSQL error whose messages name only tables, columns and the like. Others quote values. */
const STATES_WITHOUT_VALUES = /^(08|23|25|28|3D|40|42(?!601)|53|55|57|58)/;
const SECRET_NAME = /SECRET|PASSWORD$|TOKEN|KEY/;
/** Hiding a shorter value would blank ordinary words. */
const MIN_SECRET_LENGTH = 6;

function secretsIn(environment: Environment): string[] {
  return Object.entries(environment)
    .flatMap(([name, value = '']) => {
      if (SECRET_NAME.test(name)) return [value];
      const password = URL.canParse(value) ? new URL(value).password : '';
      return [password, unescapePercents(password)];
    })
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH);
}

function ownWords(error: Error): string {
  if ('severity' in error && !STATES_WITHOUT_VALUES.test(errorCode(error))) {
    return `PostgreSQL refused a statement${'routine' in error ? ` in ${error.routine}` : ''}`;
  }
  if ('responseCode' in error) return `The mail server answered ${error.responseCode}`;
  // A parser quotes the text that it could not read.
  return error instanceof SyntaxError ? error.message.replace(/["'].*["']/s, HIDDEN) : error.message;
}

function censor(text: string, secrets: string[]): string {
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
    .slice(0, MAX_MESSAGE_LENGTH)
    .replace(/\b(\w+:\/\/)(?:[^\s/]*@)?([^\s/?#]*)\S*/g, '$1$2')
    .replace(/[^\s<>"'(/]+@[^\s<>"')]+/g, HIDDEN);
}

/** Drivers attach rows, addresses and requests to their errors, so only these fields are kept. */
function describeError(error: unknown, secrets: string[]): object {
  if (!(error instanceof Error)) return { message: censor(String(error), secrets) };
  // A stack begins with the message, which may have lines of its own.
  const frames = (error.stack ?? '').replace(error.message, '').match(/^ +at .*/gm) ?? [];
  return {
    name: error.name,
    message: censor(ownWords(error), secrets),
    code: errorCode(error) || undefined,
    stack: frames.map((frame) => frame.trim()),
    cause: error.cause === undefined ? undefined : describeError(error.cause, secrets),
  };
}

/**
 * Routine lines are gathered for a moment, since a write for each request is a large share of a small page's cost.
 * When the log's disk is full, lines are dropped and the shop goes on.
 */
function standardOutput(): DestinationStream {
  const output = destination({ dest: 1, sync: true, maxLength: MAX_UNWRITTEN_BYTES }).on('error', () => {});
  let gathered = '';
  function flush(): void {
    if (gathered) output.write(gathered);
    gathered = '';
    process.off('exit', flush);
  }
  return {
    write(line): void {
      if (!gathered) {
        setTimeout(flush, GATHER_MS).unref();
        process.on('exit', flush);
      }
      gathered += line;
      if (!line.startsWith('{"level":"info"')) flush();
    },
  };
}

/** One JSON object a line. Log an error as `log.error({ err }, 'what failed')`, never inside the sentence. */
export function createLog(
  { logLevel, environment }: Pick<Config, 'logLevel' | 'environment'>,
  output: DestinationStream = standardOutput(),
): Log {
  const secrets = secretsIn(environment);
  return pino(
    {
      level: logLevel,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: (error: unknown) => describeError(error, secrets) },
    },
    output,
  );
}
