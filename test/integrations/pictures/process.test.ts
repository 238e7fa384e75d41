import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { MAX_PICTURE_BYTES, processPicture } from '../../../src/integrations/pictures/process.js';
import { plainPicture } from '../../support/pictures.js';

async function accepted(bytes: Buffer) {
  const picture = await processPicture(bytes);
  if (!picture.ok) throw new Error(picture.message.text);
  return picture.value;
}

async function expectCorner(bytes: Buffer, colour: number[], tolerance = 6) {
  const pixels = await sharp(bytes).raw().toBuffer();
  for (const [channel, value] of colour.entries()) {
    expect(Math.abs(pixels[channel] - value)).toBeLessThanOrEqual(tolerance);
  }
}

describe('a phone photo taken sideways', () => {
  it('is upright at every size, without its location', async () => {
    const blueCorner = {
      input: await plainPicture(200, 200, '#0000ff').png().toBuffer(),
      gravity: 'southwest',
    };
    const photo = await plainPicture(800, 400)
      .composite([blueCorner])
      .withMetadata({ orientation: 6 })
      .withExifMerge({ IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1' } })
      .jpeg()
      .toBuffer();
    const { files } = await accepted(photo);
    expect(files.map(({ width }) => width)).toEqual([160, 320, 400]);
    for (const { width, bytes } of files) {
      const metadata = await sharp(bytes).metadata();
      expect(metadata).toMatchObject({ format: 'webp', width, height: width * 2 });
      expect([metadata.exif, metadata.xmp, metadata.icc]).toEqual([undefined, undefined, undefined]);
      await expectCorner(bytes, [0, 0, 255]);
    }
  });
});

describe('a picture in another colour space', () => {
  it.each([
    ['CMYK with a profile', plainPicture().withIccProfile('cmyk').jpeg(), 14],
    ['CMYK without a profile', plainPicture().toColourspace('cmyk').jpeg(), 14],
    ['Display P3', plainPicture().withIccProfile('p3').jpeg(), 6],
    ['16 bits', plainPicture().toColourspace('rgb16').png(), 6],
  ])('keeps its colour from %s', async (_, source, tolerance) => {
    const { files } = await accepted(await source.toBuffer());
    for (const { bytes } of files) await expectCorner(bytes, [200, 50, 50], tolerance);
  });

  it('keeps its grey and its transparency', async () => {
    const grey = plainPicture(9, 9, '#808080').ensureAlpha(0.5).toColourspace('b-w');
    const { files } = await accepted(await grey.png().toBuffer());
    await expectCorner(files[0].bytes, [128, 128, 128, 128]);
  });
});

describe('an accepted picture', () => {
  it.each(['jpeg', 'png', 'webp', 'gif', 'tiff', 'avif'] as const)('may be a %s', async (format) => {
    const bytes = await plainPicture(40, 30).toFormat(format).toBuffer();
    expect(await accepted(bytes)).toMatchObject({ width: 40, height: 30 });
  });

  it.each([
    [3200, 200, 1600, 100],
    [200, 4800, 100, 2400],
    [5000, 1, 1600, 1],
  ])('of %i × %i is scaled down to fit', async (givenWidth, givenHeight, width, height) => {
    const bytes = await plainPicture(givenWidth, givenHeight).png().toBuffer();
    expect(await accepted(bytes)).toMatchObject({ width, height });
  });
});

describe('a HEIC photo', () => {
  it('is decoded, with its red half on the left', async () => {
    const processed = await processPicture(
      readFileSync(new URL('../../fixtures/halves.heic', import.meta.url)),
    );
    if (!processed.ok) throw new Error(processed.message.text);
    expect(processed.value).toMatchObject({ width: 128, height: 64 });
    const pixels = await sharp(processed.value.files[0]?.bytes).removeAlpha().raw().toBuffer();
    const lit = (at: number) => [...pixels.subarray(3 * at, 3 * at + 3)].map((level) => level > 128);
    expect([lit(10), lit(118)]).toEqual([
      [true, false, false],
      [false, false, true],
    ]);
  });
});

describe('a file that cannot be used', async () => {
  const noise = sharp(randomBytes(300 * 300 * 3), { raw: { width: 300, height: 300, channels: 3 } });
  const jpeg = await noise.jpeg().toBuffer();
  const vast = Buffer.from(jpeg);
  const frameHeader = vast.indexOf(Buffer.from([0xff, 0xc0]));
  vast.writeUInt16BE(20_000, frameHeader + 5);
  vast.writeUInt16BE(20_000, frameHeader + 7);

  it.each([
    ['empty', Buffer.alloc(0), 'empty'],
    ['too-large', Buffer.concat([jpeg], MAX_PICTURE_BYTES + 1), '25 MB'],
    ['too-many-pixels', vast, '120 megapixels'],
    ['heic', Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic'), 'HEIC'],
    ['svg', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'), 'SVG'],
    ['svg', Buffer.from('\ufeff<?xml version="1.0"?>\n<!-- Logo -->\n<svg>'), 'SVG'],
    ['not-a-picture', Buffer.from('%PDF-1.7'), 'not a JPEG'],
    ['damaged', jpeg.subarray(0, 20), 'damaged'],
    ['damaged', jpeg.subarray(0, jpeg.length / 2), 'incomplete'],
  ])('is refused as %s', async (code, bytes, cause) => {
    expect(await processPicture(bytes)).toEqual({
      ok: false,
      code,
      message: { text: expect.stringContaining(cause) },
    });
  });
});
