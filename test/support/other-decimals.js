// Given to Node with --import, it stands for a version whose Intl counts forints the other way:
// in hundredths where this one counts them whole, and whole where it counts hundredths.
const { NumberFormat } = Intl;
const forints = new NumberFormat('en', { style: 'currency', currency: 'HUF' });
const digits = 2 - forints.resolvedOptions().maximumFractionDigits;

Intl.NumberFormat = class extends NumberFormat {
  constructor(locale, options) {
    const decimals = { minimumFractionDigits: digits, maximumFractionDigits: digits };
    super(locale, options?.currency === 'HUF' ? { ...decimals, ...options } : options);
  }
};
