import { deleteOldActivity } from '../repositories/staff/activity.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

export function staffTasks({ db }: Pick<Services, 'db'>): Task[] {
  return [{ name: 'prune-activity', cron: '29 3 * * *', run: () => deleteOldActivity(db) }];
}
