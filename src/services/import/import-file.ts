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
import type { Outcome } from '../catalog/batch-writer.js';
import type { ProductPlan } from '../catalog/product-plan.js';
import { writeCatalog } from '../catalog/write-catalog.js';
import type { Services } from '../services.js';
import { requestPictures } from './fetch-pictures.js';

export interface ImportOptions {
  dryRun?: boolean;
  fetchPictures?: boolean;
  /** Called after each batch with the share of rows done, from 0 to 1. Throwing stops the import there. */
  onProgress?(share: number): void | Promise<void>;
}

export interface ImportResult {
  report: ImportReport;
  setAside: SetAsideFile;
}

function example({ fields, variants, changes }: ProductPlan): Example {
  const prices = variants.flatMap(({ price, salePrice }) => salePrice ?? price ?? []);
  return {
    name: fields.name,
    published: fields.published,
    variants: variants.length,
    lowestPrice: prices.length > 0 ? Math.min(...prices) : null,
    changes,
  };
}

function tally(report: ImportReport, plan: ProductPlan, line: number | undefined): void {
  if (!plan.stored) {
    report.created++;
    if (!plan.fields.published) report.newDrafts++;
    addExample(report.examples.created, () => example(plan));
  } else if (plan.changes.length > 0) {
    report.changed++;
    addExample(report.examples.changed, () => example(plan));
  } else report.unchanged++;
  report.newVariants += plan.variants.filter(({ stored }) => !stored).length;
  report.pictures += plan.pictures.length;
  if (plan.heldAsDraft)
    addNote(
      report,
      'Products with a missing price are drafts. Give every variant a price, then publish them.',
      line,
    );
  if (
    plan.fields.published &&
    plan.variants.some(({ changed, price, salePrice }) => changed && (salePrice ?? price) === 0)
  ) {
    addNote(report, 'Products with a price of zero are published as free.', line);
  }
}

/** Throws an `OwnerError`, before anything is written, for a file that cannot be read as a whole. */
export async function importFile(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  { table, createFormat, decimal }: RecognisedFile,
  { dryRun = false, fetchPictures = false, onProgress }: ImportOptions = {},
): Promise<ImportResult> {
  const { shop, locale: words } = settings;
  const format = createFormat();
  const report = emptyReport(format.name);
  const setAsideFile = new SetAsideFile(table);
  let takenRows = 0;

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
    for (const outcome of outcomes) {
      const { rows, unlessStored } = outcome.record;
      if ('plan' in outcome) {
        takenRows += rows.length;
        if (!plans.has(outcome.plan)) tally(report, outcome.plan, rows[0]?.line);
        plans.add(outcome.plan);
      } else if (rows[0]) {
        setAside(
          rows,
          (outcome.notFound && unlessStored) ||
            new RowProblem(rows[0], format.identityColumn, outcome.refusal),
        );
      }
    }
    if (fetchPictures && !dryRun)
      await requestPictures(
        db,
        [...plans].map(({ id }) => id),
      );
    await onProgress?.((takenRows + report.setAsideRows) / report.rows);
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
  report.newCategories = (await writeCatalog(db, file, { shop, words, dryRun, onBatch })).categories.length;
  report.problems.sort((a, b) => a.line - b.line);
  if (!setAsideFile.isComplete)
    addNote(report, 'So many rows were set aside that their file holds only the first of them.');
  return { report, setAside: setAsideFile };
}
