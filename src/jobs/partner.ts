import { amazonSearch } from '../integrations/partner/amazon.js';
import { amazonAccount } from '../integrations/partner/amazon-account.js';
import { queuePartnerRefresh, REFRESH_PARTNER, refreshPartner } from '../services/partner.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

export function partnerTasks(services: Pick<Services, 'config' | 'db' | 'settings' | 'log'>): Task[] {
  const account = amazonAccount(services.config.environment);
  const searchAmazon = account.state === 'ready' ? amazonSearch(account) : undefined;
  return [
    // A price may be shown for an hour, so one failed refresh goes unnoticed.
    {
      name: 'schedule-partner-refresh',
      cron: '7,27,47 * * * *',
      run: () => queuePartnerRefresh(services.db),
    },
    { name: REFRESH_PARTNER, run: () => refreshPartner(services, searchAmazon) },
  ];
}
