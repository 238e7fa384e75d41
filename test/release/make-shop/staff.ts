import { TOTP } from 'otpauth';
import { Visitor } from '../../support/visitor.js';
import { MAIN_FORM, send } from '../forms.js';
import type { RunningRelease } from './release.js';

const OWNER = { email: 'owner@example.com', password: 'the sample owner’s password' };
const SUPPLIER = { email: 'supplier@example.com', password: 'the sample supplier’s password' };

export async function addStaff({ url, setupPath }: RunningRelease) {
  const [owner, supplier] = [new Visitor(url), new Visitor(url)];
  await send(owner, setupPath, MAIN_FORM, { ...OWNER, name: 'Olga Sample' });
  const setUp = await owner.get('/admin/account/two-step');
  const totpKey = String(setUp.$('[name=secret]').val());
  const code = new TOTP({ secret: totpKey }).generate();
  const { $ } = await send(owner, setUp, MAIN_FORM, { code, currentPassword: OWNER.password });
  const recoveryCodes = $('main li code')
    .toArray()
    .map((item) => $(item).text());

  await send(owner, '/admin/staff/new', MAIN_FORM, { ...SUPPLIER, name: 'Sam Sample', role: 'supplier' });
  await send(supplier, '/admin/sign-in', MAIN_FORM, SUPPLIER);
  return { owner, supplier, accounts: { owner: { ...OWNER, totpKey, recoveryCodes }, supplier: SUPPLIER } };
}
