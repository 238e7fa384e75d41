export type PictureFormat = 'jpeg' | 'png' | 'gif' | 'webp' | 'tiff' | 'avif' | 'heic' | 'svg';

// Tried in order: an AVIF file also lists the general brand `mif1`.
const SIGNATURES: [PictureFormat, RegExp][] = [
  ['jpeg', /^\xff\xd8\xff/],
  ['png', /^\x89PNG\r\n/],
  ['gif', /^GIF8[79]a/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['tiff', /^(II\*\0|MM\0\*)/],
  ['avif', /^.{4}ftyp(.{4}){0,8}avi[fs]/s],
  ['heic', /^.{4}ftyp(hei[cxms]|hev[cx]|mif1|msf1)/s],
  ['svg', /^(\xef\xbb\xbf)?\s*<(?!!doctype html|html).*(?<=<)svg[\s>]/is],
];

/** Judges by the first bytes alone, so that a file of the wrong kind never reaches a decoder. */
export function sniffFormat(bytes: Buffer): PictureFormat | undefined {
  const head = bytes.toString('latin1', 0, 2048);
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
}
