// Writes rows as CSV that is safe to open in a spreadsheet.

/** A spreadsheet runs a cell that starts with one of these, in ASCII or at full width, even after blanks. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;
/** Where a spreadsheet splits cells at semicolons, tabs or line breaks, it ignores our quotes, and a cell starts there. */
const LATER_FORMULA = /([;\t\r\n])(?=[ "\p{Cf}]*[=+\-@＝＋－＠])/gu;

function cell(value: unknown): string {
  const text = String(value ?? "")
    .replace(/[^\P{Cc}\t\r\n]/gu, "")
    .replace(LATER_FORMULA, "$1'");
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /^[\w.]*$/.test(safe) ? safe : `"${safe.replaceAll('"', '""')}"`;
}

export function toCsv(columns: string[], rows: Record<string, unknown>[]): string {
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((line) => line.map(cell).join(",")).join("\n");
}
