import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { ImportReport } from '../../domain/import/report.js';
import type { ReadingChoices } from '../../integrations/catalog-files/recognise.js';
import { DAY, fromNow } from '../../platform/clock.js';

export type UploadStatus = 'checking' | 'ready' | 'importing' | 'done' | 'failed';
export type StoredFile = 'upload' | 'set-aside';

export interface UploadColumn {
  header: string;
  samples: string[];
  field: string;
}

export interface Upload {
  id: number;
  fileName: string;
  fileSize: number;
  status: UploadStatus;
  run: number;
  choices: ReadingChoices;
  fetchPictures: boolean;
  percent: number;
  columns: UploadColumn[] | null;
  report: ImportReport | null;
  failure: string | null;
  /** The edit of its latest import. */
  editId: number | null;
  createdAt: Date;
}

/** One piece of work on an upload. It is over once the upload's `run` has moved on. */
export type Run = Pick<Upload, 'id' | 'run'>;

const CHUNK_BYTES = 1024 * 1024;

export function insertUpload(tx: Db, fileName: string, fileSize: number): Promise<Run> {
  return tx.one<Run>(
    sql`INSERT INTO imports (file_name, file_size) VALUES (${fileName}, ${fileSize}) RETURNING id, run`,
  );
}

export function findUpload(db: Db, id: number): Promise<Upload | undefined> {
  return db.maybe<Upload>(sql`SELECT * FROM imports WHERE id = ${id}`);
}

export function listRecentUploads(
  db: Db,
  limit: number,
): Promise<Pick<Upload, 'id' | 'fileName' | 'status' | 'createdAt'>[]> {
  return db.rows(sql`SELECT id, file_name, status, created_at FROM imports ORDER BY id DESC LIMIT ${limit}`);
}

export function startCheck(tx: Db, id: number, choices: ReadingChoices): Promise<Run | undefined> {
  return tx.maybe<Run>(sql`
    UPDATE imports
    SET status = 'checking', choices = ${JSON.stringify(choices)}, run = run + 1, percent = 0, updated_at = ${tx.clock.now()}
    WHERE id = ${id} AND status IN ('checking', 'ready', 'failed')
    RETURNING id, run`);
}

/** Only the preview that the owner saw can be confirmed, and only once. */
export function startImport(
  tx: Db,
  { id, run }: Run,
  fetchPictures: boolean,
): Promise<(Run & Pick<Upload, 'fileName'>) | undefined> {
  return tx.maybe(sql`
    UPDATE imports
    SET status = 'importing', fetch_pictures = ${fetchPictures}, run = run + 1, percent = 0, updated_at = ${tx.clock.now()}
    WHERE id = ${id} AND run = ${run} AND status = 'ready'
    RETURNING id, run, file_name`);
}

export async function linkEdit(tx: Db, id: number, editId: number): Promise<void> {
  await tx.run(sql`UPDATE imports SET edit_id = ${editId} WHERE id = ${id}`);
}

/** False when the run is over. */
export async function recordProgress(db: Db, { id, run }: Run, percent: number): Promise<boolean> {
  return (
    (await db.run(
      sql`UPDATE imports SET percent = ${percent}, updated_at = ${db.clock.now()} WHERE id = ${id} AND run = ${run}`,
    )) > 0
  );
}

export async function recordColumns(db: Db, { id, run }: Run, columns: UploadColumn[] | null): Promise<void> {
  await db.run(
    sql`UPDATE imports SET columns = ${columns && JSON.stringify(columns)} WHERE id = ${id} AND run = ${run}`,
  );
}

/** False when the run was over already. */
export async function endRun(
  db: Db,
  { id, run }: Run,
  end: Pick<Upload, 'status' | 'report' | 'failure'>,
): Promise<boolean> {
  const ended = await db.run(sql`
    UPDATE imports
    SET status = ${end.status}, report = ${end.report && JSON.stringify(end.report)}, failure = ${end.failure},
        run = run + 1, updated_at = ${db.clock.now()}
    WHERE id = ${id} AND run = ${run}`);
  return ended > 0;
}

export async function deleteUpload(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM imports WHERE id = ${id}`);
}

export async function deleteOldUploads(db: Db, days: number): Promise<void> {
  await db.run(sql`DELETE FROM imports WHERE updated_at < ${fromNow(db.clock, -days * DAY)}`);
}

export async function deleteFile(db: Db, id: number, file: StoredFile): Promise<void> {
  await db.run(sql`DELETE FROM import_chunks WHERE import_id = ${id} AND file = ${file}`);
}

export async function writeFile(
  tx: Db,
  id: number,
  file: StoredFile,
  content: Iterable<Buffer> | AsyncIterable<Buffer>,
): Promise<void> {
  await deleteFile(tx, id, file);
  let position = 0;
  for await (const bytes of content) {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      await tx.run(sql`
        INSERT INTO import_chunks (import_id, file, position, bytes)
        VALUES (${id}, ${file}, ${position++}, ${bytes.subarray(start, start + CHUNK_BYTES)})`);
    }
  }
}

export async function* readFile(db: Db, id: number, file: StoredFile): AsyncGenerator<Buffer> {
  for (let position = 0; ; position++) {
    const chunk = await db.maybe<{ bytes: Buffer }>(sql`
      SELECT bytes FROM import_chunks WHERE import_id = ${id} AND file = ${file} AND position = ${position}`);
    if (!chunk) return;
    yield chunk.bytes;
  }
}
