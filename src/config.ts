import path from 'node:path';
import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { OwnerError } from './platform/owner-error.js';

function address(protocol: RegExp, example: string): z.ZodType<string> {
  return z.string().refine((text) => URL.canParse(text) && protocol.test(new URL(text).protocol), {
    error: `must be an address such as ${example}`,
  });
}

function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
}

function isProxyList(text: string): boolean {
  return text.split(',').every((entry) => {
    const proxy = entry.trim();
    const isSubnet = ipaddr.isValidCIDR(proxy) && !proxy.endsWith('/0');
    return isSubnet || ipaddr.isValid(proxy) || ['loopback', 'linklocal', 'uniquelocal'].includes(proxy);
  });
}

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

const environment = z.object({
  PORT: wholeNumber(0, 65_535).default(3000),
  HOST: z.string().default('127.0.0.1'),
  DATA_DIR: z.string().default('./data'),
  IMAGES_DIR: z.string().default('./product_images'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must be an address such as postgres://user:password@host/database')
    .optional(),
  DATABASE_POOL_SIZE: wholeNumber(2, 200).default(10),
  BASE_URL: address(/^https?:$/, 'https://shop.example').optional(),
  SMTP_URL: address(/^smtps?:$/, 'smtps://user:password@mail.example:465').optional(),
  TRUST_PROXY: z
    .string()
    .refine((text) => /^(true|false|\d+)$/.test(text) || isProxyList(text), {
      error: 'must be the number of proxies, or a list such as loopback,10.0.0.0/8',
    })
    .optional(),
  THEME_DIR: z.string().optional(),
  LOG_LEVEL: z.enum(LOG_LEVELS, { error: `must be one of ${LOG_LEVELS.join(', ')}` }).default('info'),
  PASSWORD_COST: wholeNumber(4, 16).default(12),
});

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Config {
  port: number;
  host: string;
  dataDir: string;
  imagesDir: string;
  /** Unset: the embedded database. */
  databaseUrl: string | undefined;
  poolSize: number;
  /** The shop's public origin, without a trailing slash. */
  baseUrl: string;
  smtpUrl: string | undefined;
  /** In the form of Express's `trust proxy`. */
  trustProxy: boolean | number | string;
  themeDir: string | undefined;
  logLevel: (typeof LOG_LEVELS)[number];
  /** bcrypt's cost factor. */
  passwordCost: number;
  /** Every non-empty variable, for integrations that read their own keys. Never log it. */
  environment: Environment;
}

function parseTrustProxy(text: string | undefined): Config['trustProxy'] {
  if (text === undefined || text === 'false') return false;
  // Trusting every hop would let a visitor choose their own address, so `true` means one proxy.
  if (text === 'true') return 1;
  return /^\d+$/.test(text) ? Number(text) : text;
}

function localUrl(host: string, port: number): string {
  if (host === '0.0.0.0' || host === '::') return `http://localhost:${port}`;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function loadConfig(variables: Environment): Config {
  const given = Object.fromEntries(Object.entries(variables).filter(([, value]) => value?.trim()));
  const parsed = environment.safeParse(given);
  if (!parsed.success) {
    const problems = parsed.error.issues.map((issue) => `${issue.path.join('.')} ${issue.message}`);
    throw new OwnerError(`${problems.join('; ')}.`);
  }
  const env = parsed.data;
  return {
    port: env.PORT,
    host: env.HOST,
    dataDir: path.resolve(env.DATA_DIR),
    imagesDir: path.resolve(env.IMAGES_DIR),
    databaseUrl: env.DATABASE_URL,
    poolSize: env.DATABASE_POOL_SIZE,
    baseUrl: env.BASE_URL ? new URL(env.BASE_URL).origin : localUrl(env.HOST, env.PORT),
    smtpUrl: env.SMTP_URL,
    trustProxy: parseTrustProxy(env.TRUST_PROXY),
    themeDir: env.THEME_DIR && path.resolve(env.THEME_DIR),
    logLevel: env.LOG_LEVEL,
    passwordCost: env.PASSWORD_COST,
    environment: given,
  };
}
