import type { Services } from '../services/index.js';
import type { Task } from './task.js';

export function orderTasks(_services: Services): Task[] {
  return [];
}
