import type { Screen } from '../screen.js';
import { importsAdminRouter } from './imports.js';

export const importScreen: Screen = {
  paths: ['/imports'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Import and export', keywords: 'CSV spreadsheet' },
  routers: [importsAdminRouter],
};
