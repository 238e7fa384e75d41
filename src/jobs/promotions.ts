import { z } from 'zod';
import { type CampaignServices, SEND_CAMPAIGN, sendNextBatch } from '../services/promotions.js';
import type { Task } from './task.js';

const batch = z.object({ id: z.number() });

export function promotionTasks(services: CampaignServices): Task[] {
  return [{ name: SEND_CAMPAIGN, run: (payload) => sendNextBatch(services, batch.parse(payload).id) }];
}
