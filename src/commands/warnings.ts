import type { Config } from '../config.js';

/** Settings that are each valid, but cannot work together. */
export function settingsWarnings({ baseUrl, trustProxy, environment }: Config): string[] {
  const warnings: string[] = [];
  if (baseUrl.startsWith('https:') && !trustProxy) {
    warnings.push(
      'BASE_URL is https, so a proxy is in front, but TRUST_PROXY is not set. Cookies will not be marked Secure, ' +
        'and all visitors will share one rate limit. For one proxy, set TRUST_PROXY=1.',
    );
  }
  if (trustProxy && !environment.BASE_URL) {
    warnings.push(
      `TRUST_PROXY is set but BASE_URL is not. Links in mail and returns from payment will lead to ${baseUrl}, ` +
        'and not to the proxy. Set BASE_URL to the public address.',
    );
  }
  return warnings;
}
