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

/** What a member of staff may work on. Each admin screen names the one that it needs. */
export const PERMISSIONS = [
  'reports',
  'orders',
  'fulfilment',
  'customers',
  'catalog',
  'content',
  'promotions',
  'settings',
  'staff',
  'own-account',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

const PERMISSIONS_OF: Readonly<Record<StaffRole, readonly Permission[]>> = {
  owner: PERMISSIONS,
  supplier: ['fulfilment', 'own-account'],
};

export function hasPermission({ role }: Pick<Staff, 'role'>, permission: Permission): boolean {
  return PERMISSIONS_OF[role].includes(permission);
}
