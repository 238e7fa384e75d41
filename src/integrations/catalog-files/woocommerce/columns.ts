import { weightUnitIn } from '../../../domain/import/numbers.js';
import type { Row } from '../catalog-file.js';
import { type Assignment, headerMatcher, type NameAndValue, numberedPairs } from '../columns.js';

/** English, French, Spanish, German, Italian, Portuguese, Dutch, Polish and Russian. */
const HEADERS = {
  id: 'ID|Identyfikator',
  type: 'Type|Tipo|Typ|Rodzaj|Тип',
  sku: 'SKU|UGS|Artikelnummer|COD|REF|Артикул',
  barcode:
    'GTIN, UPC, EAN, or ISBN|GTIN, UPC, EAN ou ISBN|GTIN, UPC, EAN o ISBN|GTIN, UPC, EAN oder ISBN|GTIN',
  name: 'Name|Nom|Nombre|Nome|Naam|Nazwa|Имя|Название',
  published: 'Published|Publié|Publicado|Veröffentlicht|Pubblicato|Gepubliceerd|Opublikowano|Опубликован',
  featured:
    'Is featured?|Mis en avant ?|¿Está destacado?|Ist hervorgehoben?|In primo piano?|Em destaque?|Uitgelicht?|Czy wyróżniony?|Рекомендуемый?',
  visibility:
    'Visibility in catalog|Visibility in catalogue|Visibilité dans le catalogue|Visibilidad en el catálogo|Sichtbarkeit im Katalog|Visibilità nel catalogo|Visibilidade no catálogo|Zichtbaarheid in catalogus|Widoczność w katalogu|Видимость в каталоге',
  summary:
    'Short description|Description courte|Descripción corta|Kurzbeschreibung|Breve descrizione|Descrição curta|Korte omschrijving|Korte beschrijving|Krótki opis|Краткое описание|Короткое описание',
  description:
    'Description|Descripción|Beschreibung|Descrizione|Descrição|Beschrijving|Omschrijving|Opis|Описание',
  saleStarts:
    'Date sale price starts|Date de début de promo|Día en que empieza el precio rebajado|Datum, an dem Angebotspreis beginnt|Дата начала действия скидки',
  saleEnds:
    'Date sale price ends|Date de fin de promo|Día en que termina el precio rebajado|Datum, an dem Angebotspreis endet|Дата окончания действия скидки',
  inStock:
    'In stock?|En stock ?|¿En inventario?|¿Existencias?|Vorrätig?|In magazzino?|Em estoque?|Op voorraad?|W magazynie?|В наличии?',
  stock: 'Stock|Inventario|Lager|Bestand|Lagerbestand|Magazzino|Estoque|Voorraad|Stan magazynowy|Запасы',
  backorders:
    'Backorders allowed?|Autoriser les commandes de produits en rupture ?|¿Permitir reservas de productos agotados?|Lieferrückstände erlaubt?|Nabestellingen toestaan?',
  weight: 'Weight|Poids|Peso|Gewicht|Waga|Вес',
  reviews:
    'Allow customer reviews?|Autoriser les avis clients ?|¿Permitir valoraciones de clientes?|Kundenbewertungen erlauben?|Kundenrezensionen erlauben?',
  salePrice:
    'Sale price|Tarif promo|Prix promo|Precio rebajado|Precio de oferta|Angebotspreis|Prezzo in offerta|Preço promocional|Actieprijs|Cena promocyjna|Акционная цена|Цена распродажи',
  price:
    'Regular price|Tarif régulier|Prix régulier|Precio normal|Regulärer Preis|Prezzo di listino|Preço normal|Preço|Reguliere prijs|Normale prijs|Cena|Базовая цена|Price',
  categories: 'Categories|Categorías|Kategorien|Categorie|Categorieën|Kategorie|Категории',
  tags: 'Tags|Étiquettes|Etiquetas|Schlagwörter|Tag|Tagi|Метки',
  images: 'Images|Imágenes|Bilder|Immagini|Immagine|Imagens|Afbeeldingen|Obrazki|Изображения',
  parent: 'Parent|Superior|Übergeordnetes Produkt|Genitore|Ascendente|Hoofd|Nadrzędny|Родительский',
  grouped:
    'Grouped products|Groupes de produits|Produits groupés|Productos agrupados|Gruppierte Produkte|Prodotti raggruppati|Gegroepeerde producten|Сгруппированные товары',
  upsells: 'Upsells|Produits suggérés|Ventas dirigidas|Zusatzverkäufe|Up-sell|Апсэлы|Апсейл',
  crossSells: 'Cross-sells|Ventes croisées|Ventas cruzadas|Cross-Sells (Querverkäufe)|Cross-sell|Кросселы',
  externalUrl: 'External URL|URL externe|URL externa|Externe URL|URL esterno|Внешний URL',
  buttonText:
    'Button text|Libellé du bouton|Texto del botón|Testo del pulsante|Texto do botão|Knop tekst|Текст кнопки',
  position: 'Position|Posición|Posizione|Posição|Positie|Pozycja|Позиция',
  brands: 'Brands|Marques|Marcas|Marken|Marchi|Merken|Marki|Бренды|Brand',
};

export type WooField = keyof typeof HEADERS;

export const matchWooHeader = headerMatcher(HEADERS);

/** The type column holds these English words in every language. */
const PRODUCT_TYPE = /^(simple|variable|variation|grouped|external)\b/i;

const _ = undefined;
const BEFORE_STOCK: Assignment<WooField> = [
  'name',
  'published',
  'featured',
  'visibility',
  'summary',
  'description',
  'saleStarts',
  'saleEnds',
  _,
  _,
  'inStock',
  'stock',
];
const FROM_BACKORDERS: Assignment<WooField> = [
  'backorders',
  _,
  'weight',
  _,
  _,
  _,
  'reviews',
  _,
  'salePrice',
  'price',
  'categories',
  'tags',
  _,
  'images',
  _,
  _,
  'parent',
  'grouped',
  'upsells',
  'crossSells',
  'externalUrl',
  'buttonText',
  'position',
];

export function holdsProductTypes(sample: Row[], column: number): boolean {
  const values = sample.map(({ cells }) => cells[column] ?? '').filter(Boolean);
  return values.length > 0 && values.filter((value) => PRODUCT_TYPE.test(value)).length * 2 > values.length;
}

/** A full export has one order of columns in every language. Newer versions add a GTIN and a low-stock column. */
function standardOrder(header: string[], sample: Row[]): Assignment<WooField> | undefined {
  if (!holdsProductTypes(sample, 1)) return undefined;
  const hasUnit = (column: number): boolean => /[(（].+[)）]/.test(header[column] ?? '');
  for (const gtin of [[], ['barcode' as const]]) {
    for (const lowStock of [[], [_]]) {
      const order: Assignment<WooField> = [
        'id',
        'type',
        'sku',
        ...gtin,
        ...BEFORE_STOCK,
        ...lowStock,
        ...FROM_BACKORDERS,
      ];
      const weight = order.indexOf('weight');
      const visibility = order.indexOf('visibility');
      const fits =
        header.length >= order.length &&
        [0, 1, 2, 3].every((offset) => hasUnit(weight + offset)) &&
        weightUnitIn(header[weight + 1] ?? '') === undefined &&
        sample.some(({ cells }) => /^(visible|catalog|search|hidden)$/.test(cells[visibility] ?? ''));
      if (fits) return order;
    }
  }
  return undefined;
}

/** Names decide, and the standard order fills in for those that are not known. */
export function assignWooColumns(header: string[], sample: Row[]): Assignment<WooField> {
  const named = matchWooHeader(header);
  const order = standardOrder(header, sample) ?? [];
  return named.map((field, column) => field ?? (named.includes(order[column]) ? undefined : order[column]));
}

const ATTRIBUTE = '(attribut|atribut|attribuut|atrybut|eigenschaft|атрибут)';
const NAME = new RegExp(`^(?!meta)(?=.*${ATTRIBUTE}).*(name|nom|naam|nazwa|имя|название)`);
const VALUE = new RegExp(`^(?!meta)(?=.*${ATTRIBUTE}).*(valu|valeur|valor|wert|waarde|wartos|значени)`);

/** In a language that is not known, an attribute is four columns in a row with one number: name, values and two flags. */
export function attributePairs(header: string[]): NameAndValue[] {
  const named = numberedPairs(header, NAME, VALUE).filter(({ name }) => name !== undefined);
  if (named.length > 0) return named;
  const numbers = header.map((name) => (/[:：]/.test(name) ? undefined : /\d+/.exec(name)?.[0]));
  const seen = new Set<string>();
  return numbers.flatMap((number, column) => {
    if (!number || seen.has(number) || ![1, 2, 3].every((next) => numbers[column + next] === number))
      return [];
    seen.add(number);
    return [{ name: column, value: column + 1 }];
  });
}
