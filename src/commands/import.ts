import { type Command, Option } from 'commander';
import { WEIGHT_UNITS } from '../domain/import/numbers.js';
import { type ImportReport, noteText, productsTaken } from '../domain/import/report.js';
import { fileOnDisk } from '../integrations/catalog-files/catalog-file.js';
import {
  type ReadingChoices,
  type RecognisedFile,
  recogniseFile,
} from '../integrations/catalog-files/recognise.js';
import { writeWholeFile } from '../integrations/whole-file.js';
import { errorCode } from '../platform/error-code.js';
import { OwnerError } from '../platform/owner-error.js';
import { withOutcome } from '../platform/trouble.js';
import { endEdit, insertEdit } from '../repositories/catalog/edits.js';
import { countFetches, failedFetches } from '../repositories/import/picture-fetches.js';
import { fetchSomePictures } from '../services/import/fetch-pictures.js';
import { importEdit, importFile } from '../services/import/import-file.js';
import type { Services } from '../services/services.js';
import { withShop } from './open-shop.js';

interface Flags extends Omit<ReadingChoices, 'columns'> {
  dryRun?: boolean;
  fetchImages?: boolean;
  setAside?: string;
  column?: string[];
}

const EXIT = { allTaken: 0, nothingTaken: 1, someSetAside: 2 };
const FAILURES_SHOWN = 20;

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** Text from a file must not be able to steer the terminal. */
function print(lines: string[]): void {
  for (const line of lines) console.log(line.replace(/\p{Cc}/gu, ' '));
}

/** Rewrites one line on a terminal. In a log, it adds a line for each tenth. */
function progress(label: string): (share: number) => void {
  let shown = 0;
  return (share) => {
    const percent = Math.floor(share * 100);
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${percent < 100 ? `${label} ${percent}%` : ''}`);
    else if (percent >= shown + 10 && (percent < 100 || shown > 0)) {
      shown = percent;
      console.log(`${label} ${percent}%`);
    }
  };
}

function columnChoices(flags: string[] = []): ReadingChoices['columns'] {
  return flags.map((flag) => {
    const [, header, field] = /^(.+)=([^=]+)$/.exec(flag) ?? [];
    if (!header || !field) throw new OwnerError(`Write --column as "HEADER=field", not "${flag}".`);
    return [header, field.trim()];
  });
}

function reportLines(
  report: ImportReport,
  { table, fields }: RecognisedFile,
  { dryRun, setAside }: Flags,
): string[] {
  const verb = (done: string, planned: string): string => (dryRun ? planned : done);
  const lines = [`Read ${counted(report.rows, 'row')} in ${report.format} format.`];
  if (fields)
    lines.push(
      `Columns: ${fields.flatMap((field, column) => (field ? `${table.header[column]}=${field}` : [])).join(', ')}`,
    );
  lines.push(
    `${verb('Created', 'Would create')} ${counted(report.created, 'product')} (${counted(report.newDrafts, 'draft')}), ${counted(report.newVariants, 'variant')} and ${counted(report.newCategories, 'category', 'categories')}.`,
    `${verb('Changed', 'Would change')} ${counted(report.changed, 'product')}; ${report.unchanged.toLocaleString('en')} unchanged.`,
  );
  if (dryRun)
    lines.push(...report.examples.changed.map(({ name, changes }) => `  ${name}: ${changes.join(', ')}`));
  if (report.setAsideRows > 0) {
    lines.push(`${verb('Set aside', 'Would set aside')} ${counted(report.setAsideRows, 'row')}:`);
    for (const { line, column, reason, rows } of report.problems) {
      const others = rows > 1 ? ` (With the product’s ${counted(rows - 1, 'other row')}.)` : '';
      lines.push(`  Line ${line}${column ? `, column “${column}”` : ''}: ${reason}${others}`);
    }
    if (report.problemCount > report.problems.length)
      lines.push(`  And ${counted(report.problemCount - report.problems.length, 'more problem')}.`);
    lines.push(
      setAside
        ? `They are in ${setAside}, to correct and import.`
        : 'Add --set-aside FILE to get these rows in a file of their own.',
    );
  }
  lines.push(...report.notes.map((note) => `Note: ${noteText(note)}`));
  if (report.unusedColumns.length > 0) lines.push(`Columns not used: ${report.unusedColumns.join(', ')}`);
  return lines;
}

async function fetchPictures(services: Services, stop: AbortSignal): Promise<void> {
  const before = await countFetches(services.db);
  const show = progress('Fetching pictures');
  let now = before;
  while ((await fetchSomePictures(services)) > 0) {
    stop.throwIfAborted();
    now = await countFetches(services.db);
    show(1 - now.waiting / Math.max(before.waiting, now.waiting, 1));
  }
  show(1);
  const failures = await failedFetches(services.db, FAILURES_SHOWN);
  print([
    `Fetched ${counted(now.fetched - before.fetched, 'picture')}; ${now.failed.toLocaleString('en')} failed.`,
    ...failures.map(({ url, failure }) => `  ${url}: ${failure}`),
    ...(now.failed > 0 ? ['Run this again to retry them, or see Import and export in the admin.'] : []),
  ]);
}

/** A batch that was under way may have been stored too, in whole or in part. */
function partlyImported(share: number): string {
  const done =
    share > 0
      ? `at least ${Math.floor(share * 100)}% of the rows are done`
      : 'some of the first rows may be done';
  return `The import did not finish: ${done}, and no product is half written. Run it again to complete it.`;
}

async function runImport(location: string, flags: Flags): Promise<void> {
  const file = await fileOnDisk(location);
  const choices = { ...flags, columns: columnChoices(flags.column) };
  const { dryRun, fetchImages, setAside: setAsidePath } = flags;
  let outcome = 'Nothing was imported.';
  await withShop(async (services, stop) => {
    const recognised = await recogniseFile(file, choices, services.settings.shop.locale);
    const show = progress(dryRun ? 'Checking' : 'Importing');
    let editId: number | undefined;
    const end = (status: 'done' | 'stopped'): Promise<unknown> =>
      services.db.transaction(async (tx) => editId && endEdit(tx, editId, status));
    const { report, setAside } = await importFile(services, recognised, {
      dryRun,
      fetchPictures: fetchImages,
      async onWrite(): Promise<number> {
        outcome = partlyImported(0);
        editId = await insertEdit(
          services.db,
          importEdit(file.name, { kind: 'staff', name: 'Command line' }),
        );
        return editId;
      },
      onProgress(share): void {
        if (!dryRun) outcome = partlyImported(share);
        stop.throwIfAborted();
        show(share);
      },
    }).catch(async (error: unknown) => {
      // The database may be what failed, and the first error says more.
      await end('stopped').catch(() => {});
      throw error;
    });
    await end('done');
    show(1);
    if (!dryRun) outcome = 'The products were imported. Run this again to fetch the rest of their pictures.';
    print(reportLines(report, recognised, flags));
    if (setAsidePath && report.setAsideRows > 0) {
      await writeWholeFile(setAsidePath, (output) => output.writeFile(setAside.toBuffer())).catch(
        (error: unknown) => {
          console.error(`${setAsidePath} could not be written (${errorCode(error)}).`);
        },
      );
    }
    if (productsTaken(report) === 0) process.exitCode = EXIT.nothingTaken;
    else process.exitCode = report.setAsideRows > 0 ? EXIT.someSetAside : EXIT.allTaken;

    if (dryRun) print(['This was a dry run: nothing was changed.']);
    else if (fetchImages) await fetchPictures(services, stop);
    else if (report.pictures > 0)
      print([
        `The file names ${counted(report.pictures, 'picture')}. Add --fetch-images to fetch any that are missing.`,
      ]);
  }).catch((error: unknown) => {
    throw withOutcome(error, outcome);
  });
}

export function addImportCommand(program: Command): void {
  program
    .command('import <file>')
    .description('import products from a Shopify or WooCommerce export, or your own CSV, TSV or .xlsx')
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--fetch-images', 'fetch the pictures that the file names')
    .option('--set-aside <file>', 'write the rows that were not taken to this file')
    .option(
      '--column <header=field>',
      'say what a column holds; repeatable',
      (flag, flags: string[] = []) => [...flags, flag],
    )
    .option('--encoding <name>', 'such as windows-1252, where the guess is wrong')
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark, where the file is ambiguous').choices([
        'point',
        'comma',
      ]),
    )
    .addOption(
      new Option('--weight-unit <unit>', 'for a weight column that names none').choices(WEIGHT_UNITS),
    )
    .action(runImport);
}
