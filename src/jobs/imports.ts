import { z } from 'zod';
import { deleteOldUploads } from '../repositories/import/uploads.js';
import { FETCH_TASK, runFetchJob } from '../services/import/fetch-pictures.js';
import { IMPORT_TASK, KEEP_UPLOADS_DAYS, runUpload } from '../services/import/uploads.js';
import type { Services } from '../services/index.js';
import type { Task } from './task.js';

const run = z.object({ id: z.number(), run: z.number() });

export function importTasks(services: Pick<Services, 'db' | 'settings' | 'config' | 'pictures'>): Task[] {
  return [
    { name: IMPORT_TASK, run: (payload, { isLast }) => runUpload(services, run.parse(payload), isLast) },
    { name: FETCH_TASK, run: () => runFetchJob(services) },
    {
      name: 'delete_old_imports',
      cron: '41 3 * * *',
      run: () => deleteOldUploads(services.db, KEEP_UPLOADS_DAYS),
    },
  ];
}
