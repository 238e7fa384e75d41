import { type Request, Router } from 'express';
import { type CatalogEdit, HISTORY_KEPT } from '../../../domain/catalog/edit.js';
import { endEdit, findEdit, listEdits, listSkips } from '../../../repositories/catalog/edits.js';
import { listEditRevisions } from '../../../repositories/catalog/revisions.js';
import { undoEdit, whyFinal } from '../../../services/catalog/edits/undo.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import { idParam, parseId, queryText } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { revisionLines, type WordingServices } from './revision-lines.js';

const PAGE_SIZE = 50;
const SKIPPED_SHOWN = 20;
const REFRESH_SECONDS = 2;

export function editsRouter(services: WordingServices & Pick<Services, 'db'>): Router {
  const { db } = services;
  const router = Router();
  const editOf = async (req: Request): Promise<CatalogEdit> => found(await findEdit(db, idParam(req)));

  router.get('/edits', async (req, res) => {
    const q = queryText(req, 'q');
    const edits = await listEdits(db, {
      q,
      beforeId: parseId(queryText(req, 'before')),
      limit: PAGE_SIZE + 1,
    });
    res.render('admin/edits/list', {
      q,
      edits: edits.slice(0, PAGE_SIZE),
      hasOlder: edits.length > PAGE_SIZE,
      kept: HISTORY_KEPT,
    });
  });

  router.get('/edits/:id', async (req, res) => {
    const edit = await editOf(req);
    const isRunning = edit.status === 'running';
    const page = { afterId: parseId(queryText(req, 'after')), limit: PAGE_SIZE + 1 };
    const revisions = isRunning ? [] : await listEditRevisions(db, edit.id, page);
    if (isRunning) res.set('Refresh', String(REFRESH_SECONDS));
    res.render('admin/edits/edit', {
      edit,
      whyFinal: whyFinal(edit),
      skips: await listSkips(db, edit.id, { examples: SKIPPED_SHOWN }),
      revisions: revisions.slice(0, PAGE_SIZE).map((revision) => ({
        ...revision,
        lines: revisionLines(services, revision.differences, edit.formerCurrency),
      })),
      hasMore: revisions.length > PAGE_SIZE,
    });
  });

  router.post('/edits/:id/undo', async (req, res) => {
    const { id, title } = await editOf(req);
    const undo = await undoEdit(db, id, currentActor(res));
    if (!undo.ok) notify(res, 'error', undo.message.text);
    else if (undo.value.isRepeat)
      notify(res, 'error', 'Undo had been pressed already, so nothing more was done.');
    else notify(res, 'info', `Asked to undo edit ${id}: ${title}.`);
    res.redirect(303, `/admin/edits/${undo.ok ? undo.value.id : id}`);
  });

  router.post('/edits/:id/stop', async (req, res) => {
    const { id, title } = await editOf(req);
    if (await db.transaction((tx) => endEdit(tx, id, 'stopped')))
      notify(res, 'success', `Stopped edit ${id}: ${title}.`);
    else notify(res, 'error', 'The edit had ended already.');
    res.redirect(303, `/admin/edits/${id}`);
  });

  return router;
}
