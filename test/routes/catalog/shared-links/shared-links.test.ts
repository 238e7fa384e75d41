import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import type { Section, SectionKind } from '../../../../src/domain/catalog/navigation.js';
import { flatten, kindOf, sectionAt } from '../../../../src/domain/catalog/sections.js';
import type { AttributeValue } from '../../../../src/domain/filters/attributes.js';
import { filterPath } from '../../../../src/domain/filters/filter-path.js';
import { signedInAdmin } from '../../../support/admin.js';
import { listedSlugs } from '../../../support/listing-page.js';
import { seeded } from '../../../support/seeded.js';
import { useShopPerTest } from '../../../support/shop.js';
import type { Page } from '../../../support/visitor.js';
import { randomEdits } from './edits.js';
import { Lineage } from './lineage.js';

const SEEDS = (process.env.LINK_SEEDS ?? '1').split(',');
const ROUNDS = 2;
const EDITS_IN_A_ROUND = 40;

/** What a link named when it was shared. */
interface Meaning {
  productId?: number;
  section?: { kind: SectionKind; id: number };
  value?: { typeId: number; id: number };
}

interface Product {
  id: number;
  name: string;
  slug: string;
  published: boolean;
  categoryIds: number[];
  valueIds: number[];
}

const shop = useShopPerTest();

async function catalogue() {
  await shop.services.revisions.refresh();
  const sections = flatten(shop.services.navigation.current.departments);
  const types = shop.services.attributes.current.types.filter(({ field }) => !field);
  return {
    departments: sections.filter((section) => kindOf(section) === 'departments'),
    categories: sections.filter((section) => kindOf(section) === 'categories'),
    types,
    values: types.flatMap(({ values }) => values),
    products: await shop.db.rows<Product>(sql`
      SELECT id, name, slug, published,
             ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id) AS category_ids,
             ARRAY(SELECT value_id FROM associations WHERE product_id = p.id) AS value_ids
      FROM products p`),
  };
}

type Catalogue = Awaited<ReturnType<typeof catalogue>>;

function listingLink(section?: Section, value?: AttributeValue): [string, Meaning] {
  return [
    filterPath(section?.path ?? '/products', value ? [value] : []),
    {
      section: section && { kind: kindOf(section), id: section.id },
      value: value && { typeId: value.typeId, id: value.id },
    },
  ];
}

function linksIn({ departments, categories, values, products }: Catalogue): [string, Meaning][] {
  return [
    ...[...departments, ...categories].map((section) => listingLink(section)),
    ...values.map((value) => listingLink(undefined, value)),
    ...categories.map((category): [string, Meaning] => [
      `/products/filter/category/${category.slug}`,
      listingLink(category)[1],
    ]),
    ...products
      .filter(({ published }) => published)
      .map(({ id, slug }): [string, Meaning] => [`/products/${slug}`, { productId: id }]),
  ];
}

function judgeProduct(page: Page, productId: number, { products }: Catalogue, lineage: Lineage) {
  const forSale = products.filter(({ published }) => published);
  if (page.status === 200) {
    const shown = forSale.find(({ slug }) => page.path === `/products/${slug}`);
    expect(lineage.heirsOf('products', productId)).toContain(shown?.id);
    return 'product shown';
  }
  expect(forSale.map(({ id }) => id)).not.toContain(productId);
  expect(page.$('h1').text()).toContain('is no longer sold');
  expect(page.$('.shelf .card').length > 0).toBe(forSale.length > 0);
  return 'product withdrawn';
}

function judgeListing(page: Page, { section, value }: Meaning, now: Catalogue, lineage: Lineage) {
  expect(page.status).toBe(200);
  const [base = '', filter] = new URL(String(page.$('[rel=canonical]').attr('href'))).pathname.split(
    '/filter/',
  );
  const shownValue = now.values.find(({ type, slug }) => filter === `${type.slug}/${slug}`);
  const shownSection =
    sectionAt(shop.services.navigation.current, base) ??
    now.categories.find(({ slug }) => filter === `category/${slug}`);
  const expected = now.products.filter(
    ({ published, categoryIds, valueIds }) =>
      published &&
      (!shownSection || categoryIds.some((id) => shownSection.categoryIds.includes(id))) &&
      (!shownValue || valueIds.includes(shownValue.id)),
  );
  expect(listedSlugs(page).sort()).toEqual(expected.map(({ slug }) => slug).sort());

  const saysSectionWent = /no longer exists, so|were dropped: category/.test(page.text);
  const saysValueWent = /were dropped: (?!category)/.test(page.text);
  if (section && saysSectionWent) {
    expect(lineage.isDeleted(section.kind, section.id)).toBe(true);
  } else if (section) {
    expect(shownSection && kindOf(shownSection)).toBe(section.kind);
    expect(lineage.heirsOf(section.kind, section.id)).toContain(shownSection?.id);
  }
  if (value && saysValueWent) {
    expect(lineage.isDeleted('values', value.id)).toBe(true);
  } else if (value) {
    expect(lineage.heirsOf('types', value.typeId)).toContain(shownValue?.typeId);
    expect(lineage.heirsOf('values', value.id)).toContain(shownValue?.id);
  }
  if (saysSectionWent || saysValueWent) return saysSectionWent ? 'section gone' : 'value gone';
  return page.text.includes('has been merged') ? 'section merged' : 'listing shown';
}

describe('after random renames, merges, deletions and returns of old names', () => {
  it.each(SEEDS)(
    'every link that was ever shared shows what it named, or says why not (seed %s)',
    async (seed) => {
      const dice = seeded(`links ${seed}`);
      const lineage = new Lineage();
      const edits = randomEdits(shop, await signedInAdmin(shop), dice, lineage);
      const names = Object.keys(edits) as (keyof typeof edits)[];
      const shared = new Map<string, Map<string, Meaning>>();
      const story: string[] = [];
      const outcomes = new Set<string>();
      let now = await catalogue();

      async function editAndShare() {
        const name = now.products.length < 3 || dice.chance(0.2) ? 'importProduct' : dice.pick(names);
        await edits[name]();
        now = await catalogue();
        for (const kind of ['departments', 'categories', 'types', 'values', 'products'] as const)
          lineage.observe(kind, now[kind]);
        const filtered = dice.chance(0.3)
          ? [listingLink(dice.pick(now.categories), dice.pick(now.values))]
          : [];
        story.push(name);
        for (const [path, meaning] of [...linksIn(now), ...filtered]) {
          const key = JSON.stringify(meaning);
          if (!shared.get(path)?.has(key)) story.push(`  shares ${path} for ${key}`);
          shared.set(path, (shared.get(path) ?? new Map()).set(key, meaning));
        }
      }

      async function reopen(path: string, meanings: Iterable<Meaning>) {
        const page = await shop.visitor().get(path);
        for (const meaning of meanings) {
          try {
            outcomes.add(
              meaning.productId
                ? judgeProduct(page, meaning.productId, now, lineage)
                : judgeListing(page, meaning, now, lineage),
            );
          } catch (cause) {
            const fault = `${path}, shared for ${JSON.stringify(meaning)}, led to ${page.path}`;
            throw new Error(`${fault} after:\n${story.join('\n')}`, { cause });
          }
        }
      }

      for (let round = 0; round < ROUNDS; round++) {
        for (let edit = 0; edit < EDITS_IN_A_ROUND; edit++) await editAndShare();
        for (const [path, meanings] of shared) await reopen(path, meanings.values());
      }
      expect(outcomes.size).toBeGreaterThanOrEqual(5);
    },
  );
});
