import type { Screen } from '../screen.js';
import { attributeRangesRouter } from './ranges.js';
import { attributeTypesRouter } from './types.js';
import { attributeValuesRouter } from './values.js';

export const filtersScreen: Screen = {
  paths: ['/attributes'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Filters' },
  routers: [attributeRangesRouter, attributeTypesRouter, attributeValuesRouter],
};
