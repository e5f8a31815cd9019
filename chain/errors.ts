// The errors that a chain's methods throw.
// No message here may hold a node's URL, whose path or query is often a key. The host alone is safe.

/** No node gave a usable answer. Trying again later may work. */
export class NodeError extends Error {
  override name = "NodeError";
}

/** The nodes have the block, but no longer its state. */
export class PrunedStateError extends NodeError {
  override name = "PrunedStateError";
}

/** The nodes no longer have the headers or events of blocks that old, or do not give them on this plan. */
export class PrunedHistoryError extends NodeError {
  override name = "PrunedHistoryError";
  /** The oldest block that they still have. On a node that keeps only recent blocks, it moves on with the head. */
  readonly availableFrom: number;

  constructor(host: string, availableFrom: number) {
    super(`${host} has no history before block ${availableFrom}`);
    this.availableFrom = availableFrom;
  }
}

/** The chain's own answer, which asking again will not change. */
export class ContractError extends Error {
  override name = "ContractError";
  readonly reason: "no-contract" | "no-function" | "no-class" | "reverted";

  constructor(reason: ContractError["reason"], message: string) {
    super(message);
    this.reason = reason;
  }
}

/** The contract's answer, or undefined if it reverts or has no such function. A node's failure still throws. */
export async function unlessRefused<T>(answer: Promise<T>): Promise<T | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof ContractError) return undefined;
    throw error;
  }
}

/** An error's message, for the log. A whole error can carry the request that failed, and with it a token. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
