import { type PictureServices, sweepPictures } from '../services/pictures.js';
import type { Task } from './task.js';

export function pictureTasks(services: PictureServices): Task[] {
  return [{ name: 'sweep-pictures', cron: '17 * * * *', run: () => sweepPictures(services) }];
}
