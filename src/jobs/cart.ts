import { cartSettings } from '../domain/cart.js';
import { GUEST_LIST_DAYS } from '../domain/wishlist/wishes.js';
import { deleteCartsOlderThan } from '../repositories/cart.js';
import { deleteGuestListsOlderThan } from '../repositories/wishlist/lists.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

export function cartTasks({ db, settings }: Pick<Services, 'db' | 'settings'>): Task[] {
  return [
    {
      name: 'prune-carts',
      cron: '20 3 * * *',
      async run(): Promise<void> {
        await deleteCartsOlderThan(db, settings.read(cartSettings).keepDays);
        await deleteGuestListsOlderThan(db, GUEST_LIST_DAYS);
      },
    },
  ];
}
