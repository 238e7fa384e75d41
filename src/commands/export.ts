import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { errorCode } from '../platform/error-code.js';
import { OwnerError } from '../platform/owner-error.js';
import { exportCatalog } from '../services/import/export-catalog.js';
import { withShop } from './open-shop.js';

/** A failed export leaves an earlier file of that name whole. A pipe or a device is written to directly. */
async function writeWhole(file: string, text: AsyncIterable<string>): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) return pipeline(text, createWriteStream(file));
  const partial = `${file}.${process.pid}.partial`;
  try {
    await pipeline(text, createWriteStream(partial));
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
}

async function runExport(file: string): Promise<void> {
  await withShop(async (services) => {
    const { productCount, csv } = await exportCatalog(services);
    await writeWhole(file, csv).catch((error: unknown) => {
      throw errorCode(error) ? new OwnerError(`${file} could not be written (${errorCode(error)}).`) : error;
    });
    console.log(
      `Wrote ${productCount.toLocaleString('en')} product${productCount === 1 ? '' : 's'} to ${file}.`,
    );
  });
}

export function addExportCommand(program: Command): void {
  program.command('export <file>').description('write every product as Shopify-format CSV').action(runExport);
}
