import { pictureUploadRouter } from '../pictures.js';
import type { Screen } from '../screen.js';
import { catchingUpRouter } from './catching-up.js';
import { editsRouter } from './edits.js';
import { gridRouter } from './grid.js';
import { mergeSectionsRouter } from './merge-sections.js';
import { priceHistoryRouter } from './price-history.js';
import { productDraftsRouter } from './product-drafts.js';
import { productEditorRouter } from './product-editor.js';
import { productHistoryRouter } from './product-history.js';
import { productPicturesRouter } from './product-pictures.js';
import { productTableRouter } from './product-table.js';
import { relatedAdminRouter } from './related-products.js';
import { salesAdminRouter } from './sales.js';
import { sectionTreeRouter } from './section-tree.js';
import { sectionsAdminRouter } from './sections.js';

export const productsScreen: Screen = {
  paths: ['/products'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Products' },
  routers: [
    pictureUploadRouter('/products'),
    gridRouter,
    productEditorRouter,
    productDraftsRouter,
    productHistoryRouter,
    productPicturesRouter,
    productTableRouter,
    relatedAdminRouter,
    priceHistoryRouter,
  ],
};

export const sectionsScreen: Screen = {
  paths: ['/departments', '/categories'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Departments', keywords: 'categories' },
  routers: [
    pictureUploadRouter('/categories'),
    catchingUpRouter,
    sectionTreeRouter,
    sectionsAdminRouter,
    mergeSectionsRouter,
  ],
};

export const salesScreen: Screen = {
  paths: ['/sales'],
  permission: 'catalog',
  menu: { group: 'Marketing', label: 'Timed sales' },
  routers: [salesAdminRouter],
};

export const editsScreen: Screen = {
  paths: ['/edits'],
  permission: 'catalog',
  menu: { group: 'Catalogue', label: 'Edits', keywords: 'undo history' },
  routers: [catchingUpRouter, editsRouter],
};
