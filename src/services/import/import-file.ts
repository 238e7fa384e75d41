import type { NewEdit } from '../../domain/catalog/edit.js';
import { changesRow } from '../../domain/catalog/product-change.js';
import type { Actor } from '../../domain/events.js';
import {
  addExample,
  addNote,
  addProblem,
  type Example,
  emptyReport,
  type ImportReport,
} from '../../domain/import/report.js';
import type { Row } from '../../integrations/catalog-files/catalog-file.js';
import { RowProblem } from '../../integrations/catalog-files/cells.js';
import { type FileRecord, readProducts } from '../../integrations/catalog-files/read-products.js';
import type { RecognisedFile } from '../../integrations/catalog-files/recognise.js';
import { SetAsideFile } from '../../integrations/catalog-files/set-aside-file.js';
import { recordEditProgress } from '../../repositories/catalog/edits.js';
import type { Services } from '../services.js';
import type { Outcome } from './batch-writer.js';
import { requestPictures } from './fetch-pictures.js';
import { importRecords } from './import-records.js';
import type { ProductPlan } from './product-plan.js';

export interface ImportOptions {
  dryRun?: boolean;
  fetchPictures?: boolean;
  /** Called when the file has been read, before the first write. It gives the edit to record the changes under. */
  onWrite?(): Promise<number | null>;
  /** Called after each batch with the share of rows done, from 0 to 1. Throwing stops the import there. */
  onProgress?(share: number): void | Promise<void>;
}

export interface ImportResult {
  report: ImportReport;
  setAside: SetAsideFile;
}

/** A record that fails with one of these could only update, and its product is not in the shop. */
const NOT_FOUND = ['sku-unknown', 'sku-ambiguous', 'name-missing'];

function example({ wanted: { fields, variants }, differences }: ProductPlan): Example {
  const prices = variants.flatMap(({ price, salePrice }) => salePrice ?? price ?? []);
  return {
    name: fields.name,
    published: fields.published,
    variants: variants.length,
    lowestPrice: prices.length > 0 ? Math.min(...prices) : null,
    changes: differences,
  };
}

function tally(report: ImportReport, plan: ProductPlan, line: number | undefined): void {
  const { wanted, change } = plan;
  if (!plan.stored) {
    report.created++;
    if (!wanted.fields.published) report.newDrafts++;
    addExample(report.examples.created, () => example(plan));
  } else if (plan.differences.length > 0) {
    report.changed++;
    addExample(report.examples.changed, () => example(plan));
  } else report.unchanged++;
  report.newVariants += change.variants.filter(({ isNew }) => isNew).length;
  report.pictures += plan.pictures.length;
  if (plan.heldAsDraft)
    addNote(
      report,
      'Products with a missing price are drafts. Give every variant a price, then publish them.',
      line,
    );
  const writesFreeVariant = wanted.variants.some(({ price, salePrice }, index) => {
    const variant = change.variants[index];
    return (salePrice ?? price) === 0 && variant && changesRow(variant);
  });
  if (wanted.fields.published && writesFreeVariant)
    addNote(report, 'Products with a price of zero are published as free.', line);
}

export function importEdit(fileName: string, actor: Actor): NewEdit {
  return { kind: 'import', title: `“${fileName}” imported`, actor };
}

/** Throws an `OwnerError`, before anything is written, for a file that cannot be read as a whole. */
export async function importFile(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  { table, createFormat, decimal }: RecognisedFile,
  { dryRun = false, fetchPictures = false, onWrite, onProgress }: ImportOptions = {},
): Promise<ImportResult> {
  const { shop, locale: words } = settings;
  const format = createFormat();
  const report = emptyReport(format.name);
  const setAsideFile = new SetAsideFile(table);
  let takenRows = 0;
  let editId: number | null | undefined;

  function setAside(rows: Row[], { row: faulty, column, message: reason }: RowProblem): void {
    const header = column === undefined ? undefined : table.header[column];
    addProblem(report, { line: faulty.line, column: header, reason, rows: rows.length });
    for (const row of rows) {
      const own = `Line ${faulty.line}${header ? `, ${header}` : ''}: ${reason}`;
      setAsideFile.add(
        row,
        row === faulty ? own : `Held back with line ${faulty.line}, of the same product.`,
      );
    }
  }

  async function onBatch(outcomes: Outcome<FileRecord>[]): Promise<void> {
    const plans = new Set<ProductPlan>();
    for (const { record, plan } of outcomes) {
      const { rows, unlessStored } = record;
      if (plan.ok) {
        takenRows += rows.length;
        if (!plans.has(plan.value)) tally(report, plan.value, rows[0]?.line);
        plans.add(plan.value);
        for (const loss of record.losses ?? [])
          addNote(report, `Left out of descriptions: ${loss}.`, rows[0]?.line);
      } else if (rows[0]) {
        setAside(
          rows,
          (NOT_FOUND.includes(plan.code) && unlessStored) ||
            new RowProblem(rows[0], format.identityColumn, plan.message.text),
        );
      }
    }
    if (fetchPictures && !dryRun)
      await requestPictures(
        db,
        [...plans].map(({ change }) => change.id),
      );
    const handled = takenRows + report.setAsideRows;
    if (editId) await recordEditProgress(db, editId, handled, report.rows);
    await onProgress?.(handled / report.rows);
  }

  const file = await readProducts(table, format, {
    currency: shop.currency,
    digits: shop.digits,
    decimal,
    setAside,
    note: (message, line) => addNote(report, message, line),
  });
  report.rows = file.rowCount;
  report.unusedColumns = file.unusedColumns;
  if (!dryRun) editId = await onWrite?.();
  report.newCategories = (
    await importRecords(db, file, { shop, words, dryRun, editId, onBatch })
  ).categories.length;
  report.problems.sort((a, b) => a.line - b.line);
  if (!setAsideFile.isComplete)
    addNote(report, 'So many rows were set aside that their file holds only the first of them.');
  return { report, setAside: setAsideFile };
}
