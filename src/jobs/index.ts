import type { Services } from '../services/services.js';
import { cartTasks } from './cart.js';
import { accountTasks } from './customers.js';
import { importTasks } from './import.js';
import { mailTasks } from './mail.js';
import { orderTasks } from './orders.js';
import { partnerTasks } from './partner.js';
import { pictureTasks } from './pictures.js';
import { campaignTasks } from './promotions.js';
import { salesTasks } from './reports.js';
import { searchTasks } from './search.js';
import { housekeepingTasks } from './system.js';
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
