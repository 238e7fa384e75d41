import { z } from 'zod';
import { FOLLOWERS } from '../domain/events.js';
import { followEvents, sweepEvents } from '../services/events.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const lane = z.object({ follower: z.enum(FOLLOWERS), subjectType: z.string(), subjectId: z.int() });

export function eventTasks(services: Services): Task[] {
  return [
    // Queued by the SQL function `record_event`.
    { name: 'follow-events', run: (payload) => followEvents(services, lane.parse(payload)) },
    { name: 'sweep-events', cron: '* * * * *', run: () => sweepEvents(services) },
  ];
}
