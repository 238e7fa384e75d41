function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toUpperCase();
}

function codesByName(list: string): ReadonlyMap<string, string> {
  return new Map(
    list.split(',').map((entry) => {
      const [code = '', ...name] = entry.trim().split(' ');
      return [folded(name.join('')), code];
    }),
  );
}

/** Countries whose people write a state by its name or its postal code alike. */
const STATES: Readonly<Record<string, ReadonlyMap<string, string>>> = {
  US: codesByName(`
    AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware,
    DC District of Columbia, DC Washington DC, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois,
    IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts,
    MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada,
    NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina, ND North Dakota, OH Ohio,
    OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota,
    TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington, WV West Virginia, WI Wisconsin,
    WY Wyoming, AS American Samoa, GU Guam, MP Northern Mariana Islands, PR Puerto Rico, VI Virgin Islands,
    AA Armed Forces Americas, AE Armed Forces Europe, AP Armed Forces Pacific`),
  CA: codesByName(`
    AB Alberta, BC British Columbia, BC Colombie-Britannique, MB Manitoba, NB New Brunswick,
    NB Nouveau-Brunswick, NL Newfoundland and Labrador, NL Newfoundland, NT Northwest Territories,
    NS Nova Scotia, NS Nouvelle-Écosse, NU Nunavut, ON Ontario, PE Prince Edward Island, PE PEI, QC Quebec,
    SK Saskatchewan, YT Yukon`),
  AU: codesByName(`
    ACT Australian Capital Territory, NSW New South Wales, NT Northern Territory, QLD Queensland,
    SA South Australia, TAS Tasmania, VIC Victoria, WA Western Australia`),
};

/** One spelling for each state: "new york" and "N.Y." both give NY. */
export function stateKey(country: string, state: string): string {
  const key = folded(state);
  return STATES[country]?.get(key) ?? key;
}

/** False for a blank, and for a misspelling in a country whose states are listed here. */
export function isState(country: string, state: string): boolean {
  const key = stateKey(country, state);
  const known = STATES[country];
  return known ? [...known.values()].includes(key) : key !== '';
}
