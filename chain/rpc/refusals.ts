// Tells from a node's error which of its limits a call ran into. Plans change often, so the limits themselves are
// read out of the error and are not listed here.

export type Refusal =
  /** The contract's own failure. Its text is the contract's, and says nothing about the node. */
  | { kind: "revert" }
  | { kind: "quota" }
  | { kind: "rate"; perSecond?: number }
  | { kind: "batch"; size?: number }
  /** `blocks` is a limit of the node's. `suggested` is a range that would work at this place in the chain. */
  | { kind: "range"; blocks?: number; suggested?: number }
  | { kind: "pruned"; availableFrom?: number }
  | { kind: "other" };

/** Execution errors: the EVM's standard one, Nethermind's and Parity's, and Starknet's two. */
const REVERT_CODES = new Set([3, -32015, 40, 41]);
const REVERT = /revert|vm (execution )?(error|exception)|contract error|execution (has )?failed/i;

const PER_SECOND = /(?:per|\/|a) ?(?:sec(?:ond)?|min(?:ute)?)\b|\brps\b|throughput/i;
const QUOTA =
  /\b(?:month|dai)ly\b|\bquota\b|per (?:day|month)|(?:out of|insufficient|no more) (?:\w+ )?(?:credits|cu\b)|credits? (?:limit|exhausted)|usage limit|payment required/i;
const RATE = /rate.?limit|too many requests|request (?:rate|limit)|rate exceeded|throttl|concurren/i;
const PRUNED =
  /prun|\barchiv|missing trie node|historical (?:state|data)|(?:history|old data|state).{0,80}(?:unavailable|not available)|retention|(?:earliest|lowest|oldest) (?:available|height|block)/i;
const RANGE =
  /\branges?\b|too many (?:blocks|logs|results)|more than [\d,]+ (?:results|logs)|max results|response (?:size|too large)|logs matched|at most [\d,]+ blocks|requested blocks|blocks distance|limited to/i;
/** A node that is behind says this, and a shorter range would not help. */
const PAST_HEAD = /beyond (?:the )?(?:current )?(?:head|latest)/i;

const COUNT = String.raw`(\d[\d,]*k?)\b`;
const NAMED_BLOCKS = [
  `(?:up to a|limited to(?: a)?|at most|ranges? over|greater than|max(?:imum)? (?:is|of)(?: set to)?) ${COUNT}`,
  `(?:max(?:imum)?(?: block)? range|exceeds(?: (?:the )?limit of)?|narrow your filter|distance|blocks is|maximum)\\W{1,3}${COUNT}`,
].map((pattern) => new RegExp(pattern, "i"));
const COUNTS_RESULTS = /\b(?:results|logs matched|response size|bytes)\b/i;

/**
 * Names the limit that an error stands for. `status` is the HTTP status. Inside a batch it is 200, since the status may
 * be about another call.
 */
export function classifyRefusal(status: number, code: number | undefined, message: string): Refusal {
  if ((code !== undefined && REVERT_CODES.has(code)) || REVERT.test(message)) return { kind: "revert" };
  if (PER_SECOND.test(message)) return { kind: "rate", perSecond: namedRate(message) };
  if (QUOTA.test(message)) return { kind: "quota" };
  if (status === 429 || code === 429 || RATE.test(message)) return { kind: "rate" };
  if (/\bbatch/i.test(message)) return { kind: "batch", size: namedBatch(message) };
  if (code === 4444) return { kind: "pruned", availableFrom: namedOldest(message) };
  const blocks = RANGE.test(message) && !COUNTS_RESULTS.test(message) ? namedBlocks(message) : undefined;
  if (blocks === undefined && PRUNED.test(message)) return { kind: "pruned", availableFrom: namedOldest(message) };
  if (RANGE.test(message) && !PAST_HEAD.test(message)) return { kind: "range", blocks, suggested: suggested(message) };
  return { kind: status === 402 ? "quota" : "other" };
}

function countIn(message: string, pattern: RegExp): number | undefined {
  const digits = pattern.exec(message)?.[1];
  const count = Number(digits?.replaceAll(",", "").replace(/k$/i, "000"));
  return count > 0 ? count : undefined;
}

function namedRate(message: string): number | undefined {
  return countIn(message, /(\d+) ?(?:requests? |calls? )?(?:\/ ?|per )sec/i);
}

function namedBatch(message: string): number | undefined {
  return countIn(message, /(?:more than|max(?:imum)?|limit(?:ed)?|up to|at most)\D{0,20}(\d+)/i);
}

function namedBlocks(message: string): number | undefined {
  return NAMED_BLOCKS.map((pattern) => countIn(message, pattern)).find((count) => count !== undefined);
}

function namedOldest(message: string): number | undefined {
  return countIn(message, /(?:earliest available|available from|lowest height is|oldest)\D{0,20}(0x[\da-f]+|\d+)/i);
}

function suggested(message: string): number | undefined {
  const [, first, last] = /\[(0x[\da-f]+), ?(0x[\da-f]+)\]/i.exec(message) ?? [];
  const blocks = Number(last) - Number(first) + 1;
  return blocks > 0 ? blocks : undefined;
}
