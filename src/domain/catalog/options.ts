import { slugify } from '../../platform/slug.js';
import { type Message, message } from '../../platform/translation.js';
import type { Attributes, AttributeType, AttributeValue } from '../filters/attributes.js';
import { guessDisplay, holdsSizes } from '../filters/display.js';
import { inSizeOrder } from '../filters/sizes.js';
import { NAMELESS_OPTION, nameKey, twinKey } from './names.js';
import { bestVariant, type Product, type Variant } from './product.js';

/**
 * Choosing a variant by its options. The form holds `variant`, and a field for each option that is empty until the
 * shopper picks another value. So `variant` decides unless something was picked, whoever posts the form.
 */

const MAX_SWATCHES = 40;
const MAX_BUTTONS = 20;
const OPTION_FIELD = /^option-(\d)$/;

/** The value that the variant `likeId` has for the option at `at`. Unlike its text, that outlasts a renaming. */
export interface OptionPick {
  at: number;
  likeId: number;
}

export interface OptionChoice {
  id: string;
  /** What the form sends for it. */
  value: string;
  label: string;
  swatch: string | null;
  selected: boolean;
  /** With the other options as they are. */
  state: 'in-stock' | 'sold-out' | 'missing';
  /** Only where picking it settles the variant, and prices differ. */
  price?: number;
}

export interface OptionControl {
  field: string;
  /** Empty when the option has no name. */
  name: string;
  /** An option with one value is `fixed`: it is stated, and not chosen. */
  display: 'fixed' | 'swatches' | 'buttons' | 'list';
  /** The other options' values, on which each choice's state depends. */
  given: string;
  /** The selected choice's label. */
  chosen: string;
  choices: OptionChoice[];
  filter?: AttributeType;
}

function keyOf(variant: Variant, at: number): string {
  return nameKey((variant.options[at] ?? '').trim());
}

/** The places of the options whose values differ between variants. */
export function varyingOptions({ optionNames, variants }: Product): number[] {
  return [...optionNames.keys()].filter((at) => {
    const first = keyOf(variants[0], at);
    return variants.some((variant) => keyOf(variant, at) !== first);
  });
}

/** Finds the filter value that a text of the option at `at` stands for, which has its swatch and its place in the order. */
function filterValuesOf(
  { optionNames, valueIds }: Product,
  attributes: Attributes,
  at: number,
): (text: string) => AttributeValue | undefined {
  const name = optionNames[at];
  if (!name || name === NAMELESS_OPTION) return () => undefined;
  const own = valueIds.flatMap((id) => attributes.values.get(id) ?? []);
  const byName = new Map(own.filter(({ type }) => type.name === name).map((value) => [value.name, value]));
  let byTwinKey: Map<string, AttributeValue> | undefined;

  // The filter or the value may be spelt otherwise than the option, or have been renamed or merged.
  function findRespelt(text: string, filterName: string): AttributeValue | undefined {
    byTwinKey ??= new Map(own.map((value) => [`${twinKey(value.type.name)}\n${twinKey(value.name)}`, value]));
    const twin = byTwinKey.get(`${twinKey(filterName)}\n${twinKey(text)}`);
    const found = twin ?? attributes.find(slugify(filterName), slugify(text));
    return found && own.includes(found) ? found : undefined;
  }
  return (text) => byName.get(text) ?? findRespelt(text, name);
}

/** Keeps each wanted value in turn, unless that would leave no variant. */
function narrow(variants: Variant[], wanted: Iterable<[at: number, like: Variant]>): Variant[] {
  let left = variants;
  for (const [at, like] of wanted) {
    const key = keyOf(like, at);
    const matching = left.filter((variant) => keyOf(variant, at) === key);
    if (matching.length > 0) left = matching;
  }
  return left;
}

/** In the order given. A value that is no id is kept as one that no variant has, so that it is refused. */
export function readPicks(fields: Record<string, unknown>): OptionPick[] {
  return Object.entries(fields).flatMap(([name, value]) => {
    const at = OPTION_FIELD.exec(name)?.[1];
    return at && value ? { at: Number(at), likeId: Number(value) } : [];
  });
}

export interface Picked {
  /** What was picked, or else the nearest to it. */
  variant: Variant;
  /** Why it may not be what the shopper meant. */
  doubt?: Message;
}

export const OPTION_WITHDRAWN: Message = message('That option is no longer offered.');
export const CHOOSE_AN_OPTION: Message = message('Choose one of the options.');

/**
 * Changes the variant `fromId` by the shopper's picks. Where no variant has them all, the latest pick counts most
 * and then the earlier options, so picking from the top down reaches any variant.
 */
export function applyPicks(product: Product, fromId: number | undefined, picks: OptionPick[]): Picked {
  const { variants, optionNames } = product;
  const find = (id: number | undefined): Variant | undefined => variants.find((each) => each.id === id);
  const asked = find(fromId);
  const from = asked ?? bestVariant(variants);
  let isWithdrawn = fromId !== undefined && !asked;
  const wanted = new Map<number, Variant>();
  for (const { at, likeId } of picks.toReversed()) {
    const like = at < optionNames.length ? find(likeId) : undefined;
    if (like) wanted.set(at, like);
    else isWithdrawn = true;
  }
  for (const at of optionNames.keys()) if (!wanted.has(at)) wanted.set(at, from);

  const nearest = picks.length > 0 ? narrow(variants, wanted) : [from];
  const variant = nearest.includes(from) ? from : bestVariant(nearest);
  if (isWithdrawn) return { variant, doubt: OPTION_WITHDRAWN };
  if ([...wanted].some(([at, like]) => keyOf(like, at) !== keyOf(variant, at))) {
    const options = optionNames.flatMap((_, at) => wanted.get(at)?.options[at] || []).join(' / ');
    return { variant, doubt: message('This product does not come in {options}.', { options }) };
  }
  return variant === from || nearest.length === 1 ? { variant } : { variant, doubt: CHOOSE_AN_OPTION };
}

/** A choice, and the filter value that gives it its place. */
type Entry = [OptionChoice, AttributeValue | undefined];

/** Sizes go in their filter's order, or the natural one where it lacks some. Other values stay as the owner listed them. */
function inOrder(entries: Entry[], name: string, filter: AttributeType | undefined): OptionChoice[] {
  const named = entries.map(([choice, value]) => ({ name: choice.label, choice, order: value?.order ?? -1 }));
  const display = filter?.display ?? guessDisplay(name);
  const areSizes = entries.length > 1 && (display === 'grid' || (display === 'list' && holdsSizes(named)));
  if (!areSizes) return named.map(({ choice }) => choice);
  const isPlaced = named.every(({ order }) => order >= 0);
  return (isPlaced ? named.sort((a, b) => a.order - b.order) : inSizeOrder(named)).map(
    ({ choice }) => choice,
  );
}

function control(field: string, name: string, given: string, entries: Entry[]): OptionControl {
  const filter = entries.find(([, value]) => value)?.[1]?.type;
  const choices = inOrder(entries, name, filter);
  const hasSwatches = filter?.display === 'swatches' && choices.some(({ swatch }) => swatch);
  let display: OptionControl['display'] = hasSwatches ? 'swatches' : 'buttons';
  if (choices.length > (hasSwatches ? MAX_SWATCHES : MAX_BUTTONS)) display = 'list';
  return {
    field,
    name: name === NAMELESS_OPTION ? '' : name,
    display: choices.length === 1 ? 'fixed' : display,
    given,
    chosen: choices.find(({ selected }) => selected)?.label ?? '',
    choices,
    filter,
  };
}

function groupByValue(variants: Variant[], at: number): [Variant, ...Variant[]][] {
  const groups = new Map<string, [Variant, ...Variant[]]>();
  for (const variant of variants) {
    const key = keyOf(variant, at);
    const group = groups.get(key);
    if (group) group.push(variant);
    else groups.set(key, [variant]);
  }
  return [...groups.values()];
}

function optionControl(
  product: Product,
  attributes: Attributes,
  shown: Variant,
  at: number,
  others: number[],
): OptionControl {
  const field = `option-${at}`;
  const fitting = new Set(
    narrow(
      product.variants,
      others.map((other) => [other, shown]),
    ),
  );
  const filterValue = filterValuesOf(product, attributes, at);
  const entries = groupByValue(product.variants, at).map((group, place): Entry => {
    const matches = group.filter((variant) => fitting.has(variant));
    const selected = group.includes(shown);
    const label = group[0].options[at]?.trim() ?? '';
    const value = filterValue(label);
    const stockState = matches.some(({ inStock }) => inStock) ? 'in-stock' : 'sold-out';
    const choice: OptionChoice = {
      id: `${field}-${place}`,
      value: selected ? '' : String((matches[0] ?? group[0]).id),
      label,
      swatch: value?.swatch ?? null,
      selected,
      state: matches.length > 0 ? stockState : 'missing',
    };
    return [choice, value];
  });
  const given = others.flatMap((other) => shown.options[other] || []).join(' / ');
  return control(field, product.optionNames[at] ?? '', given, entries);
}

/** Chooses among variants outright: by the one option that varies, or by their SKUs where their options read alike. */
function variantControl(
  product: Product,
  attributes: Attributes,
  shown: Variant,
  at: number,
  variants: Variant[],
): OptionControl {
  const filterValue = filterValuesOf(product, attributes, at);
  const entries = groupByValue(variants, at).flatMap((twins) =>
    twins.map((variant, place): Entry => {
      const { id, sku, options, inStock, price } = variant;
      const text = options[at]?.trim() ?? '';
      const hasOwnSku = sku && !twins.some((twin) => twin !== variant && twin.sku === sku);
      const mark = hasOwnSku ? sku : `#${place + 1}`;
      const value = filterValue(text);
      const choice: OptionChoice = {
        id: `variant-${id}`,
        value: String(id),
        label: twins.length > 1 ? `${text} ${mark}`.trim() : text || sku,
        swatch: twins.length > 1 ? null : (value?.swatch ?? null),
        selected: variant === shown,
        state: inStock ? 'in-stock' : 'sold-out',
        price: product.priceVaries ? price : undefined,
      };
      return [choice, value];
    }),
  );
  return control('variant', product.optionNames[at] ?? '', '', entries);
}

const NO_OPTION = -1;

/** One control for each option, as it stands while `shown` is chosen. */
export function optionControls(product: Product, attributes: Attributes, shown: Variant): OptionControl[] {
  const { variants, optionNames } = product;
  if (variants.length === 1) return [];
  const varying = varyingOptions(product);
  const controls = optionNames.flatMap((_, at) => {
    if (!varying.includes(at))
      return keyOf(shown, at) ? optionControl(product, attributes, shown, at, []) : [];
    if (varying.length === 1) return variantControl(product, attributes, shown, at, variants);
    const others = varying.filter((other) => other !== at);
    return optionControl(product, attributes, shown, at, others);
  });
  const twins = narrow(
    variants,
    varying.map((at) => [at, shown]),
  );
  if (varying.length !== 1 && twins.length > 1)
    controls.push(variantControl(product, attributes, shown, NO_OPTION, twins));
  return controls;
}
