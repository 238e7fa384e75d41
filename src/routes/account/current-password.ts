import type { Response } from 'express';
import { z } from 'zod';
import type { AccountServices } from '../../services/customers/links.js';
import { confirmPassword } from '../../services/customers/passwords.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { networkOf, withGuessFailure } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { REJECTED, type ReadForm, readForm } from '../../web/forms/form.js';

/** Extend this for a form that only the account's owner may send, not just whoever finds it signed in. */
export const withCurrentPassword = z.object({ currentPassword: fields.password() });

/** Like `readForm`, and checks the password, under the same limit as signing in. A refusal sets the status. */
export async function readGuardedForm<Data extends z.infer<typeof withCurrentPassword>>(
  services: AccountServices,
  res: Response,
  schema: z.ZodType<Data>,
): Promise<ReadForm<Data>> {
  const { email } = requiredCustomer(res);

  const read = readForm(schema, res.req.body);
  if (!read.ok) {
    res.status(REJECTED);
    return read;
  }
  const guess = { email, password: read.data.currentPassword, network: networkOf(res.req) };
  const checked = await confirmPassword(services, guess);
  return checked.ok
    ? read
    : { ok: false, form: withGuessFailure(res, read.form, 'currentPassword', checked) };
}
