/** What the contract at an address turned out to be. */
export type Detection =
  | {
      supported: true;
      /** Its name in the config, such as "nouns-builder". */
      family: string;
      /** Completes "The contract is …", as in "a Nouns Builder governor". */
      label: string;
    }
  | Refusal;

export interface Refusal {
  supported: false;
  /** A governor of a known kind that govcrier does not read, a token, or anything else. */
  kind: "governor" | "token" | "other";
  /** Whole sentences on what the contract is, and what to do about it. */
  reason: string;
}

export const TOKEN_CONTRACT: Refusal = {
  supported: false,
  kind: "token",
  reason: "The contract looks like a token, not a governor. Is it the token's address?",
};

export const UNKNOWN_CONTRACT: Refusal = {
  supported: false,
  kind: "other",
  reason:
    "The contract is no governor that govcrier knows. Is it the token's address? If it is a governor, docs/governors.md lists the kinds that work.",
};
