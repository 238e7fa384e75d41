import type { Services } from '../services/index.js';
import { accountTasks } from './accounts.js';
import { campaignTasks } from './campaigns.js';
import { cartTasks } from './carts.js';
import { housekeepingTasks } from './housekeeping.js';
import { importTasks } from './imports.js';
import { mailTasks } from './mail.js';
import { orderTasks } from './orders.js';
import { partnerTasks } from './partner.js';
import { pictureTasks } from './pictures.js';
import { salesTasks } from './sales.js';
import { searchTasks } from './search.js';
import type { Task } from './task.js';

const AREAS = [
  accountTasks,
  campaignTasks,
  cartTasks,
  housekeepingTasks,
  importTasks,
  mailTasks,
  orderTasks,
  partnerTasks,
  pictureTasks,
  salesTasks,
  searchTasks,
];

/** Like a request, each task starts from the current settings. */
export function allTasks(services: Services): Task[] {
  return AREAS.flatMap((tasksOf) => tasksOf(services)).map((task) => ({
    ...task,
    async run(payload, attempt): Promise<void> {
      await services.revisions.refresh();
      await task.run(payload, attempt);
    },
  }));
}
