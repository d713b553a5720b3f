// Stripe's units, which are not always ISO 4217's: it sends ISK and UGX in hundredths.
// See https://docs.stripe.com/currencies.
const ZERO_DECIMAL = "BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF".split(" ");
const THREE_DECIMAL = "BHD JOD KWD OMR TND".split(" ");
const SHOWN_WHOLE = ["ISK", "UGX"];

// Making a formatter costs far more than using one.
const formatters = new Map<string, Intl.NumberFormat>();

function decimalsOf(code: string): number {
  if (ZERO_DECIMAL.includes(code)) return 0;

  return THREE_DECIMAL.includes(code) ? 3 : 2;
}

/** 4900 is 49 in usd, and 4900 in jpy. */
export const inMajorUnits = (amount: number, currency: string): number =>
  amount / 10 ** decimalsOf(currency.toUpperCase());

/** Formats an amount in Stripe's minor units: 4900 is "$49.00" in usd and "¥4,900" in jpy. */
export function formatMoney(amount: number, currency: string): string {
  const code = currency.toUpperCase();
  const decimals = decimalsOf(code);
  const major = inMajorUnits(amount, code);
  const digits = {
    minimumFractionDigits: SHOWN_WHOLE.includes(code) ? 0 : decimals,
    maximumFractionDigits: decimals,
  };

  // Intl throws on anything but three letters, and Stripe also has codes such as "usdc".
  if (!/^[A-Z]{3}$/.test(code)) return `${major.toLocaleString("en-US", digits)} ${code}`.trim();

  const formatter =
    formatters.get(code) ??
    new Intl.NumberFormat("en-US", { style: "currency", currency: code, ...digits });
  formatters.set(code, formatter);

  return formatter.format(major);
}
