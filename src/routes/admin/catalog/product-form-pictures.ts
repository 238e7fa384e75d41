import type { Request } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { type OptionValue, valuesOfPictures } from '../../../domain/catalog/variant-pictures.js';
import { fileToken, parseFileToken } from '../../../domain/pictures.js';
import type { EditableProduct } from '../../../repositories/catalog/stored-products.js';
import type { PictureEdit } from '../../../services/catalog/gallery.js';
import { isStored, type PictureServices, stagePicture } from '../../../services/pictures.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf } from '../../../web/forms/form.js';
import { uploadedPictures } from '../../../web/forms/picture-upload.js';
import { postedRows, readRows } from '../../../web/forms/rows.js';

/** The choice for a picture that is shown by variants which share no value of their own. */
const SOME = 'some';

const MAX_OFFERED_VALUES = 100;

const choiceOf = ({ at, value }: OptionValue): string => `${at}:${value}`;

function optionValueOf(choice: string): OptionValue | null {
  const [, at, value] = /^(\d{1,2}):(.+)$/s.exec(choice) ?? [];
  return value ? { at: Number(at), value } : null;
}

export const pictureFields = {
  alt: fields.text({ max: 1000 }),
  place: fields.optional(fields.wholeNumber({ min: 1, max: 2 * CATALOG_LIMITS.pictures })),
  remove: fields.checkbox(),
};

const pictureSchema = z.object({
  ...pictureFields,
  id: fields.optional(fields.id()),
  file: fields.field(parseFileToken),
  for: fields.field((typed) => typed),
  shownFor: fields.field((typed) => typed),
});

export function pictureRows({ pictures, variants }: EditableProduct): object[] {
  const values = valuesOfPictures(variants);
  return pictures.map((picture, index) => {
    const value = values.get(picture.id);
    const choice = value === null ? SOME : value && choiceOf(value);
    const { id, alt } = picture;
    return { id, alt, file: fileToken(picture), place: index + 1, for: choice, shownFor: choice };
  });
}

/** A choice that was left as shown is not applied, since the table of variants may have been used instead. */
export function readPictureRows(form: Form): PictureEdit[] {
  return readRows(form, 'picture', pictureSchema).map(({ for: choice, shownFor, ...row }) => ({
    ...row,
    givenTo: choice === shownFor || choice === SOME ? undefined : optionValueOf(choice),
  }));
}

/**
 * Stores the files that came with the form, and adds a row for each to its body, so that a refused form keeps them.
 * Gives the reasons why any could not be used.
 */
export async function takeUploads(services: PictureServices, req: Request): Promise<string[]> {
  const { files, problem } = uploadedPictures(req);
  const problems = problem ? [problem] : [];
  const rows = postedRows(formOf(req.body), 'picture');
  for (const [at, row] of rows.entries()) {
    const file = parseFileToken(String(row.file));
    if (row.remove || (row.id && req.params.id) || (file && (await isStored(services.pictures, file))))
      continue;
    req.body[`picture.${at}.remove`] = 'on';
    problems.push(`Picture ${at + 1} waited too long to be saved, and has been cleared away. Add it again.`);
  }
  let count = rows.length;
  for (const { name, bytes } of files) {
    const staged = await stagePicture(services, bytes);
    if (staged.ok) {
      req.body[`picture.${count}.file`] = fileToken(staged.value);
      req.body[`picture.${count}.place`] = String(++count);
    } else problems.push(`${name}: ${staged.message.text}`);
  }
  return problems;
}

/** What `admin/products/gallery.njk` draws: the form's pictures, and the values that they can be given to. */
export function galleryView(form: Form, product: EditableProduct | undefined): object {
  const options = postedRows(form, 'option').map(({ was, name, added }, at) => {
    const source = product?.optionNames.indexOf(String(was)) ?? -1;
    const offer = (values: string[]): string[] =>
      [...new Set(values.filter(Boolean))].slice(0, MAX_OFFERED_VALUES);
    const stored = offer(product?.variants.map(({ options }) => options[source] ?? '') ?? []);
    const typed = String(added ?? '')
      .replace(/\s+/g, ' ')
      .split(',');
    return { at, name, stored, values: offer([...stored, ...typed.map((value) => value.trim())]) };
  });
  const offered = new Set([
    '',
    ...options.flatMap(({ at, values }) => values.map((value) => choiceOf({ at, value }))),
  ]);
  const rows = postedRows(form, 'picture').map((row) => ({
    ...row,
    picture: parseFileToken(String(row.file)),
    otherChoice: offered.has(String(row.shownFor ?? '')) ? undefined : row.shownFor,
  }));
  return { rows, options };
}
