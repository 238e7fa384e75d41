import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { type Inventory, readFixture } from './fixture.js';

const { commands, templates } = readFixture<Inventory>('inventory.json');

describe('the names that release 1 made public', () => {
  it('are still those of templates, which a theme overrides by name', () => {
    expect(templates).toContain('admin/dashboard.njk');
    expect(templates.filter((name) => !existsSync(new URL(`../../views/${name}`, import.meta.url)))).toEqual(
      [],
    );
  });

  it.each(Object.entries(commands))(
    'are still those of a command and its flags: haberdash %s',
    async (command, flags) => {
      const { stdout } = await runCli([...command.split(' ').filter(Boolean), '--help'], { cwd: tmpdir() });
      expect(stdout).toContain(`Usage: haberdash ${command}`);
      expect(stdout.match(/--?[\w-]+/g)).toEqual(expect.arrayContaining(flags));
    },
  );
});
