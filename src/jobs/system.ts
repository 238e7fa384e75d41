import { deleteExpiredPosts } from '../repositories/system/answered-posts.js';
import { deleteExpiredRateLimits, deleteExpiredSessions } from '../repositories/system/sessions.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

export function systemTasks({ db }: Pick<Services, 'db'>): Task[] {
  return [
    { name: 'prune-sessions', cron: '7 * * * *', run: () => deleteExpiredSessions(db) },
    { name: 'prune-answered-posts', cron: '11 * * * *', run: () => deleteExpiredPosts(db) },
    { name: 'prune-rate-limits', cron: '9 * * * *', run: () => deleteExpiredRateLimits(db) },
  ];
}
