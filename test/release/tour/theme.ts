import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { readArchive } from '../archive.js';
import { fixturePath } from '../fixture.js';

const MARK = /⟦([^⟧]+)⟧/g;

/**
 * Unpacks the released storefront as a theme, and gives the names of its templates. Each is made to print its
 * name wherever it is drawn, which tells it from today's template of the same name.
 */
export async function unpackTheme(folder: string) {
  const templates: string[] = [];
  for (const [name, bytes] of readArchive(fixturePath('theme.tar.gz'))) {
    const template = /^views\/(.+)/.exec(name)?.[1];
    if (template) templates.push(template);
    const content = template
      ? String(bytes).replace(/^|\{% (block|macro) .*?%\}\n?/g, `$&⟦${template}⟧`)
      : bytes;
    await mkdir(path.dirname(path.join(folder, name)), { recursive: true });
    await writeFile(path.join(folder, name), content);
  }
  return templates;
}

/** Takes the templates' names out of what they rendered, and adds them to `drawn`. */
export function takeMarks(text: string, drawn: Set<string>) {
  return text.replace(MARK, (_, template) => {
    drawn.add(template);
    return '';
  });
}
