import type { Screen } from '../screen.js';
import { searchPreviewRouter } from './preview.js';
import { searchReportRouter } from './report.js';
import { searchRulesRouter } from './rules.js';
import { synonymsRouter } from './synonyms.js';

export const searchScreen: Screen = {
  paths: ['/search'],
  permission: 'catalog',
  menu: { group: 'Marketing', label: 'Search', keywords: 'synonyms report' },
  routers: [searchReportRouter, searchRulesRouter, searchPreviewRouter, synonymsRouter],
};
