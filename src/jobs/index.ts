import type { Services } from '../services/services.js';
import { cartTasks } from './cart.js';
import { catalogTasks } from './catalog.js';
import { customerTasks } from './customers.js';
import { eventTasks } from './events.js';
import { importTasks } from './import.js';
import { inventoryTasks } from './inventory.js';
import { mailTasks } from './mail.js';
import { orderTasks } from './orders.js';
import { partnerTasks } from './partner.js';
import { pictureTasks } from './pictures.js';
import { promotionTasks } from './promotions.js';
import { reportTasks } from './reports.js';
import { searchTasks } from './search.js';
import { staffTasks } from './staff.js';
import { systemTasks } from './system.js';
import type { Task } from './task.js';

const AREAS = [
  cartTasks,
  catalogTasks,
  customerTasks,
  eventTasks,
  importTasks,
  inventoryTasks,
  mailTasks,
  orderTasks,
  partnerTasks,
  pictureTasks,
  promotionTasks,
  reportTasks,
  searchTasks,
  staffTasks,
  systemTasks,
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
