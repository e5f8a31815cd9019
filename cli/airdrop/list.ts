// Reads a list of addresses and amounts from a spreadsheet's file. Whatever is in doubt is refused, by its line.
import { CsvError, parse } from "csv-parse/sync";
import { canonicalAddress } from "../../config/check.ts";
import { UsageError } from "../../config/errors.ts";
import { truncate } from "../../governance/format.ts";
import { type DecimalMark, isAmbiguous, plausibleMarks, readDecimal, toBaseUnits } from "./amounts.ts";
import type { Recipient } from "./tree.ts";

export interface ListOptions {
  decimals: number;
  /** Found from the amounts if absent. */
  decimalMark?: DecimalMark;
}

interface Row {
  line: number;
  cells: string[];
}

interface Entry {
  line: number;
  address: string;
  amount: string;
  /** It has more cells than the first row, as when a thousands separator has split its amount. */
  overflows: boolean;
}

const MAX_U128 = 2n ** 128n - 1n;
const MAX_PROBLEMS_SHOWN = 20;
const ADDRESS_HEADING = /address|wallet|account|recipient/i;
const AMOUNT_HEADING = /amount|tokens?\b|votes|value|allocation|balance|quantity/i;

const quoted = (text: string): string => JSON.stringify(truncate(text, 80));
const isHex = (cell: string): boolean => /^0x/i.test(cell);

function decode(file: Buffer): string {
  if (file.subarray(0, 4).equals(Buffer.from("PK\x03\x04"))) {
    throw new UsageError("That is a workbook, not text. Save the sheet as CSV and give that file.");
  }
  const mark = file.subarray(0, 2).toString("hex");
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(file);
}

/** The character beside the first address, which is how the columns are separated. */
function delimiterOf(text: string): string {
  const [, before, after] = /([,;\t]?)[" ]*0x[0-9a-f]+[" ]*([,;\t]?)/i.exec(text) ?? [];
  return after || before || (/0x[0-9a-f]+ +\d/i.test(text) ? " " : ",");
}

function readRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  try {
    // Excel may start with a line that names the delimiter. It is emptied, so that line numbers stay right.
    parse(text.replace(/\r\n?/g, "\n").replace(/^"?sep=.*/i, ""), {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter === "," || delimiter === ";",
      on_record(record, { lines }) {
        const cells = record.map((cell) => cell.trim());
        if (cells.some(Boolean)) rows.push({ line: lines, cells: delimiter === " " ? cells.filter(Boolean) : cells });
        return null;
      },
    });
  } catch (error) {
    if (error instanceof CsvError) throw new UsageError(`The file is not valid CSV: ${truncate(error.message, 200)}`);
    throw error;
  }
  return rows;
}

/** The index of the only column that could be meant, trying each test in turn. */
function onlyColumn(width: number, ...tests: ((column: number) => boolean)[]): number | undefined {
  const columns = Array.from({ length: width }, (_, column) => column);
  return tests.map((test) => columns.filter(test)).find((found) => found.length === 1)?.[0];
}

function entriesOf(rows: Row[]): Entry[] {
  const [first] = rows;
  const hasHeadings = first !== undefined && !first.cells.some((cell) => /^[\d.-]/.test(cell));
  const [headings, body] = hasHeadings ? [first.cells, rows.slice(1)] : [[], rows];
  if (!first || body.length === 0)
    throw new UsageError("The file lists nobody. Each line needs an address and an amount.");
  const width = first.cells.length;
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    body.some(({ cells }) => test(cells[column] ?? ""));
  const isTitled = (column: number, pattern: RegExp): boolean => pattern.test(headings[column] ?? "");

  const address = onlyColumn(
    width,
    (column) => holds(column, isHex),
    (column) => isTitled(column, ADDRESS_HEADING),
  );
  const isNumeric = (column: number): boolean => column !== address && holds(column, (cell) => /^[-.,]?\d/.test(cell));
  const amount = onlyColumn(
    width,
    (column) => column !== address && isTitled(column, AMOUNT_HEADING),
    isNumeric,
    (column) => width === 2 && column !== address,
  );
  if (address === undefined || amount === undefined) {
    throw new UsageError(
      'It is not clear which columns hold the addresses and the amounts. Title them "address" and "amount" in the first line, and put quotes around an amount that has a comma in it.',
    );
  }
  return body.map(({ line, cells }) => ({
    line,
    address: cells[address] ?? "",
    amount: cells[amount] ?? "",
    overflows: cells.slice(width).some(Boolean),
  }));
}

function decimalMarkOf(entries: Entry[], delimiter: string): DecimalMark {
  const [mark = ".", other] = plausibleMarks(entries.map(({ amount }) => amount));
  const doubtful = other && entries.find(({ amount }) => isAmbiguous(amount));
  // Spreadsheets that write a decimal comma separate columns with something else.
  if (!doubtful || delimiter === ",") return mark;
  throw new UsageError(
    `Line ${doubtful.line}: ${quoted(doubtful.amount)} could be a fraction or thousands. Say which with --decimal-mark point or --decimal-mark comma.`,
  );
}

/** The recipient, or what is wrong with the entry. */
function recipientOf(entry: Entry, mark: DecimalMark, decimals: number): Recipient | string {
  if (entry.overflows) return "it has more columns than the first line. Put quotes around an amount with a comma in it";
  const address = canonicalAddress("starknet", entry.address.replace(/^0X/, "0x"));
  if (!address || address === "0x0") return `${quoted(entry.address)} is not a Starknet address`;
  if (entry.address.length === 42) return `${entry.address} is an Ethereum address, which could never claim`;
  if (/^[\d.,]+e[+-]?\d+$/i.test(entry.amount)) {
    return `${quoted(entry.amount)} may have been rounded. Format the column as a plain number and save again`;
  }
  const decimal = readDecimal(entry.amount, mark);
  if (!decimal) return `${quoted(entry.amount)} is not an amount, such as 1000 or 0${mark}5`;
  const amount = toBaseUnits(decimal, decimals);
  if (amount === undefined) return `${quoted(entry.amount)} has more than ${decimals} decimal places`;
  return amount > MAX_U128 ? `${quoted(entry.amount)} is too large` : { address, amount };
}

/** The recipients in the file's order, without those whose amount is zero. Throws `UsageError`. */
export function readList(file: Buffer, { decimals, decimalMark }: ListOptions): Recipient[] {
  const text = decode(file);
  const delimiter = delimiterOf(text);
  const entries = entriesOf(readRows(text, delimiter));
  const mark = decimalMark ?? decimalMarkOf(entries, delimiter);

  const problems: string[] = [];
  const listed = new Map<string, Recipient & { line: number }>();
  for (const entry of entries) {
    const recipient = recipientOf(entry, mark, decimals);
    const earlier = typeof recipient === "string" ? undefined : listed.get(recipient.address);
    if (typeof recipient === "string") problems.push(`Line ${entry.line}: ${recipient}.`);
    else if (earlier)
      problems.push(`Line ${entry.line}: this address is also on line ${earlier.line}. Give it one total.`);
    else listed.set(recipient.address, { ...recipient, line: entry.line });
  }
  if (problems.length > MAX_PROBLEMS_SHOWN) {
    problems.splice(MAX_PROBLEMS_SHOWN, Infinity, `…and ${problems.length - MAX_PROBLEMS_SHOWN} more.`);
  }
  if (problems.length > 0) throw new UsageError(problems.join("\n"));

  const recipients = [...listed.values()].filter(({ amount }) => amount > 0n);
  if (recipients.length === 0) throw new UsageError("Every amount in the file is zero.");
  if (totalOf(recipients) > MAX_U128) throw new UsageError("The amounts add up to more than the contracts can count.");
  return recipients.map(({ address, amount }) => ({ address, amount }));
}

export function totalOf(recipients: Recipient[]): bigint {
  return recipients.reduce((sum, { amount }) => sum + amount, 0n);
}
