import { NodeError } from "../../governance/governor.ts";
import type { Scope } from "./command.ts";

/** How long someone in a chat waits for the node. */
const MAX_NODE_WAIT_MS = 15_000;

/**
 * Waits for a node's answer, and throws `NodeError` rather than keep a chat waiting. The command line waits as long as
 * the node's client does.
 */
export async function fromNode<T>({ caller }: Scope, answer: Promise<T>, ms = MAX_NODE_WAIT_MS): Promise<T> {
  if (!caller) return answer;
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new NodeError(`The node gave no answer in ${ms / 1000} seconds`)), ms);
  });
  return Promise.race([answer, late]).finally(() => clearTimeout(timer));
}
