import type { Locale } from '../settings/locale.js';

/** Parts that an address lacks are empty. */
export interface Address {
  name: string;
  line1: string;
  line2: string;
  city: string;
  region: string;
  postcode: string;
  /** ISO 3166-1 alpha-2. */
  country: string;
  phone: string;
}

export interface SavedAddress extends Address {
  id: number;
}

export const MAX_SAVED_ADDRESSES = 100;

function codes(list: string): string[] {
  return list.split(/\s+/);
}

/** ISO 3166-1, and XK, which carriers use for Kosovo. */
export const COUNTRY_CODES: readonly string[] =
  codes(`AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV
    BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI
    FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO
    IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG
    MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK
    PL PM PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC
    TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS XK YE YT ZA ZM ZW`);

/** Elsewhere these parts are optional: asking for one that does not exist would stop a sale. */
const NEEDS_POSTCODE = new Set(
  codes(`AR AT AU BE BG BR CA CH CN CZ DE DK EE ES FI FR GB GR HR HU IN IT JP KR LT LU LV MX MY NL NO NZ PL PT
    RO SE SG SI SK TH TR TW UA US ZA`),
);
const NEEDS_REGION = new Set(codes('AU BR CA IN MX US'));

export function requiredParts(country: string): ('region' | 'postcode')[] {
  return [
    ...(NEEDS_REGION.has(country) ? (['region'] as const) : []),
    ...(NEEDS_POSTCODE.has(country) ? (['postcode'] as const) : []),
  ];
}

export interface CountryOption {
  value: string;
  label: string;
}

/** Named and sorted in the shop's language. */
export function countryOptions(locale: Locale, offered: readonly string[] = COUNTRY_CODES): CountryOption[] {
  return offered
    .map((value) => ({ value, label: locale.country(value) }))
    .sort((a, b) => a.label.localeCompare(b.label));
}

/** The country that a blank form starts with: the one in the shop's locale, such as `en-GB`. */
export function homeCountry(localeTag: string): string {
  return new Intl.Locale(localeTag).maximize().region ?? '';
}
