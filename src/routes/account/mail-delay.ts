import type { Response } from 'express';
import { mailOutlook } from '../../services/mail/trouble.js';
import type { Services } from '../../services/services.js';
import { notify } from '../../web/rendering/notices.js';

/** Follows a notice that promises mail. It goes by all of the shop's mail, and not by the shopper's address. */
export async function notifyOfMailDelay(
  services: Pick<Services, 'config' | 'db' | 'settings'>,
  res: Response,
): Promise<void> {
  if ((await mailOutlook(services)) !== 'delayed') return;
  notify(
    res,
    'info',
    services.settings.locale.t('Our e-mail is delayed at the moment, so it may take a while.'),
  );
}
