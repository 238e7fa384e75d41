import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { routesOf } from '../../support/routes.js';
import type { Release } from './release.js';

export async function filesIn(checkout: string, folder: string) {
  const names = await readdir(path.join(checkout, folder), { recursive: true });
  return names.filter((name) => path.extname(name)).sort();
}

/** No page lists the routes, so this alone loads the release's code. */
export async function listRoutes(checkout: string, variables: Record<string, string>) {
  const released = (file: string) => import(pathToFileURL(path.resolve(checkout, 'dist', file)).href);
  const config = (await released('config.js')).loadConfig(variables);
  const shop = await (await released('commands/open-shop.js')).openShop(config, config.databaseUrl);
  const routes = routesOf((await released('app.js')).createApp(shop.services).router);
  await shop.close();
  return routes.map(({ method, pattern }) => `${method.toUpperCase()} ${pattern}`);
}

/** Each command with the flags that its help names. */
export async function listCommands(
  release: Release,
  parents: string[] = [],
): Promise<Record<string, string[]>> {
  const [options = '', subcommands = ''] = (await release.run([...parents, '--help'])).split('Commands:');
  const commands = { [parents.join(' ')]: [...new Set(options.match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm))] };
  for (const name of subcommands.match(/(?<=^ {2})(?!help)[\w-]+/gm) ?? []) {
    Object.assign(commands, await listCommands(release, [...parents, name]));
  }
  return commands;
}

/** The `data-*` attributes and form ids that are written out in the templates. */
export async function listHooks(checkout: string) {
  const hooks = new Set<string>();
  for (const name of await filesIn(checkout, 'views')) {
    const source = await readFile(path.join(checkout, 'views', name), 'utf8');
    for (const [attribute] of source.matchAll(/\bdata-[a-z]+/g)) hooks.add(`[${attribute}`);
    for (const [, id] of source.matchAll(/<form[^>]* id="([\w-]+)"/g)) hooks.add(`form#${id}`);
  }
  return [...hooks];
}
