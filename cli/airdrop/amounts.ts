// Reads amounts as spreadsheets write them, with either decimal mark and with or without thousands separators.

export type DecimalMark = "." | ",";

const FORMATS: Record<DecimalMark, RegExp> = {
  ".": /^(\d+|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)?(?:\.(\d+))?$/,
  ",": /^(\d+|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)?(?:,(\d+))?$/,
};

const DECIMAL_MARKS = [".", ","] as const;

/** The digits before and after the mark, without trailing zeros. Undefined if it is no number with that mark. */
export function readDecimal(text: string, mark: DecimalMark): { whole: string; fraction: string } | undefined {
  const match = text === "" ? null : FORMATS[mark].exec(text);
  if (!match) return undefined;
  return { whole: (match[1] ?? "0").replace(/\D/g, ""), fraction: (match[2] ?? "").replace(/0+$/, "") };
}

/** Converts an amount to base units. Undefined if it has more decimal places than the token. */
export function toBaseUnits(
  { whole, fraction }: { whole: string; fraction: string },
  decimals: number,
): bigint | undefined {
  return fraction.length > decimals ? undefined : BigInt(whole + fraction.padEnd(decimals, "0"));
}

/** The decimal marks under which the most of these amounts are numbers. */
export function plausibleMarks(amounts: string[]): DecimalMark[] {
  const readable = DECIMAL_MARKS.map((mark) => amounts.filter((text) => readDecimal(text, mark)).length);
  return DECIMAL_MARKS.filter((_, index) => readable[index] === Math.max(...readable));
}

/** Whether the two marks give two different numbers, as they do for "1.000". */
export function isAmbiguous(text: string): boolean {
  return /[.,]/.test(text) && DECIMAL_MARKS.every((mark) => readDecimal(text, mark));
}
