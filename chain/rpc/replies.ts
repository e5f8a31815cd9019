// Matches a node's reply to the calls that were sent, and says what became of each.
import { NodeError } from "../errors.ts";
import { type HttpReply, parseJson, statusError, TransientError } from "./http.ts";
import { classifyRefusal, type Refusal } from "./refusals.ts";

/** A node's own JSON-RPC error, scrubbed of anything secret. */
export class RpcError extends NodeError {
  readonly code: number;
  /** The node's words alone. */
  readonly detail: string;
  readonly data: unknown;
  readonly refusal: Refusal;

  constructor(host: string, method: string, code: number, detail: string, data: unknown) {
    super(`${host} refused ${method}: ${detail} (${code})`);
    this.code = code;
    this.detail = detail;
    this.data = data;
    this.refusal = classifyRefusal(200, code, detail);
  }
}

export interface RpcRequest {
  jsonrpc: "2.0";
  id: number;
  method: string;
  params: unknown;
}

export type Outcome =
  | { kind: "result"; result: unknown }
  | { kind: "error"; error: NodeError }
  /** The whole batch was refused because of one of its calls, and only sending each alone can tell which. */
  | { kind: "split" }
  | Extract<Refusal, { kind: "rate" | "quota" | "batch" }>;

interface Answer {
  id?: unknown;
  result?: unknown;
  error?: { code?: unknown; message?: unknown; data?: unknown } | null;
}

interface Sender {
  host: string;
  scrub(text: string): string;
}

/** With other statuses, a body is a proxy's and not the node's. */
const NODE_STATUSES = new Set([200, 400, 404, 405, 413, 422, 500, 501]);
const INVALID_REQUEST = -32600;

/** One outcome for each request, in order. */
export function readReply(sender: Sender, requests: RpcRequest[], reply: HttpReply): Outcome[] {
  const parsed = parseJson(reply.body);
  const answers = [parsed].flat().filter((value): value is Answer => typeof value === "object" && value !== null);
  if (requests.length > 1 && !Array.isArray(parsed)) {
    const outcome = batchOutcome(sender, reply, answers[0]);
    return requests.map(() => outcome);
  }

  const inBatch = requests.length > 1;
  const byId = new Map(answers.map((answer) => [answer.id, answer]));
  return requests.map(({ id, method }) => {
    const own = byId.get(id);
    if (own && !own.error && "result" in own) return { kind: "result", result: own.result };
    // A node that turns a request down may answer once, with no id or with the first.
    const answer = own ?? answers.find(({ error }) => error);
    const refusal = refusalIn(reply, answer, inBatch && own && reply.status !== 429 ? 200 : reply.status);
    if (refusal.kind === "rate" || refusal.kind === "quota") return refusal;
    if (inBatch && refusal.kind === "batch") return refusal;
    if (inBatch && refusal.kind === "other" && answer?.error?.code === INVALID_REQUEST) return { kind: "batch" };
    const error = (own || !inBatch) && answer?.error;
    if (error && (NODE_STATUSES.has(reply.status) || refusal.kind !== "other")) {
      return { kind: "error", error: rpcError(sender, method, error) };
    }
    return { kind: "error", error: noAnswer(sender.host, method, reply) };
  });
}

function batchOutcome({ host }: Sender, reply: HttpReply, answer: Answer | undefined): Outcome {
  const refusal = refusalIn(reply, answer, reply.status);
  if (refusal.kind === "rate" || refusal.kind === "quota" || refusal.kind === "batch") return refusal;
  if (refusal.kind !== "other") return { kind: "split" };
  const refused = reply.status === 200 || reply.status === 500 ? answer !== undefined : NODE_STATUSES.has(reply.status);
  return refused ? { kind: "batch" } : { kind: "error", error: noAnswer(host, "a batch", reply) };
}

function refusalIn(reply: HttpReply, answer: Answer | undefined, status: number): Refusal {
  const error = answer?.error;
  if (error) return classifyRefusal(status, Number(error.code), wordsOf(error));
  // Gateways refuse in plain text. A web page is not read, since it could hold any word.
  const plain = reply.status >= 400 && reply.status < 500 && reply.body.length < 500;
  return classifyRefusal(status, undefined, plain ? reply.body : "");
}

function wordsOf(error: NonNullable<Answer["error"]>): string {
  return String(error.message ?? error).slice(0, 2_000);
}

function rpcError({ host, scrub }: Sender, method: string, error: NonNullable<Answer["error"]>): RpcError {
  const clean = JSON.stringify(error.data, (_, value: unknown) => (typeof value === "string" ? scrub(value) : value));
  return new RpcError(host, method, Number(error.code), scrub(wordsOf(error)).slice(0, 500), parseJson(clean));
}

function noAnswer(host: string, method: string, reply: HttpReply): NodeError {
  return reply.status === 200
    ? new TransientError(`${host} gave no JSON-RPC answer to ${method}`)
    : statusError(host, reply);
}
