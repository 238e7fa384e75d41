import { FETCH_TASK, runFetchJob } from '../services/import/fetch-pictures.js';
import type { Services } from '../services/index.js';
import type { Task } from './task.js';

export function importTasks(services: Services): Task[] {
  return [{ name: FETCH_TASK, run: () => runFetchJob(services) }];
}
