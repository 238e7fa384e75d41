import { constants } from 'node:zlib';
import compression from 'compression';
import type { RequestHandler } from 'express';

/** Every page is compressed afresh, so low levels are used: higher ones take much longer and save little. */
export function compressPages(): RequestHandler {
  return compression({ level: 2, brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } } });
}
