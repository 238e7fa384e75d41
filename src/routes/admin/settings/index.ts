import type { Screen } from '../screen.js';
import { currencyAdminRouter } from './currency.js';
import { settingsAdminRouter } from './shop.js';

export const settingsScreen: Screen = {
  paths: ['/settings'],
  permission: 'settings',
  menu: { group: 'Set-up', label: 'Shop settings', keywords: 'logo colours currency language time zone' },
  routers: [settingsAdminRouter, currencyAdminRouter],
};
