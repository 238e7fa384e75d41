import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { OwnerError } from '../platform/owner-error.js';
import { packagePath } from '../platform/package-path.js';
import type { Translations } from '../platform/translation.js';

/** Templates, assets and translations. In each list of folders the owner's comes first, and wins. */
export interface Theme {
  viewFolders: string[];
  assetFolders: string[];
  /** The folders of the packages that the admin's scripts load, by name. */
  libraries: Map<string, string>;
  /** Changes with any asset's content. It is part of their addresses, so they can be cached for good. */
  assetVersion: string;
  translations(locale: string): Translations;
}

const LIBRARIES = ['hugerte', 'sortablejs'];

function findLibraries(): Map<string, string> {
  const { resolve } = createRequire(import.meta.url);
  return new Map(LIBRARIES.map((name) => [name, path.dirname(resolve(`${name}/package.json`))]));
}

function fingerprint(folders: string[], libraries: Map<string, string>): string {
  const hash = createHash('sha256');
  for (const folder of libraries.values()) hash.update(readFileSync(path.join(folder, 'package.json')));
  for (const folder of folders) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
      const file = path.join(folder, name);
      if (statSync(file).isFile()) hash.update(name).update(readFileSync(file));
    }
  }
  return hash.digest('hex').slice(0, 10);
}

function readTranslations(file: string): Translations {
  try {
    return JSON.parse(readFileSync(file, 'utf8').trim());
  } catch (cause) {
    throw new OwnerError(`${file} is not valid JSON.`, { cause });
  }
}

export function loadTheme(themeDir: string | undefined): Theme {
  if (themeDir && !existsSync(themeDir)) throw new OwnerError(`THEME_DIR ${themeDir} does not exist.`);
  const roots = themeDir ? [themeDir, packagePath()] : [packagePath()];
  const folders = (name: string): string[] => roots.map((root) => path.join(root, name)).filter(existsSync);

  const languages = new Map<string, Translations>();
  for (const folder of folders('locales').reverse()) {
    for (const name of readdirSync(folder).filter((file) => file.endsWith('.json'))) {
      const language = path.basename(name, '.json');
      languages.set(language, { ...languages.get(language), ...readTranslations(path.join(folder, name)) });
    }
  }

  const libraries = findLibraries();
  return {
    libraries,
    viewFolders: folders('views'),
    assetFolders: folders('public'),
    assetVersion: fingerprint(folders('public'), libraries),
    translations: (locale) => ({
      ...languages.get(new Intl.Locale(locale).language),
      ...languages.get(locale),
    }),
  };
}
