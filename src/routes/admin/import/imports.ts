import { pipeline } from 'node:stream/promises';
import { type Request, type Response, Router } from 'express';
import { noteText, productsTaken } from '../../../domain/import/report.js';
import { FILE_LIMITS, MEGABYTE } from '../../../integrations/catalog-files/catalog-file.js';
import { ENCODINGS } from '../../../integrations/catalog-files/encoding.js';
import { type ReadingChoices, readingChoices } from '../../../integrations/catalog-files/recognise.js';
import { SHEET_FIELDS } from '../../../integrations/catalog-files/spreadsheet/columns.js';
import { dayOf } from '../../../platform/days.js';
import { errorCode } from '../../../platform/error-code.js';
import { paging } from '../../../platform/paging.js';
import { failure } from '../../../platform/result.js';
import {
  countFetches,
  countUnrequested,
  failedFetches,
} from '../../../repositories/import/picture-fetches.js';
import {
  deleteUpload,
  findUpload,
  listRecentUploads,
  readFile,
  type Upload,
} from '../../../repositories/import/uploads.js';
import { exportCatalog } from '../../../services/import/export-catalog.js';
import { requestPictures, retryPictures } from '../../../services/import/fetch-pictures.js';
import {
  acceptUpload,
  checkAgain,
  confirmImport,
  KEEP_UPLOADS_DAYS,
  stopRun,
} from '../../../services/import/uploads.js';
import type { Services } from '../../../services/services.js';
import { requireToken } from '../../../web/auth/forgery.js';
import { currentActor } from '../../../web/auth/staff.js';
import { answerOnce } from '../../../web/forms/answer-once.js';
import { type Form, formOf, REJECTED, withError } from '../../../web/forms/form.js';
import { idParam, pageNumber, parseId } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { acceptCatalogFile, uploadedCatalogFile } from './upload.js';

const HOME = '/admin/imports';
const UPLOADS_SHOWN = 30;
const FAILURES_PER_PAGE = 25;
const REFRESH_SECONDS = 2;

/** Reasons name the command's option for each choice. Here the choices are on the page. */
function withoutOptions(reason: string): string {
  return reason.replace(/ \(--[^)]*\)/g, '');
}

function postedChoices(body: Record<string, unknown>, { columns }: Upload): ReadingChoices | undefined {
  return readingChoices.safeParse({
    encoding: body.encoding || undefined,
    decimal: body.decimal || undefined,
    weightUnit: body.weightUnit || undefined,
    columns: columns?.flatMap((_, index) =>
      body[`column-${index}`] ? [[index, body[`column-${index}`]]] : [],
    ),
  }).data;
}

async function sendCsv(res: Response, name: string, content: AsyncIterable<string | Buffer>): Promise<void> {
  await pipeline(content, res.attachment(name)).catch((error: unknown) => {
    // A cancelled download is no fault.
    if (errorCode(error) !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}

export function importsAdminRouter(services: Services): Router {
  const { db } = services;
  const router = Router();
  const uploadOf = async (req: Request): Promise<Upload> => found(await findUpload(db, idParam(req)));

  async function showHome(req: Request, res: Response, form: Form): Promise<void> {
    const pictures = { ...(await countFetches(db)), unrequested: await countUnrequested(db) };
    const page = paging(pageNumber(req), FAILURES_PER_PAGE, pictures.failed);
    res.render('admin/imports/home', {
      form,
      maxMegabytes: FILE_LIMITS.bytes / MEGABYTE,
      keptDays: KEEP_UPLOADS_DAYS,
      uploads: await listRecentUploads(db, UPLOADS_SHOWN),
      pictures,
      failures: await failedFetches(db, page.pageSize, page.offset),
      paging: page,
    });
  }

  router.get('/imports', (req, res) => showHome(req, res, formOf()));

  router.post('/imports/upload', acceptCatalogFile, requireToken, answerOnce(services), async (req, res) => {
    const file = await uploadedCatalogFile(req);
    if (!file) {
      return showHome(
        req,
        res.status(REJECTED),
        withError(formOf(), 'file', { text: 'Choose a file that is not empty.' }),
      );
    }
    const id = await acceptUpload(db, file);
    notify(res, 'success', `Uploaded “${file.name}”.`);
    res.redirect(303, `${HOME}/${id}`);
  });

  router.get('/imports/export', async (_req, res) => {
    const { csv } = await exportCatalog(services);
    await sendCsv(res, `products-${dayOf(db.clock.now(), services.settings.shop.timeZone)}.csv`, csv);
  });

  router.post('/imports/pictures/fetch', async (_req, res) => {
    await requestPictures(db);
    notify(res, 'success', 'Started to fetch the imported pictures.');
    res.redirect(303, HOME);
  });

  router.post('/imports/pictures/retry', async (_req, res) => {
    await retryPictures(db);
    notify(res, 'success', 'Started to fetch the failed pictures again.');
    res.redirect(303, HOME);
  });

  router.get('/imports/:id', async (req, res) => {
    const upload = await uploadOf(req);
    if (upload.status === 'checking' || upload.status === 'importing') {
      return res.set('Refresh', String(REFRESH_SECONDS)).render('admin/imports/progress', { upload });
    }
    const { report, choices } = upload;
    res.render('admin/imports/report', {
      upload,
      report,
      taken: report ? productsTaken(report) : 0,
      notes: report?.notes.map(noteText),
      withoutOptions,
      form: formOf(choices),
      fields: Object.entries({ ignore: 'Not used', ...SHEET_FIELDS }).map(([value, label]) => ({
        value,
        label,
      })),
      encodings: ENCODINGS.map((name) => ({ value: name, label: name })),
    });
  });

  router.get('/imports/:id/set-aside', async (req, res) => {
    const { id, fileName, report } = await uploadOf(req);
    found(report?.problems[0]);
    await sendCsv(res, `${fileName.replace(/\.\w+$/, '')}-set-aside.csv`, readFile(db, id, 'set-aside'));
  });

  router.post('/imports/:id/check', async (req, res) => {
    const upload = await uploadOf(req);
    const choices = postedChoices(req.body, upload);
    const started = choices
      ? await checkAgain(db, upload.id, choices)
      : failure('invalid-choices', 'Those choices are not valid, so nothing was changed.');
    if (!started.ok) notify(res, 'error', started.message.text);
    res.redirect(303, `${HOME}/${upload.id}`);
  });

  router.post('/imports/:id/confirm', async (req, res) => {
    const { id, fileName, status } = await uploadOf(req);
    const preview = { id, run: parseId(req.body.run) ?? 0 };
    const started = await confirmImport(db, preview, Boolean(req.body.fetchPictures), currentActor(res));
    if (started.ok) notify(res, 'success', `Started to import “${fileName}”.`);
    else if (status === 'ready') notify(res, 'error', started.message.text);
    res.redirect(303, `${HOME}/${id}`);
  });

  router.post('/imports/:id/stop', async (req, res) => {
    const upload = await uploadOf(req);
    if (upload.status === 'checking' || upload.status === 'importing') await stopRun(db, upload);
    res.redirect(303, `${HOME}/${upload.id}`);
  });

  router.post('/imports/:id/discard', async (req, res) => {
    const { id, run, fileName } = await uploadOf(req);
    await stopRun(db, { id, run });
    await deleteUpload(db, id);
    notify(res, 'success', `Discarded the upload “${fileName}”.`);
    res.redirect(303, HOME);
  });

  return router;
}
