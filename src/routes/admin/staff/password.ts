import type { Response } from 'express';
import type { z } from 'zod';
import { failure } from '../../../platform/result.js';
import type { StaffServices } from '../../../services/staff/accounts.js';
import { checkStaffPassword } from '../../../services/staff/sign-in.js';
import { currentStaff } from '../../../web/auth/staff.js';
import { networkOf, withGuessFailure } from '../../../web/auth/throttling.js';
import * as fields from '../../../web/forms/fields.js';
import { REJECTED, type ReadForm } from '../../../web/forms/form.js';

/** Accepts a form only if its `currentPassword` is that of whoever is signed in. Otherwise sets the status. */
export async function confirmedByPassword<Data extends { currentPassword: string }>(
  services: StaffServices,
  res: Response,
  read: ReadForm<Data>,
): Promise<ReadForm<Data>> {
  if (!read.ok) {
    res.status(REJECTED);
    return read;
  }
  const attempt = {
    email: currentStaff(res).email,
    password: read.data.currentPassword,
    ip: networkOf(res.req),
  };
  const result = await checkStaffPassword(services, attempt);
  if (result.ok) return read;
  const refusal = result.code === 'throttled' ? result : failure(result.code, 'This is not your password.');
  return { ok: false, form: withGuessFailure(res, read.form, 'currentPassword', refusal) };
}

/** A field for a new password. Null when left empty, which keeps the old one. */
export function changedPassword(): z.ZodType<string | null> {
  return fields.field((typed): unknown => typed || null).pipe(fields.newPassword().nullable());
}
