import { load } from 'cheerio';
import { type TemplateNode, templateNodes, templateStrings } from './sources.js';

const READ_ATTRIBUTES = ['alt', 'aria-label', 'placeholder', 'title'];
/** What a macro prints for the inside of a tag. */
const ATTRIBUTES_ONLY = /^[a-z-]+="/;

function printed(node: TemplateNode) {
  return node.typename === 'TemplateData' ? String(node.value) : templateStrings(node).join(' ');
}

/** Words that a template shows without `t`: its markup is read with every branch taken, and variables empty. */
export function untranslatedText(source: string) {
  const outputs = templateNodes(source).filter((node) => node.typename === 'Output');
  const $ = load(outputs.flatMap((output) => (output.children ?? []).map(printed)).join(''), {
    scriptingEnabled: false,
  });
  $('style, script').remove();
  const attributes = READ_ATTRIBUTES.flatMap((name) =>
    $(`[${name}]`)
      .toArray()
      .map((element) => element.attribs[name] ?? ''),
  );
  return [...$.root().text().split('\n'), ...attributes]
    .map((text) => text.trim())
    .filter((text) => /\p{L}{2}/u.test(text) && !ATTRIBUTES_ONLY.test(text));
}
