import type { Response } from 'express';
import type { z } from 'zod';
import type { StaffServices } from '../../../services/staff/accounts.js';
import { checkStaffPassword, type Refusal } from '../../../services/staff/sign-in.js';
import { networkOf } from '../../../web/auth/attempts.js';
import { currentStaff } from '../../../web/auth/staff.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, REJECTED, type ReadForm, withError } from '../../../web/forms/form.js';

/** Sets the status for a refused password or code, and puts the reason beside `field`. */
export function withRefusal(res: Response, form: Form, field: string, refusal: Refusal, wrong: string): Form {
  if (refusal.refused === 'wrong') {
    res.status(REJECTED);
    return withError(form, field, { text: wrong });
  }
  res.status(429).set('Retry-After', String(refusal.seconds));
  return withError(form, field, {
    text: `Too many attempts. Try again in ${Math.ceil(refusal.seconds / 60)} min.`,
  });
}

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
  if (!('refused' in result)) return read;
  return {
    ok: false,
    form: withRefusal(res, read.form, 'currentPassword', result, 'This is not your password.'),
  };
}

/** A field for a new password. Null when left empty, which keeps the old one. */
export function changedPassword(): z.ZodType<string | null> {
  return fields.field((typed): unknown => typed || null).pipe(fields.newPassword().nullable());
}
