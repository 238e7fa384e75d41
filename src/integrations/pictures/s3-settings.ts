import { z } from 'zod';
import type { Environment } from '../../config.js';
import { OwnerError } from '../../platform/owner-error.js';

export interface S3Settings {
  /** The bucket's address, ending in a slash. */
  bucketUrl: string;
  /** Empty, or ending in a slash. */
  prefix: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
}

const required = z.string({ error: 'must be set to keep pictures in S3' });

const variables = z.object({
  S3_BUCKET: required.regex(/^[\w.-]+$/, "must be the bucket's name, such as shop-pictures"),
  S3_ACCESS_KEY_ID: required,
  S3_SECRET_ACCESS_KEY: required,
  S3_REGION: z
    .string()
    .regex(/^[\w-]+$/, 'must be a region such as eu-west-1')
    .default('us-east-1'),
  S3_ENDPOINT: z
    .url({ protocol: /^https?$/, error: 'must be an address such as https://storage.example' })
    .optional(),
  S3_PREFIX: z
    .string()
    .regex(/^([\w-]+\/)*[\w-]*$/, 'must be a folder such as shop/pictures')
    .default(''),
});

/** Undefined when no bucket or endpoint is named. Half-finished settings are an error, not a reason to use the folder. */
export function readS3Settings(environment: Environment): S3Settings | undefined {
  if (!environment.S3_BUCKET && !environment.S3_ENDPOINT) return undefined;
  const parsed = variables.safeParse(environment);
  if (!parsed.success) {
    throw new OwnerError(
      `${parsed.error.issues.map(({ path, message }) => `${String(path[0])} ${message}`).join('; ')}.`,
    );
  }
  const env = parsed.data;
  const endpoint = env.S3_ENDPOINT ?? `https://s3.${env.S3_REGION}.amazonaws.com`;
  return {
    bucketUrl: `${endpoint.replace(/\/+$/, '')}/${env.S3_BUCKET}/`,
    prefix: env.S3_PREFIX.replace(/([^/])$/, '$1/'),
    region: env.S3_REGION,
    accessKeyId: env.S3_ACCESS_KEY_ID,
    secretAccessKey: env.S3_SECRET_ACCESS_KEY,
  };
}
