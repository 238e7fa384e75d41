import type { Request, RequestHandler } from 'express';
import multer from 'multer';
import { MAX_PICTURE_BYTES } from '../../integrations/pictures/process.js';

export interface PictureUpload {
  /** `name` is the sender's own, for messages only. `storePicture` refuses the bytes of an over-large file. */
  files: { name: string; bytes: Buffer }[];
  /** Why some of what was sent is missing, as a sentence for the form. */
  problem?: string;
}

/** For a file input's `accept`. HEIC goes by its ending, since its type would stop an iPhone from converting photos itself. */
export const PICTURE_TYPES = 'image/jpeg,image/png,image/webp,image/avif,image/gif,image/tiff,.heic,.heif';
export const MAX_PICTURES_PER_UPLOAD = 12;
const LIMITS = { fileSize: 1024 ** 3, fields: 2000, fieldSize: 100_000, parts: 3000 };

const problems = new WeakMap<Request, string>();

// multer's own size limit abandons the form, and with it whatever was typed after the file.
// This keeps just enough of a file to show that it is too large, and reads on.
const cappedMemory: multer.StorageEngine = {
  _handleFile(_req, { stream }, done): void {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      if (size > MAX_PICTURE_BYTES) return;
      chunks.push(chunk);
      size += chunk.length;
    });
    stream.on('end', () => done(null, { buffer: Buffer.concat(chunks), size }));
  },
  _removeFile: (_req, _file, done) => done(null),
};

/** Reads a multipart form, and never fails. Put it before the check of the form's token. */
export function acceptPictures(
  field: string,
  maxFiles = 1,
  limits: Partial<typeof LIMITS> = {},
): RequestHandler {
  return (req, res, next) => {
    let seen = 0;
    const parse = multer({
      storage: cappedMemory,
      limits: { ...LIMITS, ...limits },
      defParamCharset: 'utf8',
      fileFilter: (_req, file, decide) => decide(null, file.fieldname === field && ++seen <= maxFiles),
    }).any();
    parse(req, res, (error: unknown) => {
      req.body ??= {};
      if (error) {
        req.files = [];
        problems.set(req, 'The upload was too large or did not arrive whole. Try again.');
      } else if (seen > maxFiles) {
        problems.set(req, `Too many files were chosen: the limit is ${maxFiles} at a time.`);
      }
      next();
    });
  };
}

export function uploadedPictures(req: Request): PictureUpload {
  const files = Array.isArray(req.files) ? req.files : [];
  return {
    files: files.map(({ originalname, buffer }) => ({ name: originalname, bytes: buffer })),
    problem: problems.get(req),
  };
}
