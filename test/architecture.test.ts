import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../src/platform/package-path.js';
import { filesIn } from './locales/sources.js';

const sources = filesIn('src', '.ts');
const architecture = filesIn('docs', 'architecture.md')[0]?.source ?? '';

/** The first column of the architecture page's table of areas. */
const AREAS = [...architecture.matchAll(/^\| \*\*(\w+)\*\* \|/gm)].map(([, area]) => area);

/** What a layer holds besides its areas. */
const LAYERS: Record<string, string[]> = {
  domain: [],
  repositories: [],
  services: ['services', 'create-services'],
  jobs: ['index', 'runner', 'task'],
  routes: ['index', 'admin', 'account'],
  'routes/admin': ['index', 'screen'],
};

function entriesOf(folder: string) {
  return readdirSync(packagePath(folder)).map((name) => name.replace(/(\.test)?\.ts$/, ''));
}

function importsOf({ file, source }: { file: string; source: string }) {
  return [...source.matchAll(/from '(\.[^']+)\.js'/g)].map(([, name]) =>
    path.posix.join(path.posix.dirname(file), `${name}.ts`),
  );
}

function filesMatching(pattern: RegExp) {
  return sources.filter(({ source }) => pattern.test(source)).map(({ file }) => file);
}

describe.each(Object.entries(LAYERS))('the layer %s', (layer, others) => {
  it('holds only the areas that the architecture page lists, and so do its tests', () => {
    const entries = [...entriesOf(`src/${layer}`), ...entriesOf(`test/${layer}`)];
    expect(entries.filter((name) => ![...AREAS, ...others].includes(name))).toEqual([]);
  });

  it('has no folder for a single file', () => {
    const folders = readdirSync(packagePath('src', layer)).filter((name) => !name.endsWith('.ts'));
    expect(folders.filter((name) => entriesOf(`src/${layer}/${name}`).length < 2)).toEqual([]);
  });
});

describe('the source', () => {
  it('has no circle of imports, not even of types', () => {
    const imports = new Map(sources.map((source) => [source.file, importsOf(source)]));
    const cleared = new Set<string>();
    const circles: string[] = [];
    function visit(file: string, way: string[]) {
      if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' → '));
      if (way.includes(file) || cleared.has(file)) return;
      for (const next of imports.get(file) ?? []) visit(next, [...way, file]);
      cleared.add(file);
    }
    for (const file of imports.keys()) visit(file, []);
    expect(circles).toEqual([]);
  });

  it('takes the time from the clock, except where it must agree with the outside world', () => {
    const outside =
      /^src\/(platform\/clock|integrations\/|routes\/payments\/pages|(services|commands)\/backup)/;
    expect(filesMatching(/new Date\(\)|Date\.now\(\)/).filter((file) => !outside.test(file))).toEqual([]);
  });

  it('asks the database for the time only about locks and its own work', () => {
    const itsOwn =
      /^src\/(db\/|repositories\/(system\/(job|answered)|orders\/leases|import\/picture-fetches|search\/word-lists))/;
    expect(filesMatching(/(?<![.\w])now\(\)(?!:)|current_date/).filter((file) => !itsOwn.test(file))).toEqual(
      [],
    );
  });
});
