// The JSON documents that a space refers to. Anyone can write them, so a field of the wrong shape counts as absent.
import { z } from "zod";

const MAX_DECIMALS = 77;

const optional = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);

export const proposalDocument = z
  .object({
    title: optional(z.string()),
    body: optional(z.string()),
    /** For, against and abstain, in that order. */
    choices: optional(z.array(z.string())),
    execution: optional(z.array(z.unknown())),
  })
  .catch({});

export const voteDocument = z.object({ reason: optional(z.string()) }).catch({});

/** A space's or a voting strategy's. */
export const settingsDocument = z
  .object({
    name: optional(z.string()),
    properties: optional(
      z.object({
        voting_power_symbol: optional(z.string()),
        symbol: optional(z.string()),
        decimals: optional(z.coerce.number().int().min(0).max(MAX_DECIMALS)),
        /** A whitelist's URI. */
        payload: optional(z.string()),
      }),
    ),
  })
  .catch({});

const integer = z
  .union([z.string().regex(/^(\d{1,77}|0x[0-9a-f]{1,64})$/i), z.int().nonnegative()])
  .transform((value) => BigInt(value));

export const whitelistDocument = z.object({
  tree: z.array(z.object({ type: z.int().min(0).max(2).default(0), address: integer, votingPower: integer })).min(1),
});
