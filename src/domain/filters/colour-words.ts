/** Colour words in English, French, German and Spanish, in lower case, without accents or spaces. */

interface ColourFamily {
  colour: string;
  /** The plain colour in the other languages. */
  words: string;
  /** The trade's shades of it: some names, then their colour. These win over CSS's names, whose khaki is yellow. */
  shades: string;
}

export const COLOUR_FAMILIES: Record<string, ColourFamily> = {
  black: {
    colour: '#111111',
    words: 'noir noire schwarz negro negra',
    shades: 'jet,onyx,ebony,raven #0d0d0f  tar,coal,carbon,licorice #232323',
  },
  white: {
    colour: '#ffffff',
    words: 'blanc blanche weiss blanco blanca',
    shades: `offwhite,blanccasse,blancoroto,chalk,milk #f6f3ea  ivory,ivoire,elfenbein,marfil #fffbea
      cream,creme,crema,vanilla #f7efd7  pearl,perle,perla,bone #eee9df  snow #fbfbfd`,
  },
  gray: {
    colour: '#8b8d90',
    words: 'grey gris grise grau',
    shades: `charcoal,anthracite,anthrazit,antracita #3a3e42  graphite,graphit,grafito,gunmetal,asphalt #4b5056
      slate,ardoise,schiefer,pizarra #66727f  steel,pewter,lead #7c848c  smoke,concrete,heathergray #a2a4a6
      ash,fog,mist,cloud,dove #c6c8ca`,
  },
  beige: {
    colour: '#dcc9a8',
    words: 'beis',
    shades: `oatmeal,oat,ecru,crudo,natural,naturel,natur,linen,parchment,oyster #e3d9c3  sand,sable,arena #d8c39a
      stone #bdb5a4  khaki,kaki,caqui #b3a277  taupe #94836f  nude #e3bfa5  champagne,straw,wheat #ead9ac
      camel #c19a6b  tan #cda777`,
  },
  brown: {
    colour: '#74492a',
    words: 'marron brun brune braun pardo',
    shades: `chocolate,chocolat,schoko,espresso #4a2c1d  coffee,cafe,mocha,walnut,bark,mud #654a38
      chestnut,mahogany #6f3524  cognac,caramel,tobacco,cinnamon,nutmeg,teak,hazel,cedar,oak #9c622f
      bronze,bronce #a4712f  copper,cuivre,kupfer,cobre #b66a3c`,
  },
  red: {
    colour: '#d32f2f',
    words: 'rouge rot rojo roja',
    shades: `burgundy,bordeaux,burdeos,wine,wein,vino,maroon,merlot,oxblood,garnet,granate #701c2e
      crimson,cherry,cerise,ruby,cranberry #ad1433  scarlet #e8281e  brick,brique #a4422f`,
  },
  orange: {
    colour: '#f57c1f',
    words: 'naranja',
    shades: `rust,rouille,rost,burntorange #b5501e  terracotta,terracota #c8684a  coral,corail,koralle #f87a63
      peach,peche,apricot,melocoton #fbbf99  amber #f0a416  tangerine #f68b1f`,
  },
  yellow: {
    colour: '#f6d32d',
    words: 'jaune gelb amarillo amarilla',
    shades: `mustard,moutarde,senf,mostaza #d1a12a  ocher,ocre,ocker #c88a2a  lemon,citron,limon #f9ee5a
      honey,miel #dfa63c  butter #f8e9a1`,
  },
  green: {
    colour: '#2e7d32',
    words: 'vert verte grun gruen verde',
    shades: `olive,oliv,oliva #6b6f32  army,military,moss,camo #566137  forest,hunter,pine,bottle,sapin #1f4a30
      sage,sauge,salbei #9caf88  mint,menthe,menta,seafoam #a9e2c6  lime #9ccf35  teal #14787a
      emerald,emeraude,smaragd,esmeralda,jade #119668`,
  },
  blue: {
    colour: '#1f5fbf',
    words: 'bleu bleue blau azul',
    shades: `navy,marine,marino #1c2951  midnight,ink,nuit,nacht #181f3a  royal,roi,cobalt,sapphire,ultramarine #2445b8
      indigo #2f3a7a  denim,jean,chambray #4a6c96  sky,ciel,himmel,celeste,babyblue,powderblue #97c9ec
      turquoise,turkis,tuerkis,turquesa,aqua,cyan #3cc4c9  petrol,petrole #1b5665  periwinkle #a3aee8`,
  },
  purple: {
    colour: '#7440a3',
    words: 'violet violette violett lila morado morada violeta pourpre purpura',
    shades: `lavender,lavande,lavendel,lavanda,lilac,lilas,flieder #bda7dc  mauve,malva #b287a6
      plum,prune,pflaume,aubergine,eggplant,berenjena #582a4f  berry #8a2a5a  amethyst #9966cc`,
  },
  pink: {
    colour: '#f29bb8',
    words: 'rose rosa rosado rosada',
    shades: `blush #f3c9c6  fuchsia,fuschia,fucsia,magenta,hotpink #e02a8a  salmon,saumon,lachs #f7998a
      raspberry,framboise #c92a5c  dustyrose,dustypink,altrosa #cf9a9e  rosegold #dba494`,
  },
  gold: {
    colour: '#d0a935',
    words: 'golden dore doree oro dorado dorada',
    shades: 'brass,laiton,messing #b59a45',
  },
  silver: {
    colour: '#c2c5c9',
    words: 'argent argente silber plata plateado plateada',
    shades: 'chrome,sterling,platinum,aluminum,alloy,nickel #cfd3d7',
  },
};

export const DARK_WORDS = /^(dark|deep|foncee?|dunkel|oscur[oa])$/;
export const LIGHT_WORDS = /^(light|pale|pastel|claire?|hell|clar[oa])$/;
export const MANY_COLOURS = /^(multi|multicolor\w*|rainbow|bunt|mehrfarbig)$/;
