import type { Response } from 'express';
import { cleanHtml, lossesIn } from '../../integrations/rich-text.js';
import { notify } from '../rendering/notices.js';

/** After a save, says what of the typed text the shop did not keep. */
export function tellLeftOut(res: Response, typed: string, kept = cleanHtml(typed)): void {
  const losses = lossesIn(typed, kept);
  if (losses.length > 0) notify(res, 'info', `Left out of the text: ${losses.join('; ')}.`);
}
