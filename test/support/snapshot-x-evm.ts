// An EVM node for one Snapshot X space, which works out every getter's answer from the space's logs. So it serves
// recorded logs as well as ones that a test makes up with `createEvmSpace`.
import { pino } from "pino";
import {
  concat,
  decodeEventLog,
  decodeFunctionData,
  encodeAbiParameters,
  encodeEventTopics,
  encodeFunctionResult,
  keccak256,
  numberToHex,
  parseAbi,
  parseAbiParameters,
  toFunctionSelector,
  zeroAddress,
  zeroHash,
} from "viem";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { createIpfs } from "../../chain/ipfs.ts";
import { createEvmSnapshotX } from "../../governors/evm/snapshot-x/governor.ts";
import { createEvmPreviewer } from "../../previews/evm/previewer.ts";
import { createIpfsGateway } from "./ipfs-gateway.ts";
import { serveReplies } from "./replies.ts";

const PROPOSAL = "(address,uint32,address,uint32,uint32,uint8,bytes32,uint256)";
const STRATEGY = "(address,bytes)";
const OWN_ABI = parseAbi([
  `event SpaceCreated(address, (address,uint32,uint32,uint32,${STRATEGY},string,string,string,${STRATEGY}[],string[],address[]))`,
  `event ProposalCreated(uint256, address, ${PROPOSAL}, string, bytes)`,
  `event ProposalUpdated(uint256, ${STRATEGY}, string)`,
  "event ProposalExecuted(uint256)",
  "event ProposalCancelled(uint256)",
  "event VoteCast(uint256, address, uint8, uint256)",
  "event VoteCastWithMetadata(uint256, address, uint8, uint256, string)",
  "function nextProposalId() view returns (uint256)",
  `function proposals(uint256) view returns (${PROPOSAL.slice(1, -1)})`,
  "function votePower(uint256, uint8) view returns (uint256)",
  "function voteRegistry(uint256, address) view returns (uint256)",
  "function activeVotingStrategies() view returns (uint256)",
  "function votingStrategies(uint8) view returns (address, bytes)",
  "function authenticators(address) view returns (uint256)",
  "function getStrategyType() view returns (string)",
  "function quorum() view returns (uint256)",
  "function target() view returns (address)",
  "function proposalExecutionTime(bytes32) view returns (uint256)",
  "function getVotingPower(uint32, address, bytes, bytes) view returns (uint256)",
]);
const OTHER_ABI = parseAbi([
  "event ProposalQueued(bytes32)",
  "event ProposalExecuted(bytes32)",
  "event ProposalVetoed(bytes32)",
  "function symbol() view returns (string)",
  "function decimals() view returns (uint8)",
  "function getVotes(address) view returns (uint256)",
  "function balanceOf(address) view returns (uint256)",
  "function delegates(address) view returns (address)",
]);

const REVERT = { code: 3, message: "execution reverted", data: "0x" };
const plain = (value) =>
  typeof value === "string" ? value.toLowerCase() : typeof value === "object" ? Object.values(value).map(plain) : value;

/** `abi` has the makers' events and getters, or by default our own spelling of them. `logs` may grow. */
export function createLogNode({
  logs,
  head,
  space,
  timelock,
  avatar,
  token,
  authenticator,
  quorum,
  delay,
  votes = {},
  abi = OWN_ABI,
}) {
  const fullAbi = [...abi, ...OTHER_ABI];
  const timeOf = (block: number) =>
    Number(
      logs.findLast((log) => Number(log.blockNumber) <= block && log.blockTimestamp)?.blockTimestamp ??
        1_750_000_000 + 12 * block,
    );
  const hashOf = (block: number) =>
    logs.find((log) => Number(log.blockNumber) === block)?.blockHash ?? numberToHex(block + 1, { size: 32 });

  function stateAt(block: number) {
    const state = {
      proposals: new Map(),
      power: new Map(),
      voted: new Set(),
      queue: new Map(),
      strategies: [],
      authenticators: [],
    };
    for (const log of logs.filter(({ blockNumber }) => Number(blockNumber) <= block)) {
      let decoded;
      try {
        decoded = decodeEventLog({ abi: fullAbi, topics: log.topics, data: log.data });
      } catch {
        continue;
      }
      const [name, [id, ...args]] = [decoded.eventName, plain(decoded.args ?? [])];
      const proposal = state.proposals.get(id);
      if (log.address === timelock && name.startsWith("Proposal"))
        state.queue.set(id, name === "ProposalQueued" ? timeOf(Number(log.blockNumber)) + delay : 0);
      else if (name === "SpaceCreated") [state.strategies, , state.authenticators] = args[0].slice(8);
      else if (name === "ProposalCreated") state.proposals.set(id, args[1]);
      else if (name === "ProposalUpdated") [proposal[2], proposal[6]] = [args[0][0], keccak256(args[0][1])];
      else if (name === "ProposalExecuted" || name === "ProposalCancelled")
        proposal[5] = name === "ProposalExecuted" ? 1 : 2;
      else if (name.startsWith("VoteCast")) {
        state.voted.add(`${id} ${args[0]}`);
        state.power.set(`${id} ${args[1]}`, (state.power.get(`${id} ${args[1]}`) ?? 0n) + args[2]);
      }
    }
    return state;
  }

  function gettersOf(address: string, block: number) {
    const state = stateAt(block);
    const executor = (type: string) => ({ getStrategyType: () => type, quorum: () => quorum });
    const strategy = {
      // A whitelist cannot decode an empty proof, and a token refuses to look ahead.
      getVotingPower: (at, voter, params) => (params === token && at <= block ? (votes[voter] ?? 0n) : undefined),
    };
    return {
      ...Object.fromEntries(state.strategies.map(([contract]) => [contract, strategy])),
      [space]: {
        nextProposalId: () => BigInt(state.proposals.size + 1),
        proposals: (id) => state.proposals.get(id) ?? [zeroAddress, 0, zeroAddress, 0, 0, 0, zeroHash, 0n],
        votePower: (id, choice) => state.power.get(`${id} ${choice}`) ?? 0n,
        voteRegistry: (id, voter) => BigInt(state.voted.has(`${id} ${voter}`)),
        activeVotingStrategies: () => 2n ** BigInt(state.strategies.length) - 1n,
        votingStrategies: (index) => state.strategies[index],
        authenticators: (contract) => BigInt(state.authenticators.includes(contract)),
      },
      [timelock]: {
        ...executor("SimpleQuorumTimelock"),
        proposalExecutionTime: (hash) => BigInt(state.queue.get(hash) ?? 0),
      },
      [avatar?.strategy]: { ...executor("SimpleQuorumAvatar"), target: () => avatar.safe },
      [token]: {
        symbol: () => "GOV",
        decimals: () => 18,
        getVotes: (voter) => votes[voter] ?? 0n,
        // An account with no votes holds one token, which it has not delegated.
        balanceOf: (holder) => votes[holder] ?? 10n ** 18n,
        delegates: (holder) => (holder in votes ? holder : zeroAddress),
      },
      [authenticator]: {},
    }[address];
  }

  function call({ to, data, input = data }, block: number) {
    const getters = gettersOf(to.toLowerCase(), block);
    if (!getters) return "0x";
    try {
      const { functionName, args = [] } = decodeFunctionData({ abi: fullAbi, data: input });
      return encodeFunctionResult({ abi: fullAbi, functionName, result: getters[functionName](...plain(args)) });
    } catch {
      throw REVERT;
    }
  }

  const blockIn = (tag) => (tag === undefined || tag === "latest" ? node.head : Number(tag));
  const methods = {
    eth_chainId: () => "0xaa36a7",
    eth_syncing: () => false,
    eth_blockNumber: () => numberToHex(node.head),
    eth_getBlockByNumber(tag) {
      const block = blockIn(tag);
      return block > node.head
        ? null
        : {
            number: numberToHex(block),
            hash: hashOf(block),
            parentHash: hashOf(block - 1),
            timestamp: numberToHex(timeOf(block)),
          };
    },
    eth_getLogs: ({ address, topics = [], fromBlock, toBlock, blockHash }) =>
      logs.filter((log) => {
        const inRange = blockHash
          ? log.blockHash === blockHash
          : Number(log.blockNumber) >= blockIn(fromBlock) &&
            Number(log.blockNumber) <= Math.min(blockIn(toBlock), node.head);
        return (
          inRange &&
          [address].flat().includes(log.address) &&
          (!topics[0] || [topics[0]].flat().includes(log.topics[0]))
        );
      }),
    eth_getCode(address, tag) {
      if (blockIn(tag) < Number(logs[0].blockNumber) || !gettersOf(address, blockIn(tag))) return "0x";
      return address === authenticator
        ? concat(["0x63", toFunctionSelector("authenticate(address,bytes4,bytes)")])
        : "0xfe";
    },
    eth_getStorageAt: () => zeroHash,
    eth_getBalance: () => numberToHex(10n ** 20n),
    eth_call: (request, tag) => call(request, blockIn(tag)),
  };

  async function respond({ body }) {
    const answer = ({ id, method, params = [] }) => {
      try {
        if (!methods[method]) throw { code: -32601, message: "Method not found" };
        return { jsonrpc: "2.0", id, result: methods[method](...params) };
      } catch (error) {
        if (error instanceof Error) throw error;
        return { jsonrpc: "2.0", id, error };
      }
    };
    const request = JSON.parse(body);
    return {
      status: 200,
      headers: {},
      body: JSON.stringify(Array.isArray(request) ? request.map(answer) : answer(request)),
    };
  }

  const log = pino({ level: "silent" });
  const node = {
    head,
    listen: () => serveReplies(respond),
    chain: () => createEvmChain({ rpc: ["http://127.0.0.1/in-process"], log, transport: respond, retryDelaysMs: [] }),
    governor(chain, gateway = createIpfsGateway()) {
      const settings = { labels: {}, tokens: [] };
      const ipfs = createIpfs({ gateways: ["http://127.0.0.1"], log, transport: gateway.transport });
      return createEvmSnapshotX({
        chain,
        address: space,
        previewer: createEvmPreviewer({ chain, settings, log }),
        settings,
        ipfs,
      });
    },
  };
  return node;
}

export const address = (last: number) => numberToHex(0xabc000 + last, { size: 20 });

/** A space with a token strategy, perhaps a whitelist of at most two members, and voting from 2 to 20 blocks after a proposal. */
export function createEvmSpace({ votes = {}, whitelist = undefined } = {}) {
  const [space, timelock, token, authenticator] = [1, 2, 3, 4].map(address);
  const avatar = { strategy: address(5), safe: address(6) };
  const [logs, gateway] = [[], createIpfsGateway()];
  const node = createLogNode({
    logs,
    head: 0,
    space,
    timelock,
    avatar,
    token,
    authenticator,
    quorum: 100n,
    delay: 60,
    votes,
  });

  function emit(from: string, abi, eventName: string, ...values) {
    const event = abi.find(({ name }) => name === eventName);
    logs.push({
      address: from,
      topics: encodeEventTopics({ abi: [event] }),
      data: encodeAbiParameters(event.inputs, values),
      blockNumber: numberToHex(node.head),
      blockHash: numberToHex(node.head + 1, { size: 32 }),
      transactionHash: keccak256(numberToHex(node.head)),
      logIndex: numberToHex(logs.length),
      transactionIndex: "0x0",
    });
  }
  const mine = (...event) => {
    node.head++;
    emit(...event);
  };

  const members = Object.entries(whitelist ?? {});
  const leaves = members.map((member) =>
    keccak256(keccak256(encodeAbiParameters(parseAbiParameters("address, uint96"), member))),
  );
  const tree = members.map(([account, power]) => ({ address: account, votingPower: String(power) }));
  const strategies = [[address(7), token], ...(whitelist ? [[address(8), keccak256(concat(leaves.toSorted()))]] : [])];
  const uris = ["", gateway.add({ name: "Members", properties: { payload: gateway.add({ tree }) } })].slice(
    0,
    strategies.length,
  );
  mine(space, OWN_ABI, "SpaceCreated", space, [
    space,
    2,
    5,
    18,
    [zeroAddress, "0x"],
    "",
    "",
    "",
    strategies,
    uris,
    [authenticator],
  ]);

  const hashes = [];
  return {
    node,
    gateway,
    space,
    timelock,
    avatar,
    authenticator,
    leaves,
    pass(blocks: number) {
      node.head += blocks;
    },
    /** Each call is [to, value, data, operation]. */
    propose(title: string, executor = zeroAddress, calls = undefined) {
      const payload = calls
        ? encodeAbiParameters(parseAbiParameters("(address,uint256,bytes,uint8,uint256)[]"), [
            calls.map((call) => [...call, 1n]),
          ])
        : "0x";
      const [id, start] = [hashes.push(keccak256(payload)), node.head + 3];
      const stored = [
        space,
        start,
        executor,
        start + 5,
        start + 18,
        0,
        keccak256(payload),
        2n ** BigInt(strategies.length) - 1n,
      ];
      mine(space, OWN_ABI, "ProposalCreated", BigInt(id), space, stored, gateway.add({ title }), payload);
      return String(id);
    },
    vote(id, voter, choice: number, power: bigint, reason?: string) {
      if (reason)
        mine(space, OWN_ABI, "VoteCastWithMetadata", BigInt(id), voter, choice, power, gateway.add({ reason }));
      else mine(space, OWN_ABI, "VoteCast", BigInt(id), voter, choice, power);
    },
    execute(id, { queues = false } = {}) {
      mine(space, OWN_ABI, "ProposalExecuted", BigInt(id));
      if (queues) emit(timelock, OTHER_ABI, "ProposalQueued", hashes[id - 1]);
    },
    leaveQueue: (id, event: "ProposalExecuted" | "ProposalVetoed") => mine(timelock, OTHER_ABI, event, hashes[id - 1]),
  };
}
