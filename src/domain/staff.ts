export const STAFF_ROLES = ['catalog', 'orders', 'read-only', 'supplier', 'owner'] as const;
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
  'find',
  'own-account',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

interface Role {
  label: string;
  hint: string;
  permissions: readonly Permission[];
  /** Such a role changes nothing but its own account. */
  isReadOnly?: true;
}

/** Only an owner opens the settings, which say where money goes, and the outbox, which holds password links. */
export const ROLES: Readonly<Record<StaffRole, Role>> = {
  catalog: {
    label: 'Catalogue',
    hint: 'Works on products, sales, filters, search, pages and reviews, and sees no orders or customers.',
    permissions: ['catalog', 'content', 'find', 'own-account'],
  },
  orders: {
    label: 'Orders and support',
    hint: 'Ships, cancels and refunds orders, and helps customers with their accounts.',
    permissions: ['orders', 'fulfilment', 'customers', 'find', 'own-account'],
  },
  'read-only': {
    label: 'Read-only',
    hint: 'Sees the figures, orders, customers and catalogue, can export them, and changes nothing.',
    permissions: PERMISSIONS.filter((permission) => permission !== 'settings' && permission !== 'staff'),
    isReadOnly: true,
  },
  supplier: {
    label: 'Supplier',
    hint: 'Confirms stock and ships orders, and sees nothing else.',
    permissions: ['fulfilment', 'own-account'],
  },
  owner: {
    label: 'Owner',
    hint: 'Can do everything, which includes managing staff.',
    permissions: PERMISSIONS,
  },
};

export function hasPermission({ role }: Pick<Staff, 'role'>, permission: Permission): boolean {
  return ROLES[role].permissions.includes(permission);
}

export function mayChange(staff: Pick<Staff, 'role'>, permission: Permission): boolean {
  return hasPermission(staff, permission) && (!ROLES[staff.role].isReadOnly || permission === 'own-account');
}
