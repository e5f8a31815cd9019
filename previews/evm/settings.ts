// The config loader always loads this file, so it imports zod and nothing heavier.
import { z } from "zod";
import type { PreviewSettings } from "../../governance/preview.ts";

const ADDRESS = /^0x[0-9a-fA-F]{40}$/;
const SIZE =
  "(?:8|16|24|32|40|48|56|64|72|80|88|96|1(?:04|12|20|28|36|44|52|60|68|76|84|92)|2(?:00|08|16|24|32|40|48|56))";
const BASE_TYPE = `(?:address|bool|string|bytes(?:[1-9]|[12]\\d|3[0-2])?|u?int${SIZE}?)`;
const PARAMETER = `${BASE_TYPE}(?:\\[(?:[1-9]\\d{0,3})?\\]){0,8}(?: (?:calldata|memory))?(?: [A-Za-z_$][\\w$]*)?`;
const PARAMETER_LIST = new RegExp(`^(?:${PARAMETER}(?:,${PARAMETER})*)?$`);

/** A `{name}` in a `says` or `warns` template. */
export const PLACEHOLDER = /\{([\w$]+)\}/g;

const UNITS = ["eth", "votes", "token", "seconds", "blocks", "clock", "date", "percent", "bps", "id"] as const;

/** The names of a signature's arguments, `argN` where it gives none. Undefined if it is no signature. */
function argumentNames(signature: string): string[] | undefined {
  const tidy = signature.replace(/\s+/g, " ").replace(/ ?([(,]) ?| (\))/g, "$1$2");
  let list = /^ ?[A-Za-z_$][\w$]*\((.*)\) ?$/.exec(tidy)?.[1];
  // Innermost first, each well-formed tuple is replaced by a plain type.
  while (list?.includes("(")) {
    const tuple = /(?<=^|[(,])\(([^()]+)\)/.exec(list);
    list = tuple?.[1] && PARAMETER_LIST.test(tuple[1]) ? list.replace(tuple[0], "bool") : undefined;
  }
  if (list === undefined || !PARAMETER_LIST.test(list)) return undefined;
  return (list ? list.split(",") : []).map(
    (parameter, index) => parameter.replace(/ (calldata|memory)\b/, "").split(" ")[1] ?? `arg${index}`,
  );
}

const address = z.string().regex(ADDRESS, "must be an address: 0x and 40 hex digits").toLowerCase();

const signature = z
  .string()
  .refine(argumentNames, 'must be a function signature, such as "setFee(uint256 fee, address to)"');

const BOUND_HINT = 'must be a whole number in base units; quote a long one, as "1000000000000000000"';
const bound = z
  .union([z.int(), z.bigint(), z.string().regex(/^-?\d+$/, BOUND_HINT)], BOUND_HINT)
  .transform((value) => BigInt(value));

const UNIT_HINT = `must be a token's address or one of: ${UNITS.join(", ")}`;

const argument = z.strictObject({
  unit: z
    .string(UNIT_HINT)
    .toLowerCase()
    .refine((unit) => ADDRESS.test(unit) || UNITS.some((known) => known === unit), UNIT_HINT)
    .optional(),
  /** Words for an enum's numbers, or for `true` and `false`. */
  values: z.record(z.string(), z.string()).optional(),
  /** The contract reverts outside these, which are inclusive. */
  min: bound.optional(),
  max: bound.optional(),
  /** A getter of the same contract that gives today's value, for "10% → 15%". */
  current: z
    .string()
    .regex(/^[A-Za-z_$][\w$]*\(\)$/, 'must be a getter with no arguments, such as "ticketPrice()"')
    .optional(),
});

const call = z
  .strictObject({
    signature,
    /** The contracts that have this function. Without it, any contract may. */
    on: z
      .union([z.string().transform((one) => [one]), z.array(z.string())], "must be an address or a list of them")
      .pipe(z.array(address))
      .optional(),
    says: z.string().min(1).optional(),
    warns: z.string().min(1).optional(),
    args: z.record(z.string(), argument).optional(),
  })
  .superRefine((rule, context) => {
    const names = argumentNames(rule.signature);
    if (!names) return;
    const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    const known = names.length > 0 ? `its arguments are ${names.join(", ")}` : "it has no arguments";
    for (const [name, { min, max }] of Object.entries(rule.args ?? {})) {
      if (!names.includes(name)) refuse(["args", name], `is not in the signature: ${known}`);
      if (min !== undefined && max !== undefined && min > max) refuse(["args", name], "has a min above its max");
    }
    for (const key of ["says", "warns"] as const) {
      for (const [text, name = ""] of (rule[key] ?? "").matchAll(PLACEHOLDER)) {
        if (name !== "target" && !names.includes(name)) refuse([key], `${text} is not in the signature: ${known}`);
      }
    }
  });

/** The keys of `[daos.x]` that describe an EVM DAO's calls. Spread it into the DAO's own shape. */
export const evmPreviewShape = {
  /** A contract's address, and the path of its ABI or build artifact. */
  abis: z
    .record(z.string(), z.string("must be the path of a JSON file").min(1))
    .superRefine((table, context) => {
      for (const key of Object.keys(table).filter((key) => !ADDRESS.test(key))) {
        context.addIssue({ code: "custom", path: [key], message: "is not an address: 0x and 40 hex digits" });
      }
    })
    .optional(),
  /** Functions that any contract may have. */
  signatures: z.array(signature).optional(),
  /** Names, such as "PAUSE_ROLE", to show in place of their keccak256. */
  roles: z.array(z.string().min(1)).optional(),
  /** Functions with their wording, units and bounds. */
  calls: z.array(call).optional(),
  /** For a governor that does not tell its token under a usual name. */
  voting_token: address.optional(),
};

export type CallRule = z.output<typeof call>;
export type ArgumentRule = z.output<typeof argument>;

export interface EvmPreviewSettings extends PreviewSettings, z.output<z.ZodObject<typeof evmPreviewShape>> {
  /** The parsed JSON of each file in `abis`, by address. */
  abiFiles?: Record<string, unknown>;
}
