import type { Response } from 'express';
import type { Db } from '../../../db/database.js';
import { countedProducts } from '../../../domain/catalog/edit.js';
import { findEdit, listSkips } from '../../../repositories/catalog/edits.js';
import { found } from '../../../web/rendering/http-error.js';
import { type Notice, notify } from '../../../web/rendering/notices.js';

/** For a notice. The edit's page says what undoing would do, and has the button. */
export function undoLink(editId: number): Notice['link'] {
  return { href: `/admin/edits/${editId}`, label: 'Undo…' };
}

/** Answers the post that began an edit. `done` is what happened to the products: "3 products …". */
export async function announceEdit(
  db: Db,
  res: Response,
  id: number,
  { done, back }: { done: string; back: string },
): Promise<void> {
  const { status, changed, deleted, total } = found(await findEdit(db, id));
  if (status === 'running') {
    notify(res, 'info', `Began work on ${countedProducts(total)}, which will be ${done}.`);
    return res.redirect(303, `/admin/edits/${id}`);
  }
  const skips = await listSkips(db, id);
  if (changed > 0)
    notify(res, 'success', `${countedProducts(changed)} ${done}.`, deleted > 0 ? undefined : undoLink(id));
  else if (skips.length === 0) notify(res, 'info', 'No product needed that change.');
  for (const { count, reason } of skips.slice(0, 3))
    notify(res, 'error', `${countedProducts(count)} left unchanged: ${reason}.`);
  res.redirect(303, back);
}
