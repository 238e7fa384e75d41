const GTIN = /^(\d{8}|\d{12,14})$/;

/** The barcode as a Global Trade Item Number, if it is an EAN, a UPC or an ISBN-13 with the right check digit. */
export function gtinOf(barcode: string): string | undefined {
  const digits = barcode.replace(/[ -]/g, '');
  if (!GTIN.test(digits) || Number(digits) === 0) return undefined;
  const sum = [...digits].reverse().reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 3 : 1), 0);
  return sum % 10 === 0 ? digits : undefined;
}

/** Whether `read` is `stored` as a spreadsheet saves it once it has taken it for a number. */
export function hasLostZeros(read: string | undefined, stored: string): boolean {
  return /^0+[1-9]\d*$/.test(stored) && stored.replace(/^0+/, '') === read;
}
