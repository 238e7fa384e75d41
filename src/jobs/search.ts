import type { Services } from '../services/index.js';
import type { Task } from './task.js';

export function searchTasks(_services: Services): Task[] {
  return [];
}
