import { z } from 'zod';
import type { Environment } from '../../config.js';
import { key, readVariables, requiredVariables, serviceOrigin, type Unready } from '../remote/variables.js';

/** A credential's version tells its region, and whether Cognito (2) or Login with Amazon (3) issued it. */
const TOKEN_URLS = {
  '2.1': 'https://creatorsapi.auth.us-east-1.amazoncognito.com/oauth2/token',
  '2.2': 'https://creatorsapi.auth.eu-south-2.amazoncognito.com/oauth2/token',
  '2.3': 'https://creatorsapi.auth.us-west-2.amazoncognito.com/oauth2/token',
  '3.1': 'https://api.amazon.com/auth/o2/token',
  '3.2': 'https://api.amazon.co.uk/auth/o2/token',
  '3.3': 'https://api.amazon.co.jp/auth/o2/token',
};

const VERSIONS = Object.keys(TOKEN_URLS) as (keyof typeof TOKEN_URLS)[];

const variables = z.object({
  AMAZON_CREDENTIAL_ID: key,
  AMAZON_CREDENTIAL_SECRET: key,
  AMAZON_CREDENTIAL_VERSION: z.enum(VERSIONS, `must be one of ${VERSIONS.join(', ')}`),
  AMAZON_API_URL: serviceOrigin.optional(),
});

export const AMAZON_VARIABLES = requiredVariables(variables);

export interface AmazonAccount {
  state: 'ready';
  id: string;
  secret: string;
  version: string;
  tokenUrl: string;
  apiOrigin: string;
  pictureOrigin: string;
}

export function amazonAccount(environment: Environment): AmazonAccount | Unready {
  const read = readVariables(variables, environment);
  if (read.state !== 'ready') return read;
  const { AMAZON_CREDENTIAL_VERSION: version, AMAZON_API_URL: origin } = read.values;
  const tokenUrl = TOKEN_URLS[version];
  return {
    state: 'ready',
    id: read.values.AMAZON_CREDENTIAL_ID,
    secret: read.values.AMAZON_CREDENTIAL_SECRET,
    version,
    tokenUrl: origin ? `${origin}${new URL(tokenUrl).pathname}` : tokenUrl,
    apiOrigin: origin ?? 'https://creatorsapi.amazon',
    pictureOrigin: origin ?? 'https://m.media-amazon.com',
  };
}
