import type { FileHandle } from 'node:fs/promises';
import type { Command } from 'commander';
import { removeDraftsBeside, writeWholeFile } from '../integrations/whole-file.js';
import { errorCode } from '../platform/error-code.js';
import { outageOf } from '../platform/outage.js';
import { OwnerError } from '../platform/owner-error.js';
import { withOutcome } from '../platform/trouble.js';
import { exportCatalog } from '../services/import/export-catalog.js';
import { withShop } from './open-shop.js';

/** A pipe whose reader has gone gives the same error as a lost database. */
function write(output: FileHandle, text: string): Promise<void> {
  return output.appendFile(text).catch((error: unknown) => {
    throw outageOf(error) === 'unavailable'
      ? new OwnerError(`The reader has gone (${errorCode(error)}).`)
      : error;
  });
}

async function runExport(file: string): Promise<void> {
  await removeDraftsBeside(file);
  const count = await withShop(async (services, stop) => {
    const { productCount, csv } = await exportCatalog(services);
    await writeWholeFile(file, async (output) => {
      for await (const text of csv) {
        stop.throwIfAborted();
        await write(output, text);
      }
    });
    return productCount;
  }).catch((error: unknown) => {
    throw withOutcome(error, `${file} was not written.`);
  });
  console.log(`Wrote ${count.toLocaleString('en')} product${count === 1 ? '' : 's'} to ${file}.`);
}

export function addExportCommand(program: Command): void {
  program.command('export <file>').description('write every product as Shopify-format CSV').action(runExport);
}
