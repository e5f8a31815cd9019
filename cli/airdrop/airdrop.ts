// `govcrier airdrop`: a list in, and the root and every proof out.
import { readFile } from "node:fs/promises";
import { UsageError } from "../../config/errors.ts";
import { formatUnits, plural } from "../../governance/format.ts";
import { readList, totalOf } from "./list.ts";
import { buildTree } from "./tree.ts";

export interface AirdropFlags {
  decimals: string;
  decimalMark?: "point" | "comma";
}

const MAX_DECIMALS = 36;
const MARKS = { point: ".", comma: "," } as const;

/** Prints the tree as JSON, and a summary to standard error. */
export async function airdrop(path: string, flags: AirdropFlags): Promise<void> {
  const decimals = Number(flags.decimals);
  if (!/^\d+$/.test(flags.decimals) || decimals > MAX_DECIMALS) {
    throw new UsageError(`--decimals takes a number from 0 to ${MAX_DECIMALS}.`);
  }
  const file = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new UsageError(error.code === "ENOENT" ? `There is no file ${path}.` : `Cannot read ${path}: ${error.code}.`);
  });
  const recipients = readList(file, { decimals, decimalMark: flags.decimalMark && MARKS[flags.decimalMark] });
  const { root, proofs } = buildTree(recipients);
  const total = totalOf(recipients);
  const claims = recipients.map(({ address, amount }, index) => ({
    address,
    amount: String(amount),
    proof: proofs[index],
  }));
  process.stdout.write(`${JSON.stringify({ root, total: String(total), decimals, claims }, null, 2)}\n`);

  const tokens = formatUnits(total, decimals, decimals);
  process.stderr.write(`${plural(recipients.length, "recipient")}, ${tokens} tokens in all.
To propose it: /propose set_airdrop root=${root} cap=${total}
Each recipient then calls claim(address, amount, proof). An amount is the address's total over all airdrops so far.
`);
}
