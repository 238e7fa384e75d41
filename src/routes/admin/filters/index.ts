import { catchingUpRouter } from '../catalog/catching-up.js';
import type { Screen } from '../screen.js';
import { attributeMergingRouter } from './merging.js';
import { attributeRangesRouter } from './ranges.js';
import { attributeShadesRouter } from './shades.js';
import { attributeTwinsRouter } from './twins.js';
import { attributeTypesRouter } from './types.js';
import { attributeValuesRouter } from './values.js';

export const filtersScreen: Screen = {
  paths: ['/attributes'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Filters', keywords: 'attributes brands colours sizes' },
  routers: [
    catchingUpRouter,
    attributeTwinsRouter,
    attributeMergingRouter,
    attributeShadesRouter,
    attributeRangesRouter,
    attributeTypesRouter,
    attributeValuesRouter,
  ],
};
