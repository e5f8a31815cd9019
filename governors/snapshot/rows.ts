// The hub's records, and the queries that list them. Authors write most fields, so an odd value gets a default and
// never fails the page that it is on.
import { z } from "zod";
import { type Hub, literal, MAX_LIST_LENGTH, MAX_ROOT_FIELDS, parseAnswer } from "./hub.ts";

/** Scores are floats in whole tokens. They are stored as base units with this many decimals. */
export const DECIMALS = 18;

const text = z.string().catch("");
export const score = z.number().nonnegative().catch(0);
const flagged = z.boolean().catch(false);

/** What can change without an edit, and what shows that there was one. It is small, and is read at every poll. */
export const statusRow = z.object({
  id: z.string().min(1),
  space: z.object({ id: z.string().toLowerCase(), flagged }),
  created: z.int(),
  updated: z.int().nullable().catch(null),
  ipfs: text,
  title: text,
  state: text,
  scores: z.array(score).catch([]),
  scores_total: score,
  scores_state: text,
  votes: score,
  flagged,
  flagCode: score,
});

const contentShape = {
  author: text,
  body: text,
  type: text,
  choices: z.array(text).catch([]),
  start: z.int(),
  end: z.int(),
  quorum: score,
  quorumType: text,
  privacy: text,
  symbol: text,
  network: text,
  link: text,
  plugins: z.unknown(),
};

export const fullRow = statusRow.extend(contentShape);

export type StatusRow = z.output<typeof statusRow>;
export type FullRow = z.output<typeof fullRow>;

type RowSchema<Row> = z.ZodType<Row> & { shape: object };

function selection({ shape }: { shape: object }): string {
  return `{ ${Object.keys(shape).join(" ").replace("space", "space { id flagged }")} }`;
}

export function inChunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Runs any number of root fields, as few requests as the hub allows, and gives their answers in order. */
export async function queryAll(hub: Hub, name: string, fields: string[]): Promise<unknown[]> {
  const answers: unknown[] = [];
  for (const chunk of inChunks(fields, MAX_ROOT_FIELDS)) answers.push(...(await hub.query(name, chunk)));
  return answers;
}

export function byIdFields(schema: { shape: object }, ids: string[]): string[] {
  return inChunks(ids, MAX_LIST_LENGTH).map(
    (chunk) => `proposals(first: ${chunk.length}, where: { id_in: ${literal(chunk)} }) ${selection(schema)}`,
  );
}

export function parseRows<Row>(schema: z.ZodType<Row>, answers: unknown[]): Row[] {
  return answers.flatMap((answer) => parseAnswer(z.array(schema), answer));
}

/** A place in a list of up to 100 spaces' proposals, which goes from the newest to the oldest. */
export interface Page {
  spaces: string[];
  size: number;
  createdUpTo?: number;
  skip?: number;
}

export function pageField(schema: { shape: object }, { spaces, size, createdUpTo, skip = 0 }: Page): string {
  const where = `space_in: ${literal(spaces)}${createdUpTo === undefined ? "" : `, created_lte: ${createdUpTo}`}`;
  return `proposals(first: ${size}, skip: ${skip}, where: { ${where} }, orderBy: "created", orderDirection: desc) ${selection(schema)}`;
}

/**
 * The page that follows a full one. Pages overlap by a second, since `skip` is capped. Only a page that lies within one
 * second needs it.
 */
function nextPage(page: Page, rows: StatusRow[], size: number): Page | undefined {
  const oldest = rows.at(-1)?.created;
  if (oldest === undefined || rows.length < page.size) return undefined;
  const skip = oldest === page.createdUpTo ? (page.skip ?? 0) + rows.length : 0;
  return { spaces: page.spaces, size, createdUpTo: oldest, skip };
}

/**
 * Reads on from a first page until the list ends or passes the time `until`. Every proposal created after
 * `completeAfter` is among the rows.
 */
export async function readPages<Row extends StatusRow>(
  hub: Hub,
  schema: RowSchema<Row>,
  first: { page: Page; answer: unknown },
  { until, size }: { until: number; size: number },
): Promise<{ rows: Row[]; completeAfter: number }> {
  const found = new Map<string, Row>();
  for (let { page, answer } = first; ; [answer] = await hub.query("Page", [pageField(schema, page)])) {
    const rows = parseRows(schema, [answer]);
    for (const row of rows) found.set(row.id, row);
    const next = nextPage(page, rows, size);
    const completeAfter = next?.createdUpTo ?? Number.NEGATIVE_INFINITY;
    if (!next || completeAfter < until) return { rows: [...found.values()], completeAfter };
    page = next;
  }
}

/** A float in whole tokens as base units, by its shortest decimal form, so that 0.1 is not 0.100000000000000005. */
export function baseUnits(amount: number): bigint {
  const [mantissa = "0", exponent] = amount.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const shift = DECIMALS + Number(exponent) - (digits.length - 1);
  return shift >= 0 ? BigInt(digits) * 10n ** BigInt(shift) : BigInt(digits) / 10n ** BigInt(-shift);
}
