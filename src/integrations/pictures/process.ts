import type { Sharp } from 'sharp';
import { MAX_PICTURE_HEIGHT, MAX_PICTURE_WIDTH, pictureWidths } from '../../domain/pictures.js';
import { type Failure, failure, type Result, success } from '../../platform/result.js';
import { sniffFormat } from './format.js';
import { decodeHeic } from './heic.js';

const MAX_MEGABYTES = 25;
const MAX_MEGAPIXELS = 120;
export const MAX_PICTURE_BYTES = MAX_MEGABYTES * 1024 * 1024;
const MAX_PIXELS = MAX_MEGAPIXELS * 1_000_000;
/** Such a photo is decoded whole, at four bytes a pixel. */
const MAX_HEIC_MEGAPIXELS = 52;
const DECODE_TIMEOUT_SECONDS = 30;

const REASONS = {
  empty: 'The file is empty.',
  'too-large': `The file is larger than ${MAX_MEGABYTES} MB. Save a smaller copy and try again.`,
  'too-many-pixels': `The picture has more than ${MAX_MEGAPIXELS} megapixels. Scale it down and try again.`,
  heic: `The HEIC photo is damaged, or has more than ${MAX_HEIC_MEGAPIXELS} megapixels. Export it as JPEG and try again.`,
  svg: 'SVG drawings are not accepted, because they can carry scripts. Export it as PNG and try again.',
  'not-a-picture': 'The file is not a JPEG, PNG, WebP, HEIC, AVIF, GIF or TIFF picture.',
  damaged: 'The picture is damaged or incomplete. Save it again and retry.',
};

export type PictureFailureCode = keyof typeof REASONS;

export interface ProcessedPicture {
  width: number;
  height: number;
  /** One WebP for each of `pictureWidths(width)`. */
  files: { width: number; bytes: Buffer }[];
}

function refuse(code: PictureFailureCode): Failure<PictureFailureCode> {
  return failure(code, REASONS[code]);
}

async function open(bytes: Buffer, isHeic: boolean): Promise<Result<Sharp, PictureFailureCode>> {
  const { default: sharp } = await import('sharp');
  if (isHeic) {
    const limits = { maxPixels: MAX_HEIC_MEGAPIXELS * 1_000_000, seconds: DECODE_TIMEOUT_SECONDS };
    const pixels = await decodeHeic(bytes, limits);
    if (!pixels?.data) return refuse('heic');
    return success(sharp(pixels.data, { raw: { width: pixels.width, height: pixels.height, channels: 4 } }));
  }
  const header = await sharp(bytes, { limitInputPixels: false })
    .metadata()
    .catch(() => undefined);
  if (!header) return refuse('damaged');
  if (header.width * header.height > MAX_PIXELS) return refuse('too-many-pixels');
  // Many cameras write files that draw warnings and decode well.
  return success(sharp(bytes, { limitInputPixels: MAX_PIXELS, failOn: 'error' }));
}

/** Gives upright sRGB files without metadata. Never enlarges, and keeps transparency and a first frame. */
export async function processPicture(bytes: Buffer): Promise<Result<ProcessedPicture, PictureFailureCode>> {
  if (bytes.length === 0) return refuse('empty');
  if (bytes.length > MAX_PICTURE_BYTES) return refuse('too-large');
  const format = sniffFormat(bytes);
  if (format === undefined) return refuse('not-a-picture');
  if (format === 'svg') return refuse(format);

  // Loaded on first use, as most runs of the program never process a picture.
  const { default: sharp } = await import('sharp');
  const opened = await open(bytes, format === 'heic');
  if (!opened.ok) return opened;
  const decoded = await opened.value
    .timeout({ seconds: DECODE_TIMEOUT_SECONDS })
    .autoOrient()
    .resize(MAX_PICTURE_WIDTH, MAX_PICTURE_HEIGHT, { fit: 'inside', withoutEnlargement: true })
    .toColourspace('srgb')
    .raw()
    .toBuffer({ resolveWithObject: true })
    .catch(() => undefined);
  if (!decoded) return refuse('damaged');

  // Encoding from bare pixels leaves no way for metadata to come along.
  const { width, height, channels } = decoded.info;
  const files: ProcessedPicture['files'] = [];
  for (const fileWidth of pictureWidths(width)) {
    const scaled = sharp(decoded.data, { raw: { width, height, channels } }).resize(fileWidth);
    files.push({ width: fileWidth, bytes: await scaled.webp({ quality: 82 }).toBuffer() });
  }
  return success({ width, height, files });
}
