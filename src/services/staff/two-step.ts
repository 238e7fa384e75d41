import { Secret, TOTP } from 'otpauth';
import qrcode from 'qrcode-generator';
import type { Database } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import type { Result, Success } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { hashToken } from '../../platform/tokens.js';
import { findTwoStep, setTwoStep, spendRecoveryCode, spendStep } from '../../repositories/staff/two-step.js';
import { createThrottle, throttled } from '../system/throttle.js';
import type { SignInFailure } from './sign-in.js';
import { QUARTER_HOUR } from './sign-in.js';

const RECOVERY_CODES = 10;
const SECRET = /^[A-Z2-7]{32}$/;

const NOT_THE_CODE = failure('wrong-code', 'This is not the code that the app shows now.', 'code');

const bare = (code: string): string => code.replace(/[\s-]/g, '').toLowerCase();

/** The secret that a set-up form carried, or a new one. */
export function setupSecret(carried?: unknown): string {
  return typeof carried === 'string' && SECRET.test(carried) ? carried : new Secret({ size: 20 }).base32;
}

/** A QR code for an authenticator app, as a `data:` address. */
export function setupPicture(secret: string, shopName: string, email: string): string {
  const issuer = [...shopName.replaceAll(':', ' ')].slice(0, 30).join('');
  const code = qrcode(0, 'M');
  code.addData(new TOTP({ issuer, label: [...email].slice(0, 80).join(''), secret }).toString());
  code.make();
  return code.createDataURL(4, 16);
}

/** The time step that the code belongs to. The phone's clock may be one step out either way. */
function stepOf(secret: string, code: string, now: Date): number | undefined {
  if (!/^\d{6}$/.test(code)) return undefined;
  const totp = new TOTP({ secret });
  const timestamp = now.getTime();
  const drift = totp.validate({ token: code, timestamp, window: 1 });
  return drift === null ? undefined : totp.counter({ timestamp }) + drift;
}

/** With 80 random bits, a plain hash is enough to keep it. */
function newRecoveryCode(): string {
  return new Secret({ size: 10 }).base32.toLowerCase().replace(/.{4}(?!$)/g, '$&-');
}

/** Fails unless `code` shows that the person's app has the secret. */
export async function turnOnTwoStep(
  db: Database,
  staff: Staff,
  { secret, code }: { secret: string; code: string },
): Promise<Result<{ staff: Staff; recoveryCodes: string[] }, 'wrong-code'>> {
  const step = stepOf(secret, bare(code), db.clock.now());
  if (step === undefined) return NOT_THE_CODE;
  const recoveryCodes = Array.from({ length: RECOVERY_CODES }, newRecoveryCode);
  const recoveryCodeHashes = recoveryCodes.map((recoveryCode) => hashToken(bare(recoveryCode)));
  const stamped = await setTwoStep(db, staff.id, { secret, step, recoveryCodeHashes });
  return stamped ? success({ staff: { ...staff, ...stamped }, recoveryCodes }) : NOT_THE_CODE;
}

/** Takes a code from the app or a recovery code. Each works once. */
export async function checkSecondStep(
  db: Database,
  staffId: number,
  typed: string,
): Promise<Success<void> | SignInFailure> {
  const throttle = createThrottle(db, { name: 'staff-code', attempts: 5, perSeconds: QUARTER_HOUR });
  const seconds = await throttle.attempt(String(staffId));
  if (seconds > 0) return throttled(seconds);
  const twoStep = await findTwoStep(db, staffId);
  const step = twoStep && stepOf(twoStep.secret, bare(typed), db.clock.now());
  const accepted = step
    ? await spendStep(db, staffId, step)
    : await spendRecoveryCode(db, staffId, hashToken(bare(typed)));
  if (!accepted) return failure('wrong-code', 'This code is wrong, or has been used.', 'code');
  await throttle.forget(String(staffId));
  return success();
}
