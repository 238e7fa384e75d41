export const STAFF_ROLES = ['owner', 'supplier'] as const;
export type StaffRole = (typeof STAFF_ROLES)[number];

export interface Staff {
  id: number;
  email: string;
  /** May be empty. */
  name: string;
  role: StaffRole;
  sessionStamp: string;
  hasTwoStep: boolean;
  lastSignedInAt: Date | null;
}

const SUPPLIER_PATHS = /^\/admin\/(fulfilment|account|sign-out)(\/|\?|$)/;

export function mayOpen({ role }: Pick<Staff, 'role'>, path: string): boolean {
  return role === 'owner' || SUPPLIER_PATHS.test(path);
}

export function homePath({ role }: Pick<Staff, 'role'>): string {
  return role === 'owner' ? '/admin' : '/admin/fulfilment';
}
