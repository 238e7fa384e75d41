import { rm } from 'node:fs';
import type { Request, RequestHandler } from 'express';
import multer from 'multer';
import {
  type CatalogFile,
  FILE_LIMITS,
  fileOnDisk,
  TOO_LARGE,
} from '../../../integrations/catalog-files/catalog-file.js';
import { withoutNul } from '../../../web/forms/request.js';
import { HttpError } from '../../../web/rendering/http-error.js';

const FORM_OVERHEAD_BYTES = 10_000;

const parse = multer({
  storage: multer.diskStorage({}),
  limits: { fileSize: FILE_LIMITS.bytes, files: 1, fields: 10 },
  defParamCharset: 'utf8',
}).single('file');

/** Puts the form's file in the temporary folder until the response ends. The token check comes after it. */
export const acceptCatalogFile: RequestHandler = (req, res, next) => {
  const tooLarge = new HttpError(413, { text: TOO_LARGE });
  if (Number(req.get('content-length')) > FILE_LIMITS.bytes + FORM_OVERHEAD_BYTES) return next(tooLarge);
  parse(req, res, (error: unknown) => {
    const { file } = req;
    if (file) res.once('close', () => rm(file.path, { force: true }, () => {}));
    if (!error) return next();
    const isTooLarge = error instanceof multer.MulterError && error.code === 'LIMIT_FILE_SIZE';
    next(isTooLarge ? tooLarge : new HttpError(400, { text: 'The file did not arrive whole. Try again.' }));
  });
};

export async function uploadedCatalogFile({ file }: Request): Promise<CatalogFile | undefined> {
  if (!file || file.size === 0) return undefined;
  return { ...(await fileOnDisk(file.path)), name: withoutNul(file.originalname).slice(-200) };
}
