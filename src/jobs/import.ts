import { z } from 'zod';
import { vacuumListings } from '../repositories/import/statistics.js';
import { deleteOldUploads } from '../repositories/import/uploads.js';
import { FETCH_PICTURES, runFetchJob } from '../services/import/fetch-pictures.js';
import { KEEP_UPLOADS_DAYS, RUN_IMPORT, runUpload } from '../services/import/uploads.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const run = z.object({ id: z.number(), run: z.number() });

export function importTasks(services: Pick<Services, 'db' | 'settings' | 'config' | 'pictures'>): Task[] {
  return [
    { name: RUN_IMPORT, run: (payload, { isLast }) => runUpload(services, run.parse(payload), isLast) },
    { name: FETCH_PICTURES, run: () => runFetchJob(services) },
    { name: 'vacuum-listings', run: () => vacuumListings(services.db) },
    {
      name: 'prune-imports',
      cron: '41 3 * * *',
      run: () => deleteOldUploads(services.db, KEEP_UPLOADS_DAYS),
    },
  ];
}
