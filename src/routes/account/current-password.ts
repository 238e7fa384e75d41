import type { Response } from 'express';
import { z } from 'zod';
import { message } from '../../platform/translation.js';
import { accountLimits } from '../../services/customers/limits.js';
import type { AccountServices } from '../../services/customers/links.js';
import { authenticate } from '../../services/customers/passwords.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { tooManyAttempts } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { REJECTED, type ReadForm, readForm, withError } from '../../web/forms/form.js';

/** Extend this for a form that only the account's owner may send, not just whoever finds it signed in. */
export const withCurrentPassword = z.object({ currentPassword: fields.password() });

/** Like `readForm`, and checks the password, under the same limit as signing in. A refusal sets the status. */
export async function readGuardedForm<Data extends z.infer<typeof withCurrentPassword>>(
  services: AccountServices,
  res: Response,
  schema: z.ZodType<Data>,
): Promise<ReadForm<Data>> {
  const { email } = requiredCustomer(res);
  const { passwords } = accountLimits(services.db);
  const read = readForm(schema, res.req.body);
  if (!read.ok) {
    res.status(REJECTED);
    return read;
  }
  const wait = await tooManyAttempts(res, [passwords, email]);
  if (wait) return { ok: false, form: withError(read.form, 'form', wait) };
  if (!(await authenticate(services, email, read.data.currentPassword))) {
    res.status(REJECTED);
    return {
      ok: false,
      form: withError(read.form, 'currentPassword', message('This is not your password.')),
    };
  }
  await passwords.forget(email);
  return read;
}
