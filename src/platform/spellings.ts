/** British and American spellings of English words. Pairs of which one is also another word, such as cheque and check, are left out. */

interface Family {
  stems: string;
  /** Each is British, then American. */
  endings: string;
}

const FAMILIES: Family[] = [
  {
    stems: `arb ard arm behavi cand col discol endeav fav flav glam harb hon hum lab multicol neighb od parl
      rum sav splend tricol tum val vap vig watercol`,
    endings: `our:or ours:ors oured:ored ouring:oring ourings:orings ourful:orful ourless:orless ourite:orite
      ourites:orites oury:ory ourable:orable ourway:orway ourways:orways ourfast:orfast ourhood:orhood`,
  },
  {
    stems: `calib cent centilit centimet fib kilomet lit lust met microfib millilit millimet mit och sab scept somb
      spect theat`,
    endings: 're:er res:ers red:ered reglass:erglass reboard:erboard',
  },
  {
    stems: `accessor anod atom caramel carbon civil colon custom deodor emphas energ equal fertil galvan harmon
      homogen human ion item local magnet maxim memor mercer minim mobil modern moistur motor nebul neutral optim
      organ oxid pasteur personal polar pressur random real recogn revital rubber sanit special stabil standard
      steril styl synchron synthes tender util vapor visual volum vulcan weather winter`,
    endings: 'ise:ize ised:ized ises:izes ising:izing iser:izer isers:izers isation:ization isable:izable',
  },
  { stems: 'anal catal paral', endings: 'yse:yze ysed:yzed ysing:yzing yser:yzer ysers:yzers' },
  {
    stems: `bevel cancel channel chisel counsel dial enamel fuel funnel jewel label level marvel model panel
      pedal quarrel shovel signal stencil swivel tassel towel travel tunnel`,
    endings: 'led:ed ling:ing ler:er lers:ers',
  },
  { stems: 'def lic off pret', endings: 'ence:ense ences:enses' },
  { stems: 'anal catal dial', endings: 'ogue:og ogues:ogs' },
  { stems: 'gr', endings: 'ey:ay eys:ays eyish:ayish eyed:ayed eyscale:ayscale' },
  {
    stems: 'm',
    endings: 'ould:old oulds:olds oulded:olded oulding:olding ouldings:oldings ouldable:oldable',
  },
];

const WORDS = `aeroplane:airplane aeroplanes:airplanes ageing:aging aluminium:aluminum anaesthetic:anesthetic
  artefact:artifact artefacts:artifacts carburettor:carburetor chequered:checkered chilli:chili chillies:chilies
  cosy:cozy cosies:cozies doughnut:donut doughnuts:donuts encyclopaedia:encyclopedia enrol:enroll fulfil:fulfill
  gramme:gram grammes:grams instalment:installment jewellery:jewelry kilogramme:kilogram liquorice:licorice
  manoeuvre:maneuver marvellous:marvelous moustache:mustache moustaches:mustaches omelette:omelet
  orthopaedic:orthopedic paediatric:pediatric plough:plow ploughs:plows practise:practice programme:program
  programmes:programs pyjama:pajama pyjamas:pajamas sceptic:skeptic skilful:skillful speciality:specialty
  specialities:specialties sulphate:sulfate sulphur:sulfur tyre:tire tyres:tires woollen:woolen woollens:woolens
  yoghurt:yogurt yoghurts:yogurts`;

function pairsIn(text: string, stem = ''): [string, string][] {
  return text.split(/\s+/).map((pair) => {
    const [british, american] = pair.split(':');
    return [stem + british, stem + american];
  });
}

/** Not every stem takes every ending, but a word that nobody writes does no harm. */
const PAIRS = [
  ...FAMILIES.flatMap(({ stems, endings }) => stems.split(/\s+/).flatMap((stem) => pairsIn(endings, stem))),
  ...pairsIn(WORDS),
];
const AMERICAN = new Map(PAIRS);
const BRITISH = new Map(PAIRS.map(([british, american]) => [american, british]));

/** Takes one word in lower case, and gives it back unless it is a British spelling. */
export function americanSpelling(word: string): string {
  return AMERICAN.get(word) ?? word;
}

/** Gives "gray" for "grey" and "grey" for "gray", and nothing for a word that has one spelling. */
export function otherSpelling(word: string): string | undefined {
  return AMERICAN.get(word) ?? BRITISH.get(word);
}
