import { type Assignment, headerKey, headerMatcher } from '../columns.js';

/** What a column of an owner's own file can hold, as the mapping screen words it. */
export const SHEET_FIELDS = {
  name: 'Name',
  sku: 'SKU',
  barcode: 'Barcode',
  handle: 'Slug (rows that share one are one product)',
  summary: 'Short description',
  description: 'Description',
  price: 'Price',
  'sale-price': 'Sale price',
  'list-price': 'Price before the sale',
  cost: 'Cost to you',
  contents: 'Contents, for the unit price',
  specifications: 'Specifications',
  'seo-title': 'SEO title',
  'seo-description': 'SEO description',
  stock: 'Stock',
  weight: 'Weight',
  'weight-unit': 'Unit of weight',
  brand: 'Brand',
  department: 'Department',
  category: 'Category',
  subcategory: 'Subcategory',
  type: 'Lowest category',
  tags: 'Tags',
  published: 'Published',
  featured: 'Featured',
  picture: 'Picture address',
  option: 'Option, such as size or colour',
  attribute: 'Attribute to filter by',
} as const;

export type SheetField = keyof typeof SHEET_FIELDS;

export function isSheetField(text: string): text is SheetField {
  return Object.hasOwn(SHEET_FIELDS, text);
}

/** Fields that any number of columns can hold. */
export const REPEATABLE: SheetField[] = ['picture', 'option', 'attribute'];

const matchNames = headerMatcher<Exclude<SheetField, 'picture' | 'option' | 'attribute'>>({
  name: 'Name|Product name|Title|Product title|Item name|Product|Item|Article name|Nom|Nom du produit|Désignation|Libellé|Titre|Produit|Nombre|Nombre del producto|Producto|Título|Bezeichnung|Artikelname|Artikelbezeichnung|Produktname|Titel|Produkt|Artikel|Article|Artículo|Nome|Nome do produto|Produto|Prodotto|Naam|Productnaam|Nazwa|Název|Namn|Navn|Ürün adı|Наименование|Название|Товар|Имя|商品名|商品名称|名称|상품명',
  sku: 'SKU|Variant SKU|Product SKU|Item SKU|SKU code|Product code|Item code|Stock code|Item number|Item no|Article number|Article no|Part number|Part no|Code|Reference|Ref|UGS|Referencia|Código|Codice|Artikelnummer|Artikelnr|Art.-Nr.|Kod|Артикул|Код|品番|Product ID|Item ID',
  barcode:
    'Barcode|Variant barcode|GTIN|EAN|EAN13|EAN code|UPC|UPC code|ISBN|ISBN13|Code-barres|Code EAN|Código de barras|Strichcode|Codice a barre|Streepjescode|Штрихкод',
  cost: 'Cost per item|Cost price|Unit cost|Cost of goods|Purchase price|Prix d’achat|Einkaufspreis|Precio de compra',
  contents: 'Contents|Net contents|Net quantity|Contenance|Füllmenge|Contenido neto',
  specifications: 'Specifications|Specs',
  'seo-title': 'SEO title|Meta title',
  'seo-description': 'SEO description|Meta description',
  handle: 'Handle|Slug|URL key|URL handle',
  summary:
    'Short description|Summary|Subtitle|Description courte|Descripción corta|Kurzbeschreibung|Краткое описание',
  description:
    'Description|Product description|Long description|Item description|Body (HTML)|Details|Desc|Descripción|Beschreibung|Descrizione|Descrição|Omschrijving|Beschrijving|Opis|Popis|Описание',
  price:
    'Price|Variant price|Selling price|Sell price|Sales price|Retail price|Unit price|Our price|Current price|Final price|Retail|Prix|Prix TTC|Prix de vente|Tarif|Precio|Precio de venta|PVP|Preis|Verkaufspreis|VK|Prezzo|Preço|Prijs|Cena|Pris|Fiyat|Цена|Стоимость|価格|价格|가격',
  'sale-price':
    'Sale price|Special price|Discount price|Discounted price|Offer price|Promo price|Prix promo|Prix soldé|Precio rebajado|Precio de oferta|Angebotspreis|Sonderpreis|Actieprijs|Цена со скидкой',
  'list-price':
    'Compare at price|Variant compare at price|Regular price|List price|Original price|Old price|Was price|Market price|Actual price|Full price|MRP|MSRP|RRP|UVP|Prix barré|Precio normal|Старая цена',
  stock:
    'Stock|Variant inventory qty|Quantity|Qty|Inventory|Inventory quantity|Stock quantity|Stock qty|Stock level|Units in stock|Qty on hand|On hand|In stock|Available|Availability|Quantité|Qté|Cantidad|Existencias|Inventario|Bestand|Lagerbestand|Menge|Lager|Quantità|Giacenza|Estoque|Quantidade|Voorraad|Aantal|Ilość|Остаток|Количество|在庫|库存',
  weight: 'Weight|Shipping weight|Variant grams|Grams|Poids|Peso|Gewicht|Waga|Vikt|Вес',
  'weight-unit': 'Weight unit|Unit of weight',
  brand:
    'Brand|Brand name|Vendor|Manufacturer|Make|Maker|Marque|Marca|Marke|Hersteller|Merk|Marka|Producent|Бренд|Производитель',
  department: 'Department|Dept|Rayon|Departamento|Abteilung|Отдел',
  category:
    'Category|Categories|Product category|Main category|Category name|Category 1|Collection|Product group|Group|Catégorie|Famille|Categoría|Kategorie|Warengruppe|Kategoria|Категория|Раздел|カテゴリ|分类',
  subcategory:
    'Subcategory|Subcategories|Category 2|Sous-catégorie|Subcategoría|Unterkategorie|Sottocategoria|Подкатегория',
  type: 'Sub-subcategory|Category 3|Type|Product type|Tipo|Typ|Тип',
  tags: 'Tags|Keywords|Mots-clés|Etiquetas|Schlagwörter|Теги|Метки',
  published: 'Published|Active|Visible|Enabled|Status|Publié|Actif|Publicado|Activo|Aktiv',
  featured: 'Featured|Is featured',
});

/** Tried on header keys, for columns that no exact name claims. */
const PATTERNS: [SheetField, RegExp][] = [
  [
    'option',
    /^(size|colou?r|taille|couleur|talla|tamano|große|grosse|groesse|farbe|taglia|colore|cor|tamanho|maat|kleur|rozmiar|kolor|размер|цвет|variant|option|variation)$/,
  ],
  [
    'attribute',
    /^(material|fabric|gender|style|pattern|season|author|publisher|origin|countryoforigin|condition|matiere|materiale|материал)$/,
  ],
  [
    'picture',
    /^(product|main|additional)?(image|img|picture|photo|foto|bild|imagen|immagine|imagem|изображение|фото)s?\d*(url|link|src)?s?\d*$/,
  ],
  [
    'price',
    /^(?!.*(cost|wholesale|purchase|buy|trade|supplier|achat|einkauf|per|old|sale|list|discount|compare)).*(price|prix|precio|preis|prezzo|preco|prijs|цена)/,
  ],
  ['stock', /^(?!.*(min|max|low|order|status|code|date|value|location|unit$)).*(stock|qty|quantity)/],
  ['weight', /^(net|gross|item|product|shipping)?(weight|poids|peso|gewicht)(in|en)?(g|grams|kg|lbs?|oz)?$/],
  ['sku', /sku$/],
];

export function guessSheetColumns(header: string[]): Assignment<SheetField> {
  const fields: Assignment<SheetField> = matchNames(header);
  header.map(headerKey).forEach((key, column) => {
    fields[column] ??= PATTERNS.find(
      ([field, pattern]) => (REPEATABLE.includes(field) || !fields.includes(field)) && pattern.test(key),
    )?.[0];
  });
  return fields;
}
