import { mkdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadTheme } from '../../src/integrations/theme.js';
import { makeScratchFolder } from '../support/scratch-folder.js';
import { useShop } from '../support/shop.js';

let folder: string;

beforeAll(async () => {
  folder = await makeScratchFolder();
  for (const [name, content] of Object.entries({
    'views/components/footer.njk': '<footer>{{ shop.name }}, since 1923</footer>',
    'public/css/shop.css': 'body { color: teal }',
    'locales/en.json': '\ufeff{ "Your cart is empty": "Your basket is empty" }',
  })) {
    await mkdir(path.dirname(path.join(folder, name)), { recursive: true });
    await writeFile(path.join(folder, name), content);
  }
});
afterAll(() => rm(folder, { recursive: true }));

describe('a theme folder', () => {
  const shop = useShop(() => ({ THEME_DIR: folder }));

  it('replaces a template, an asset and a sentence, and leaves the rest', async () => {
    const visitor = shop.visitor();
    const { $, text } = await visitor.get('/cart');
    const stylesheet = async (name: string) =>
      (await visitor.get(String($(`[href$="/${name}"]`).attr('href')))).html;
    expect($('footer').text()).toBe('Haberdash, since 1923');
    expect(text).toMatch(/Your basket is empty.*Continue shopping/);
    expect(await stylesheet('shop.css')).toBe('body { color: teal }');
    expect(await stylesheet('base.css')).toContain('--paper');
  });

  it("changes the assets' addresses", () => {
    expect(loadTheme(folder).assetVersion).not.toBe(loadTheme(undefined).assetVersion);
  });

  it('is named when it is missing', () => {
    expect(() => loadTheme(path.join(folder, 'none'))).toThrow(/THEME_DIR .*none does not exist/);
  });
});
