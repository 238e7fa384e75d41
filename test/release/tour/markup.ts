import type { CheerioAPI } from 'cheerio';
import { tidy } from '../shown.js';
import { leavesOf } from './leaves.js';
import { mask } from './masks.js';

/** Fields whose value the shop makes up for each form that it draws. */
export const ONE_TIME_FIELDS = ['_csrf', 'key', 'reviewed'];

/** What scripts and stylesheets hold on to: `data-*` attributes and the ids of forms. */
export function hooksIn($: CheerioAPI) {
  const hooks = $('*')
    .toArray()
    .flatMap((element) => {
      const attributes = $(element).attr() ?? {};
      const names = Object.keys(attributes).filter((name) => name.startsWith('data-'));
      const id = $(element).is('form[id]') ? [`form#${attributes.id}`] : [];
      return [...id, ...names.map((name) => mask(`[${name}="${attributes[name]}"]`))];
    });
  return [...new Set(hooks)];
}

/** Every text and attribute, with the element that holds it, as often as it occurs. */
export function renderedIn($: CheerioAPI) {
  return $('*')
    .toArray()
    .flatMap((node) => {
      const element = $(node);
      const tag = String(element.prop('tagName')).toLowerCase();
      if (element.is('[type="application/ld+json"]')) return leavesOf(JSON.parse(element.text()), 'ld+json');
      const attributes = { ...element.attr() };
      if (ONE_TIME_FIELDS.includes(String(attributes.name)) && attributes.value)
        attributes.value = '<one-time>';
      const texts = element
        .contents()
        .toArray()
        .flatMap((child) => (child.nodeType === 3 ? child.data.split('\n') : []))
        .filter(tidy);
      return [
        ...Object.entries(attributes).map(([name, value]) => `${tag}[${name}="${value}"]`),
        ...texts.map((text) => `${tag}: ${text}`),
      ];
    })
    .map((statement) => mask(tidy(statement)));
}
