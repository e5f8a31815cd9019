import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { CODES } from "../../chain/starknet/answers.ts";
import { encodeShortString, selectorOf, toHex } from "../../chain/starknet/felt.ts";
import type { History } from "./history.ts";

/** A made-up chain id. The devnet's own is Sepolia's, which would make the bot link to Sepolia's explorer. */
const CHAIN_ID = toHex(encodeShortString("GOVCRIER_DEMO"));
const NOT_RECORDED = -32000;
const METHOD_NOT_FOUND = -32601;

type BlockId = "latest" | { block_number: number } | { block_hash: string };

/** The parameters of all the methods. They are not validated, since only the bot in this process calls them. */
interface Params {
  block_id: BlockId;
  contract_address: string;
  class_hash: string;
  request: { contract_address: string; entry_point_selector: string; calldata: string[] };
  filter: { from_block: BlockId; to_block: BlockId; address?: string | string[]; keys: string[][] };
}

interface Request {
  id: number;
  method: string;
  params: Params;
}

type Reply = { result: unknown } | { error: { code: number; message: string } };

export interface ReplayNode {
  url: string;
  /** The latest block that it shows. */
  head: number;
  /** How many questions the recording had no answer to. */
  misses: number;
  close(): void;
}

const refusal = (code: number, message: string): Reply => ({ error: { code, message } });
const unsupported = (): Reply => refusal(METHOD_NOT_FOUND, "Method not found");

/** A Starknet node on loopback that answers from the recording, as of `head`. */
export async function startReplayNode(history: History): Promise<ReplayNode> {
  const { blocks, contracts, classes, calls } = history;

  function numberOf(id: BlockId): number | undefined {
    if (id === "latest") return node.head;
    const number = "block_hash" in id ? blocks.findIndex((one) => one.block_hash === id.block_hash) : id.block_number;
    return number >= 0 && number <= node.head ? number : undefined;
  }

  function atBlock(id: BlockId, reply: (block: number) => Reply): Reply {
    const block = numberOf(id);
    return block === undefined ? refusal(CODES.noBlock, "Block not found") : reply(block);
  }

  function atContract(id: BlockId, address: string, reply: (block: number, classHash: string) => Reply): Reply {
    return atBlock(id, (block) => {
      const found = contracts[address];
      return found && found.since <= block
        ? reply(block, found.classHash)
        : refusal(CODES.noContract, "Contract not found");
    });
  }

  function miss(): Reply {
    node.misses++;
    return refusal(NOT_RECORDED, "The demo's recording has no answer to this");
  }

  function call({ request, block_id }: Params): Reply {
    const { contract_address: address, entry_point_selector: selector, calldata } = request;
    return atContract(block_id, address, (block, classHash) => {
      if (!classes[classHash]?.selectors.includes(selector)) return refusal(CODES.noEntryPoint, "No such entry point");
      const recorded = Object.entries(calls[address] ?? {}).find(([name]) => selectorOf(name) === selector)?.[1];
      // Every address that holds anything was recorded, so any other is like the stranger.
      const answers = recorded?.[calldata.join()] ?? recorded?.[[history.stranger, ...calldata.slice(1)].join()];
      return answers?.findLast(([since]) => since <= block)?.[1] ?? miss();
    });
  }

  function events({ filter: { from_block, to_block, address, keys } }: Params): Reply {
    return atBlock(to_block, (last) => {
      const first = numberOf(from_block) ?? last + 1;
      const found = blocks
        .flatMap(({ events, block_hash }, block_number) =>
          events.map((event, event_index) => ({
            ...event,
            block_hash,
            block_number,
            transaction_index: 0,
            event_index,
          })),
        )
        .filter((event) => event.block_number >= first && event.block_number <= last)
        .filter((event) => address === undefined || [address].flat().includes(event.from_address))
        .filter((event) => keys.every((any, index) => any.length === 0 || any.includes(event.keys[index] ?? "")));
      return { result: { events: found } };
    });
  }

  function contractClass({ class_hash }: Params): Reply {
    const found = classes[class_hash];
    if (!found || found.since > node.head) return refusal(CODES.noClass, "Class hash not found");
    const EXTERNAL = found.selectors.map((selector) => ({ selector }));
    return { result: { abi: found.abi, entry_points_by_type: { EXTERNAL } } };
  }

  const methods = new Map<string, (params: Params) => Reply>([
    ["starknet_chainId", () => ({ result: CHAIN_ID })],
    ["starknet_blockNumber", () => ({ result: node.head })],
    [
      "starknet_getBlockWithTxHashes",
      ({ block_id }) => atBlock(block_id, (at) => ({ result: { ...blocks[at], events: undefined, block_number: at } })),
    ],
    [
      "starknet_getClassHashAt",
      ({ block_id, contract_address }) => atContract(block_id, contract_address, (_, result) => ({ result })),
    ],
    ["starknet_getClass", contractClass],
    ["starknet_call", call],
    ["starknet_getEvents", events],
    // A recording cannot run calls. The preview says that it was not simulated.
    ["starknet_getNonce", unsupported],
    ["starknet_simulateTransactions", unsupported],
  ]);
  const answer = ({ id, method, params }: Request) => ({
    jsonrpc: "2.0",
    id,
    ...(methods.get(method) ?? miss)(params),
  });

  const server = createServer(async (request, response) => {
    try {
      const body = (await json(request)) as Request | Request[];
      response.end(JSON.stringify(Array.isArray(body) ? body.map(answer) : answer(body)));
    } catch {
      response.writeHead(400).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const node: ReplayNode = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    head: history.openingBlock,
    misses: 0,
    close: () => server.close().closeAllConnections(),
  };
  return node;
}
