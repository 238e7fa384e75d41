import type { Section } from '../../domain/catalog/navigation.js';
import { breadcrumbData } from '../../domain/catalog/structured-data.js';
import type { Services } from '../../services/services.js';
import { found } from '../../web/rendering/http-error.js';
import type { ListingPage } from '../../web/rendering/listing-page.js';

export type CatalogServices = Pick<Services, 'config' | 'navigation' | 'settings'>;

function sectionListing({ config, settings }: CatalogServices, section: Section): ListingPage {
  const { t } = settings.locale;
  const isDepartment = section.trail.length === 1;
  return {
    basePath: section.path,
    scope: { kind: 'categories', categoryIds: section.categoryIds },
    view: 'catalog/section',
    locals: {
      title: section.name,
      section,
      trail: section.trail,
      description: section.description,
      structuredData: [breadcrumbData(config.baseUrl, section.trail)],
    },
    headingOf: (card) => {
      if (!isDepartment) return undefined;
      return card.featured && card.inStock ? t('Featured') : t('More in {name}', { name: section.name });
    },
  };
}

export function departmentListing(services: CatalogServices, slug: string): ListingPage {
  return sectionListing(services, found(services.navigation.current.department(slug)));
}

export function categoryListing(services: CatalogServices, slug: string): ListingPage {
  return sectionListing(services, found(services.navigation.current.category(slug)));
}

export function allProductsListing({ settings }: CatalogServices): ListingPage {
  return {
    basePath: '/products',
    scope: { kind: 'everything' },
    view: 'catalog/listing',
    locals: { title: settings.locale.t('All products') },
  };
}
