import type { Database, Db } from '../../db/database.js';
import { type Actor, THE_SHOP } from '../../domain/events.js';
import type { CatalogFile } from '../../integrations/catalog-files/catalog-file.js';
import {
  type ReadingChoices,
  type RecognisedFile,
  recogniseFile,
} from '../../integrations/catalog-files/recognise.js';
import { OwnerError } from '../../platform/owner-error.js';
import { failure, type Result, success } from '../../platform/result.js';
import { endEdit, insertEdit } from '../../repositories/catalog/edits.js';
import {
  deleteFile,
  endRun,
  findUpload,
  insertUpload,
  linkEdit,
  type Run,
  readFile,
  recordColumns,
  recordProgress,
  startCheck,
  startImport,
  type Upload,
  type UploadColumn,
  writeFile,
} from '../../repositories/import/uploads.js';
import { queueJob } from '../../repositories/system/jobs.js';
import type { Services } from '../services.js';
import { importEdit, importFile } from './import-file.js';

type UploadServices = Pick<Services, 'db' | 'settings'>;

export const RUN_IMPORT = 'run-import';
export const KEEP_UPLOADS_DAYS = 14;

const SAMPLES = 3;
const SAMPLE_LENGTH = 60;

async function queueRun(tx: Db, { id, run }: Run): Promise<void> {
  await queueJob(tx, RUN_IMPORT, { id, run }, { queueName: RUN_IMPORT, maxAttempts: 3 });
}

/** Keeps the file where every process can read it, and starts its preview. */
export function acceptUpload(db: Database, file: CatalogFile): Promise<number> {
  return db.transaction(async (tx) => {
    const run = await insertUpload(tx, file.name, file.size);
    await writeFile(tx, run.id, 'upload', file.read());
    await queueRun(tx, run);
    return run.id;
  });
}

export function checkAgain(
  db: Database,
  id: number,
  choices: ReadingChoices,
): Promise<Result<void, 'import-begun'>> {
  return db.transaction(async (tx) => {
    const run = await startCheck(tx, id, choices);
    if (!run) return failure('import-begun', 'This file’s import has already begun.');
    await queueRun(tx, run);
    return success();
  });
}

export function confirmImport(
  db: Database,
  preview: Run,
  fetchPictures: boolean,
  actor: Actor = THE_SHOP,
): Promise<Result<void, 'preview-changed'>> {
  return db.transaction(async (tx) => {
    const run = await startImport(tx, preview, fetchPictures);
    if (!run)
      return failure('preview-changed', 'The preview has changed. Look at it again before you import.');
    await linkEdit(tx, run.id, await insertEdit(tx, importEdit(run.fileName, actor)));
    await queueRun(tx, run);
    return success();
  });
}

function describeColumns({ table, fields }: RecognisedFile): UploadColumn[] | null {
  const shorten = (text: string): string =>
    [...text.slice(0, 2 * SAMPLE_LENGTH)].slice(0, SAMPLE_LENGTH).join('');
  const described = fields?.map((field, column) => ({
    header: shorten(table.header[column] || `Column ${column + 1}`),
    samples: [...new Set(table.sample.flatMap(({ cells }) => cells[column] || []))]
      .slice(0, SAMPLES)
      .map(shorten),
    field: field ?? 'ignore',
  }));
  return described ?? null;
}

async function work(services: UploadServices, upload: Upload): Promise<void> {
  const { db, settings } = services;
  const { id, fileName: name, fileSize: size, choices, fetchPictures } = upload;
  const dryRun = upload.status === 'checking';
  const file = await recogniseFile(
    { name, size, read: () => readFile(db, id, 'upload') },
    choices,
    settings.shop.locale,
  );
  await recordColumns(db, upload, describeColumns(file));
  const { report, setAside } = await importFile(services, file, {
    dryRun,
    fetchPictures,
    onWrite: async () => upload.editId,
    async onProgress(share): Promise<void> {
      if (!(await recordProgress(db, upload, Math.floor(share * 100))))
        throw new OwnerError('It was stopped.');
    },
  });
  await db.transaction(async (tx) => {
    if (!(await endRun(tx, upload, { status: dryRun ? 'ready' : 'done', report, failure: null }))) return;
    await writeFile(tx, id, 'set-aside', [setAside.toBuffer()]);
    if (dryRun) return;
    await deleteFile(tx, id, 'upload');
    if (upload.editId) await endEdit(tx, upload.editId, 'done');
  });
}

function abandonRun(db: Database, run: Run, status: 'stopped' | 'failed', reason: string): Promise<void> {
  return db.transaction(async (tx) => {
    if (!(await endRun(tx, run, { status: 'failed', report: null, failure: reason }))) return;
    const editId = (await findUpload(tx, run.id))?.editId;
    if (editId) await endEdit(tx, editId, status);
  });
}

export async function stopRun(db: Database, run: Run): Promise<void> {
  const reason =
    'You stopped this. Any products imported until then are complete, and stay. Check the file again to go on.';
  await abandonRun(db, run, 'stopped', reason);
}

/** Makes the preview or does the import. Run again after a crash, it passes over what was done. */
export async function runUpload(services: UploadServices, run: Run, isLastAttempt: boolean): Promise<void> {
  const upload = await findUpload(services.db, run.id);
  if (upload?.run !== run.run) return;
  try {
    await work(services, upload);
  } catch (error) {
    const isOwners = error instanceof OwnerError;
    if (isOwners || isLastAttempt) {
      const reason = isOwners
        ? error.message
        : 'A fault stopped the import; the log has the details. Products imported until then are complete. Check the file again to go on.';
      await abandonRun(services.db, run, 'failed', reason);
    }
    if (!isOwners) throw error;
  }
}
