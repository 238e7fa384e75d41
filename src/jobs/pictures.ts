import { COPY_PICTURES, copyPictures } from '../services/content/text-pictures.js';
import { sweepPictures } from '../services/pictures.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

export function pictureTasks(services: Pick<Services, 'db' | 'config' | 'pictures'>): Task[] {
  return [
    { name: 'sweep-pictures', cron: '17 * * * *', run: () => sweepPictures(services) },
    { name: COPY_PICTURES, run: () => copyPictures(services) },
  ];
}
