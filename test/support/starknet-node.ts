// An in-memory Starknet JSON-RPC node, to build simulated contracts on. It starts with an empty block 0.
//
//   const node = createStarknetNode();
//   const counter = { abi: [], functions: { count: (state) => [state.load("count")] } };
//   node.mine((block) => {                       // or mine(build, { seconds: 3600 }), or { timestamp }
//     block.deploy("0xc0", counter);             // again at the same address: an upgrade
//     block.transaction({ sender: "0xa11ce" });  // optional; later events belong to it
//     block.at("0xc0").store("count", [], 1n);   // real storage; set/get hold any value and skip the slow hashing
//     block.at("0xc0").emit(["Counted"], [1n]);  // a key that is not hex is an event's name
//   });
//   const chain = node.chain();                  // in-process, no HTTP and no retry delays
//   const { url, close } = await node.listen();  // or on loopback
//
// Functions get the state at the block asked for, and `revert("REASON")` fails them. State follows reorgs, so treat
// what `get` returns as immutable. `reorg(n)` drops the blocks after n. `faults` holds lag, pruning and the like;
// `failNext` injects failures; `requests` counts calls by method; `onChange` hears of every block and reorg.

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { pino } from "pino";
import type { HttpReply, Transport } from "../../chain/rpc/http.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { encodeShortString, selectorOf, storageSlot, toHex } from "../../chain/starknet/felt.ts";
import type { BlockHeader } from "../../chain/types.ts";

type Felt = bigint | number | string;

export interface ContractState {
  address: string;
  blockNumber: number;
  timestamp: number;
  /** The account in a simulated transaction, otherwise 0x0. */
  caller: string;
  load(variable: string, keys?: Felt[]): bigint;
  get<T>(key: string): T | undefined;
  /** Another contract, at the same block. */
  at(address: string): ContractState;
  /** Runs one of this contract's functions. */
  call(name: string, calldata?: bigint[]): bigint[];
}

export interface ContractWriter extends ContractState {
  store(variable: string, keys: Felt[], value: Felt): void;
  set(key: string, value: unknown): void;
  emit(keys: Felt[], data?: Felt[]): void;
}

export interface SimulatedClass {
  /** Made up if absent. */
  hash?: string;
  abi: unknown[];
  functions: Record<string, (state: ContractState, calldata: bigint[]) => Felt[]>;
}

export interface BlockBuilder {
  number: number;
  timestamp: number;
  /** Both return the class hash. */
  declare(contractClass: SimulatedClass): string;
  deploy(address: string, contractClass: SimulatedClass): string;
  /** Starts a transaction and returns its hash. */
  transaction(options?: { sender?: string; hash?: string; reverted?: string }): string;
  at(address: string): ContractWriter;
}

/** An HTTP status, a body that is not JSON, no answer, a dropped connection, or a JSON-RPC error. */
export type Failure = number | "garbage" | "hang" | "drop" | { code: number; message: string; data?: unknown };

interface Transaction {
  hash: string;
  sender: string;
  reverted?: string;
  events: { from_address: string; keys: string[]; data: string[] }[];
}

interface Block extends BlockHeader {
  transactions: Transaction[];
  written: string[];
}

// biome-ignore lint/suspicious/noExplicitAny: requests are whatever the client sent
type Json = any;

class Refusal extends Error {
  readonly error: Exclude<Failure, number | string>;
  constructor(code: number, message: string, data?: unknown) {
    super(message);
    this.error = { code, message, data };
  }
}

export function refuse(code: number, message: string, data?: unknown): never {
  throw new Refusal(code, message, data);
}

/** Fails a contract's function as a Cairo panic does. */
export function revert(reason: string): never {
  const error = reason.length > 31 ? JSON.stringify(reason) : `${toHex(encodeShortString(reason))} ('${reason}')`;
  refuse(40, "Contract error", { revert_error: { error } });
}

const hex = (value: Felt) => toHex(BigInt(value));

/** As the specification has it: no leading zeros. */
const strictFelt = (value: unknown) =>
  typeof value === "string" && /^0x(0|[a-f1-9][a-f0-9]{0,62})$/i.test(value)
    ? value.toLowerCase()
    : refuse(-32602, `Invalid params: ${JSON.stringify(value)} is not a felt`);

export type StarknetNode = ReturnType<typeof createStarknetNode>;

export function createStarknetNode({ chainId = "SN_TEST", startTime = 1_750_000_000, blockSeconds = 2 } = {}) {
  const blocks: Block[] = [];
  const byHash = new Map<string, Block>();
  const transactions = new Map<string, { block: Block; transaction: Transaction }>();
  const history = new Map<string, { block: number; value: unknown }[]>();
  const classHashes = new Map<SimulatedClass, string>();
  const listeners = new Set<() => void>();
  const failures: { failure: Failure; times: number; method?: string }[] = [];
  const requests: Record<string, number> = {};
  const traffic = { posts: 0 };
  let serial = 0;

  const faults = {
    /** The node shows nothing after this block. */
    stuckAt: Number.POSITIVE_INFINITY,
    /** It is this many blocks behind. */
    lag: 0,
    /** It holds the state of only this many blocks before its head. */
    keep: Number.POSITIVE_INFINITY,
    /** Blocks searched per getEvents call, so that pages can be empty. */
    scan: 81_920,
    maxPage: 1024,
    maxBatch: Number.POSITIVE_INFINITY,
    /** RPC 0.9: no address lists, and no positions on events. */
    oldSpec: false,
    /** Every request gets this, until it is unset. */
    down: undefined as Failure | undefined,
    /** Runs before each call, as for a reorg in mid-read. */
    before: undefined as ((method: string, params: Json) => void) | undefined,
    /** Replaces each result, for a node that lies. */
    tamper: undefined as ((method: string, result: Json, params: Json) => unknown) | undefined,
  };

  const tip = () => blocks.at(-1) as Block;
  const visibleHead = () => Math.max(0, Math.min(tip().number - faults.lag, faults.stuckAt));
  const newHash = (prefix: string) => `0x${prefix}${(++serial).toString(16).padStart(60, "0")}`;
  const headerOf = ({ number, hash, parentHash, timestamp }: Block) => ({ number, hash, parentHash, timestamp });

  const read = <T>(key: string, number: number) =>
    history.get(key)?.findLast(({ block }) => block <= number)?.value as T | undefined;

  function write(block: Block, key: string, value: unknown) {
    const versions = history.get(key) ?? [];
    if (versions.at(-1)?.block === block.number) versions.pop();
    else block.written.push(key);
    versions.push({ block: block.number, value });
    history.set(key, versions);
  }

  const classHashAt = (address: string, block: Block) =>
    read<string>(`${address} class`, block.number) ?? refuse(20, "Contract not found");
  const classOf = (hash: string, block: Block) =>
    read<SimulatedClass>(`class ${hash}`, block.number) ?? refuse(28, "Class hash not found");

  function execute(block: Block, address: string, selector: string, calldata: bigint[], caller: string) {
    const { functions } = classOf(classHashAt(address, block), block);
    const run = Object.entries(functions).find(([name]) => selectorOf(name) === selector)?.[1];
    if (!run) refuse(21, "Requested entrypoint does not exist in the contract");
    return run(stateOf(block, address, caller), calldata).map(BigInt);
  }

  function stateOf(block: Block, contract: string, caller = "0x0"): ContractState {
    const address = hex(contract);
    return {
      address,
      caller,
      blockNumber: block.number,
      timestamp: block.timestamp,
      load: (variable, keys = []) =>
        read<bigint>(`${address} slot ${storageSlot(variable, keys.map(BigInt))}`, block.number) ?? 0n,
      get: (key) => read(`${address} value ${key}`, block.number),
      at: (other) => stateOf(block, other, address),
      call: (name, calldata = []) => execute(block, address, selectorOf(name), calldata, caller),
    };
  }

  function builderOf(block: Block): BlockBuilder {
    const builder: BlockBuilder = {
      number: block.number,
      timestamp: block.timestamp,
      declare(contractClass) {
        const hash = hex(contractClass.hash ?? classHashes.get(contractClass) ?? newHash("c1"));
        classHashes.set(contractClass, hash);
        write(block, `class ${hash}`, contractClass);
        return hash;
      },
      deploy(address, contractClass) {
        const hash = builder.declare(contractClass);
        write(block, `${hex(address)} class`, hash);
        return hash;
      },
      transaction({ sender = "0xacc", hash = newHash("7a"), reverted } = {}) {
        const transaction = { hash: hex(hash), sender: hex(sender), reverted, events: [] };
        block.transactions.push(transaction);
        transactions.set(transaction.hash, { block, transaction });
        return transaction.hash;
      },
      at(contract) {
        const state = stateOf(block, contract);
        return {
          ...state,
          store: (variable, keys, value) =>
            write(block, `${state.address} slot ${storageSlot(variable, keys.map(BigInt))}`, BigInt(value)),
          set: (key, value) => write(block, `${state.address} value ${key}`, value),
          emit(keys, data = []) {
            if (block.transactions.length === 0) builder.transaction();
            block.transactions.at(-1)?.events.push({
              from_address: state.address,
              keys: keys.map((key) => (typeof key === "string" && !key.startsWith("0x") ? selectorOf(key) : hex(key))),
              data: data.map(hex),
            });
          },
        };
      },
    };
    return builder;
  }

  function mine(build?: (block: BlockBuilder) => void, time: { seconds?: number; timestamp?: number } = {}) {
    const parent = blocks.at(-1);
    const block: Block = {
      number: blocks.length,
      hash: newHash("b1"),
      parentHash: parent?.hash ?? "0x0",
      timestamp: time.timestamp ?? (parent ? parent.timestamp + (time.seconds ?? blockSeconds) : startTime),
      transactions: [],
      written: [],
    };
    blocks.push(block);
    byHash.set(block.hash, block);
    try {
      build?.(builderOf(block));
    } catch (error) {
      reorg(block.number - 1);
      throw error;
    }
    for (const listener of listeners) listener();
    return headerOf(block);
  }

  function reorg(lastKept: number) {
    for (const block of blocks.splice(lastKept + 1)) {
      byHash.delete(block.hash);
      for (const key of block.written) history.get(key)?.pop();
      for (const { hash } of block.transactions) transactions.delete(hash);
    }
    for (const listener of listeners) listener();
  }

  function blockAt(id: Json) {
    if (id === "latest") return blocks[visibleHead()] as Block;
    const block = id.block_hash ? byHash.get(strictFelt(id.block_hash)) : blocks[id.block_number];
    return block && block.number <= visibleHead() ? block : refuse(24, "Block not found");
  }

  function stateAt(id: Json) {
    const block = blockAt(id);
    return visibleHead() - block.number > faults.keep ? refuse(24, "Block not found") : block;
  }

  function transactionAt(hash: unknown) {
    const found = transactions.get(strictFelt(hash));
    return found && found.block.number <= visibleHead() ? found : refuse(29, "Transaction hash not found");
  }

  const blockJson = (block: Block, shape: (transaction: Transaction) => unknown) => ({
    status: "ACCEPTED_ON_L2",
    block_number: block.number,
    block_hash: block.hash,
    parent_hash: block.parentHash,
    timestamp: block.timestamp,
    transactions: block.transactions.map(shape),
  });

  const receiptJson = ({ hash, reverted, events }: Transaction) => ({
    transaction_hash: hash,
    finality_status: "ACCEPTED_ON_L2",
    execution_status: reverted === undefined ? "SUCCEEDED" : "REVERTED",
    revert_reason: reverted,
    events,
  });

  function classJson({ abi, functions }: SimulatedClass) {
    const EXTERNAL = Object.keys(functions).map((name, function_idx) => ({ selector: selectorOf(name), function_idx }));
    return { abi: JSON.stringify(abi), sierra_program: [], entry_points_by_type: { EXTERNAL } };
  }

  function getEvents({ from_block, to_block = "latest", address = [], keys = [], ...page }: Json) {
    if (!(page.chunk_size >= 1)) refuse(-32602, "Invalid params: chunk_size is required");
    if (page.chunk_size > faults.maxPage) refuse(31, "Requested page size is too big");
    if (faults.oldSpec && address.length > 0 && Array.isArray(address)) refuse(-32602, "Invalid params");
    if (keys.length > 16) refuse(34, "Too many keys provided in a filter");
    const bound = (id: Json) => id.block_number ?? blockAt(id).number;
    const [first, skip] = page.continuation_token?.split("-").map(Number) ?? [from_block ? bound(from_block) : 0, 0];
    // As Pathfinder does, it clips a range past its head without a word.
    const last = Math.min(visibleHead(), bound(to_block));
    const addresses = new Set([address].flat().map(strictFelt));
    const wanted: string[][] = keys.map((values: unknown[]) => values.map(strictFelt));
    const events: unknown[] = [];
    for (let number = first; number <= last; number++) {
      if (number - first >= faults.scan) return { events, continuation_token: `${number}-0` };
      const block = blocks[number] as Block;
      let seen = 0;
      for (const [transaction_index, transaction] of block.transactions.entries()) {
        for (const [event_index, event] of transaction.events.entries()) {
          if (seen++ < skip && number === first) continue;
          if (addresses.size > 0 && !addresses.has(event.from_address)) continue;
          if (!wanted.every((values, i) => values.length === 0 || values.includes(event.keys[i] ?? ""))) continue;
          if (events.length === page.chunk_size) return { events, continuation_token: `${number}-${seen - 1}` };
          events.push({
            from_address: event.from_address,
            keys: event.keys,
            data: event.data,
            block_hash: block.hash,
            block_number: number,
            transaction_hash: transaction.hash,
            transaction_index: faults.oldSpec ? undefined : transaction_index,
            event_index: faults.oldSpec ? undefined : event_index,
          });
        }
      }
    }
    return { events };
  }

  function simulate(block: Block, { sender_address, calldata: [, to, selector, , ...calldata] }: Json) {
    try {
      execute(block, strictFelt(to), strictFelt(selector), calldata.map(BigInt), sender_address);
      return { transaction_trace: { execute_invocation: { result: [] } } };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const reason = (error.error.data as Json)?.revert_error.error ?? error.message;
      const revert_reason = `Execution failed. Failure reason:\nError in contract (contract address: ${to}):\n${reason}.\n`;
      return { transaction_trace: { execute_invocation: { revert_reason } } };
    }
  }

  // Parameters are taken by name only.
  const methods: Record<string, (params: Json) => unknown> = {
    starknet_chainId: () => (chainId.startsWith("0x") ? chainId : toHex(encodeShortString(chainId))),
    starknet_syncing: () => false,
    starknet_specVersion: () => (faults.oldSpec ? "0.9.0" : "0.10.2"),
    starknet_blockNumber: visibleHead,
    starknet_blockHashAndNumber: () => ({ block_number: visibleHead(), block_hash: blockAt("latest").hash }),
    starknet_getBlockWithTxHashes: (p) => blockJson(blockAt(p.block_id), ({ hash }) => hash),
    starknet_getBlockWithReceipts: (p) => blockJson(blockAt(p.block_id), (t) => ({ receipt: receiptJson(t) })),
    starknet_getTransactionReceipt: (p) => receiptJson(transactionAt(p.transaction_hash).transaction),
    starknet_getTransactionByHash: (p) => ({ sender_address: transactionAt(p.transaction_hash).transaction.sender }),
    starknet_getEvents: (p) => getEvents(p.filter),
    starknet_getNonce: () => "0x0",
    starknet_getClassHashAt: (p) => classHashAt(strictFelt(p.contract_address), stateAt(p.block_id)),
    starknet_getClass: (p) => classJson(classOf(strictFelt(p.class_hash), stateAt(p.block_id))),
    starknet_getStorageAt(p) {
      const block = stateAt(p.block_id);
      const address = strictFelt(p.contract_address);
      classHashAt(address, block);
      return toHex(read<bigint>(`${address} slot ${strictFelt(p.key)}`, block.number) ?? 0n);
    },
    starknet_call({ request, block_id }) {
      const [address, selector] = [strictFelt(request.contract_address), strictFelt(request.entry_point_selector)];
      const calldata = request.calldata.map((value: unknown) => BigInt(strictFelt(value)));
      return execute(stateAt(block_id), address, selector, calldata, "0x0").map(toHex);
    },
    starknet_simulateTransactions: (p) => p.transactions.map((sent: Json) => simulate(stateAt(p.block_id), sent)),
  };

  function answer({ id, method, params }: Json, failure?: Failure) {
    requests[method] = (requests[method] ?? 0) + 1;
    if (typeof failure === "object") return { jsonrpc: "2.0", id, error: failure };
    try {
      faults.before?.(method, params);
      const result = (methods[method] ?? refuse(-32601, "Method not found"))(params);
      return { jsonrpc: "2.0", id, result: faults.tamper ? faults.tamper(method, result, params) : result };
    } catch (error) {
      const refusal = error instanceof Refusal ? error.error : { code: -32603, message: String(error) };
      return { jsonrpc: "2.0", id, error: refusal };
    }
  }

  function respond(body: string): HttpReply | "hang" | "drop" {
    traffic.posts++;
    const parsed = JSON.parse(body);
    const calls = [parsed].flat();
    const due = failures.find(({ times, method }) => times > 0 && calls.some((c) => !method || c.method === method));
    if (due && --due.times === 0) failures.splice(failures.indexOf(due), 1);
    const failure = due?.failure ?? faults.down;
    const reply = (json: unknown) => ({ status: 200, headers: {}, body: JSON.stringify(json) });
    if (failure === "hang" || failure === "drop") return failure;
    if (failure === "garbage") return { status: 200, headers: {}, body: "<html>Welcome</html>" };
    if (typeof failure === "number") return { status: failure, headers: {}, body: "Unavailable" };
    if (!Array.isArray(parsed)) return reply(answer(parsed, failure));
    if (calls.length > faults.maxBatch) return reply({ id: null, error: { code: -32600, message: "Invalid request" } });
    return reply(calls.map((call) => answer(call, !due?.method || due.method === call.method ? failure : undefined)));
  }

  /** In-process, a hang or a drop fails at once. */
  const transport: Transport = async ({ body = "" }) => {
    const reply = respond(body);
    return typeof reply === "string" ? { status: 504, headers: {}, body: "" } : reply;
  };

  async function listen(port = 0) {
    const server = createServer((request, response) => {
      const chunks: Buffer[] = [];
      request.on("data", (chunk) => chunks.push(chunk));
      request.on("end", () => {
        const reply = respond(Buffer.concat(chunks).toString());
        if (reply === "drop") response.destroy();
        else if (reply !== "hang")
          response.writeHead(reply.status, { "content-type": "application/json" }).end(reply.body);
      });
    });
    await new Promise<void>((listening) => server.listen(port, "127.0.0.1", listening));
    return {
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/rpc/v0_10`,
      close: () => new Promise<void>((closed) => server.close(() => closed()).closeAllConnections()),
    };
  }

  mine();
  return {
    mine,
    reorg,
    listen,
    transport,
    faults,
    requests,
    traffic,
    /** The true head and headers, whatever `faults` hides. */
    head: () => headerOf(tip()),
    header: (number: number) => headerOf(blocks[number] ?? refuse(24, "Block not found")),
    /** A contract's state at a block, by default the last. */
    at: (address: string, number = tip().number) => stateOf(blocks[number] as Block, address),
    mineEmpty(count: number) {
      for (let mined = 0; mined < count; mined++) mine();
      return headerOf(tip());
    },
    /** Fails the next HTTP requests, or the next that hold `method`. */
    failNext(failure: Failure, { times = 1, method }: { times?: number; method?: string } = {}) {
      failures.push({ failure, times, method });
    },
    totalRequests: () => Object.values(requests).reduce((sum, calls) => sum + calls, 0),
    onChange(listener: () => void) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    chain: (options: Partial<Parameters<typeof createStarknetChain>[0]> = {}) =>
      createStarknetChain({
        rpc: ["http://127.0.0.1/in-process"],
        log: pino({ level: "silent" }),
        retryDelaysMs: [],
        transport,
        ...options,
      }),
  };
}
