import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Command } from 'commander';
import { z } from 'zod';
import { OwnerError } from '../platform/owner-error.js';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../platform/passwords.js';
import { findCredentials } from '../repositories/staff/accounts.js';
import { clearTwoStep } from '../repositories/staff/two-step.js';
import { createStaff, setPassword } from '../services/staff/accounts.js';
import { accountThrottle } from '../services/staff/sign-in.js';
import * as fields from '../web/forms/fields.js';
import { withShop } from './open-shop.js';

/** The first line of standard input. At a terminal it is asked for twice, and not shown. */
async function readPassword(): Promise<string> {
  const terminal = Boolean(process.stdin.isTTY);
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: unseen, terminal });
  const lines = reader[Symbol.asyncIterator]();
  async function ask(prompt: string): Promise<string> {
    if (terminal) process.stderr.write(prompt);
    const line = await lines.next();
    if (terminal) process.stderr.write('\n');
    if (line.done) throw new OwnerError('No password was given.');
    return line.value;
  }
  try {
    const password = await ask('Password: ');
    if (!fields.newPassword().safeParse(password).success) {
      throw new OwnerError(
        `A password has from ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`,
      );
    }
    if (terminal && (await ask('Again: ')) !== password) throw new OwnerError('The two passwords differ.');
    return password;
  } finally {
    reader.close();
  }
}

function readEmail(options: { email: string }): string {
  const parsed = z.object({ email: fields.email() }).safeParse(options);
  if (!parsed.success) throw new OwnerError(`"${options.email}" is not an e-mail address.`);
  return parsed.data.email;
}

async function create(options: { email: string; name?: string }): Promise<void> {
  const email = readEmail(options);
  const password = await readPassword();
  await withShop(async (services) => {
    const created = await createStaff(services, { email, name: options.name ?? '', role: 'owner', password });
    if (!created.ok) {
      throw new OwnerError(`${email} already has an account. Use "admin reset-password" to get into it.`);
    }
    console.log(`Created the admin ${email}. Sign in at ${services.config.baseUrl}/admin`);
  });
}

async function resetPassword(options: { email: string; turnOffTwoStep?: boolean }): Promise<void> {
  const email = readEmail(options);
  const password = await readPassword();
  await withShop(async (services) => {
    const staff = await findCredentials(services.db, email);
    if (!staff) throw new OwnerError(`${email} has no account. Use "admin create" to make one.`);
    await setPassword(services, staff.id, password);
    if (options.turnOffTwoStep) await clearTwoStep(services.db, staff.id);
    await accountThrottle(services.db).forget(email);
    console.log(`Changed the password of ${email}, and signed them out everywhere.`);
  });
}

export function addAdminCommand(program: Command): void {
  const admin = program.command('admin').description('create an admin, or reset a password');
  admin
    .command('create')
    .description('create an owner, with the password from a prompt or standard input')
    .requiredOption('--email <address>', 'the address to sign in with')
    .option('--name <name>', 'the name to show')
    .action(create);
  admin
    .command('reset-password')
    .description('set a new password, from a prompt or standard input')
    .requiredOption('--email <address>', 'whose password to reset')
    .option('--turn-off-two-step', 'for when the phone and the recovery codes are lost too')
    .action(resetPassword);
}
