// Writes demo/pictures from recipes.json. See "The demo's pictures" in docs/pictures.md.
import { readFile, writeFile } from 'node:fs/promises';
import sharp from 'sharp';
import { packagePath } from '../../src/domain/package-path.js';
import { pictureFile, pictureWidths } from '../../src/domain/picture.js';

/** As sharp's `modulate` takes it. */
interface Dye {
  hue: number;
  saturation: number;
  brightness: number;
}
type Recipe = { drawing: string; colour: string; trim?: string } | { emoji: string; dye?: Dye };

const SIZE = 960;
const MARGIN = 80;
const CLEAR = { r: 0, g: 0, b: 0, alpha: 0 };

const [iconsFile, ...wanted] = process.argv.slice(2);
if (!iconsFile) throw new Error('Usage: tsx demo/art/render.ts ICONS_JSON [PICTURE...]');
const { icons } = JSON.parse(await readFile(iconsFile, 'utf8'));
const readArt = (file: string): Promise<string> => readFile(packagePath('demo/art', file), 'utf8');
const shapesOf = async (name: string): Promise<string> =>
  (await readArt(`${name}.svg`)).replace(/<\/?svg[^>]*>/g, '');

async function svgOf(recipe: Recipe): Promise<string> {
  const open = '<svg xmlns="http://www.w3.org/2000/svg" width="1400" height="1400"';
  if ('emoji' in recipe) return `${open} viewBox="0 0 32 32">${icons[recipe.emoji].body}</svg>`;
  return `${open} viewBox="0 0 100 100" color="${recipe.colour}">
    <style>.trim { fill: ${recipe.trim ?? 'none'} }</style>
    <defs>${await shapesOf('lighting')}</defs>${await shapesOf(recipe.drawing)}</svg>`;
}

for (const [name, recipe] of Object.entries<Recipe>(JSON.parse(await readArt('recipes.json')))) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const drawn = await sharp(Buffer.from(await svgOf(recipe)))
    .png({ compressionLevel: 0 })
    .toBuffer();
  const centred = await sharp(drawn)
    .modulate(('dye' in recipe && recipe.dye) || {})
    .trim({ background: CLEAR })
    .resize(SIZE - 2 * MARGIN, SIZE - 2 * MARGIN, { fit: 'contain', background: CLEAR })
    .extend({ top: MARGIN, bottom: MARGIN, left: MARGIN, right: MARGIN, background: CLEAR })
    .png({ compressionLevel: 0 })
    .toBuffer();
  for (const width of pictureWidths(SIZE)) {
    const file = await sharp(centred)
      .resize(width)
      .webp({ quality: 76, alphaQuality: 40, smartSubsample: true })
      .toBuffer();
    await writeFile(packagePath('demo/pictures', pictureFile(`demo-${name}`, width)), file);
  }
}
