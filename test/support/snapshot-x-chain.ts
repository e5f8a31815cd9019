// A Snapshot X space on the in-memory Starknet node, with its documents on an IPFS gateway. It lays out events and
// answers as the makers' contracts do, and refuses what they refuse. The conformance suite runs the real ones.
//
//   const dao = createSpaceChain({ holders: { "0xa1": 400n * TOKEN }, whitelist: { "0xa1": 50n * TOKEN } });
//   const id = dao.propose({ title: "Hello", executor: dao.executors.timelock, payload });
//   dao.pass(DELAY);
//   dao.vote(id, "0xa1", "yes");
import { pino } from "pino";
import { hash } from "starknet";
import { createIpfs } from "../../chain/ipfs.ts";
import { encodeShortString, toHex } from "../../chain/starknet/felt.ts";
import { createStarknetSnapshotX } from "../../governors/starknet/snapshot-x/governor.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import { createIpfsGateway } from "./ipfs-gateway.ts";
import { createStarknetNode, revert } from "./starknet-node.ts";

export const TOKEN = 10n ** 18n;
export const DAY = 86_400;
export const [DELAY, MIN_VOTING, MAX_VOTING, TIMELOCK_DELAY] = [3600, DAY, 3 * DAY, 2 * DAY];
const QUORUM = 300n * TOKEN;

const [SPACE, VOTES, TOKEN_STRATEGY, WHITELIST, CUSTOM, STARK_TX, STARK_SIG] = [
  "0x5bace",
  "0x70ce",
  "0x57a1",
  "0x57a2",
  "0x57a3",
  "0xa07",
  "0xa08",
];
const SECOND_TOKEN = "0x70cf";
const EXECUTORS = { vanilla: "0xe1", timelock: "0xe2", relayer: "0xe3", optimistic: "0xe4" };
const CHOICES = ["no", "yes", "abstain"];

const u256 = (value) => [BigInt(value) % 2n ** 128n, BigInt(value) >> 128n];
const span = (felts) => [felts.length, ...felts];
const uriFelts = (uri = "") => span((uri.match(/.{1,31}/g) ?? []).map(encodeShortString));
const userType = (address) => Number(address.length === 42);
const implementing = (name: string, functions = {}) => ({
  abi: [{ type: "impl", name, interface_name: `I${name}` }],
  functions,
});
const executor = (type: string, functions = {}) =>
  implementing(type, { get_strategy_type: () => [encodeShortString(type)], ...functions });
const withQuorum = { quorum: (state) => u256(state.get("quorum") ?? QUORUM) };

const pair = (a: bigint, b: bigint) => BigInt(a > b ? hash.computePedersenHash(a, b) : hash.computePedersenHash(b, a));

function merkleRoot(tree) {
  const leaves = tree.map(({ type, address, votingPower }) =>
    BigInt(hash.computeHashOnElements([type, address, ...u256(votingPower)])),
  );
  const node = (index) =>
    index >= leaves.length - 1 ? leaves[2 * leaves.length - 2 - index] : pair(node(2 * index + 1), node(2 * index + 2));
  return node(0);
}

const votesAt = (state, account, time = Infinity) =>
  (state.get(`votes ${account}`) ?? []).findLast(([since]) => since <= time)?.[1] ?? 0n;

const token = implementing("Token", {
  symbol: () => [encodeShortString("LNT")],
  decimals: () => [18],
  balance_of: (state, [account]) => u256(state.get(`undelegated ${account}`) ?? votesAt(state, account)),
  delegates: (state, [account]) => [state.get(`undelegated ${account}`) ? 0n : account],
  get_votes: (state, [account]) => u256(votesAt(state, account)),
  get_past_votes: (state, [account, time]) =>
    time >= state.timestamp ? revert("Votes: future Lookup") : u256(votesAt(state, account, time)),
});

/** One strategy's answer to a voter's parameters. */
function powerIn(state, { address, params }, start, voter: bigint, userParams: bigint[]) {
  if (address === TOKEN_STRATEGY) return votesAt(state.at(VOTES), voter, start);
  if (address !== WHITELIST) revert("Unknown strategy");
  if (userParams.length < 5) revert("Option::unwrap failed.");
  const leaf = BigInt(hash.computeHashOnElements(userParams.slice(0, 4)));
  if (userParams[1] !== voter || userParams.slice(5).reduce(pair, leaf) !== params[0]) revert("Merkle: Invalid proof");
  return userParams[2] + (userParams[3] << 128n);
}

const proposalFelts = (one) => [
  one.start,
  one.minEnd,
  one.maxEnd,
  one.finalization,
  one.payloadHash,
  one.executor,
  0,
  one.author,
  ...u256(one.bits),
];
const NO_PROPOSAL = {
  start: 0,
  minEnd: 0,
  maxEnd: 0,
  finalization: 0,
  payloadHash: 0,
  executor: 0,
  author: 0,
  bits: 0,
};

const space = implementing("Space", {
  next_proposal_id: (state) => u256(state.get("next")),
  proposals: (state, [id]) => proposalFelts(state.get(`proposal ${id}`) ?? NO_PROPOSAL),
  vote_power: (state, [id, , choice]) => u256(state.get(`power ${id} ${choice}`) ?? 0n),
  vote_registry: (state, [id, , type, voter]) => [Number(state.get(`voted ${id} ${type} ${voter}`) ?? false)],
  active_voting_strategies: (state) => u256(2 ** state.get("strategies").length - 1),
  voting_strategies(state, [index]) {
    const { address, params } = state.get("strategies")[index];
    return [address, ...span(params)];
  },
  authenticators: (state, [address]) => [Number(state.get("authenticators").includes(toHex(address)))],
  get_proposal_status(state, [id]) {
    if (state.get(`proposal ${id}`).executor !== EXECUTORS.optimistic) revert("unimplemented");
    return [(state.get(`power ${id} 0`) ?? 0n) >= QUORUM ? 5 : 3];
  },
});

export function createSpaceChain({
  holders = {},
  whitelist = undefined,
  custom = false,
  secondToken = false,
  signaturesOnly = false,
  chainId = "SN_SEPOLIA",
  node = createStarknetNode({ chainId }),
} = {}) {
  const gateway = createIpfsGateway();
  const tree = Object.entries(whitelist ?? {}).map(([address, power]) => ({
    type: userType(address),
    address,
    votingPower: String(power),
  }));
  const whitelistUri = gateway.add({ tree });
  const strategies = [
    {
      address: TOKEN_STRATEGY,
      params: [BigInt(VOTES)],
      uri: gateway.add({ name: "ERC-20 Votes", properties: { symbol: "LNT", decimals: 18 } }),
    },
    whitelist && {
      address: WHITELIST,
      params: [merkleRoot(tree)],
      uri: gateway.add({ name: "Whitelist", properties: { decimals: 0, payload: whitelistUri } }),
    },
    secondToken && { address: TOKEN_STRATEGY, params: [BigInt(SECOND_TOKEN)], uri: "" },
    custom && { address: CUSTOM, params: [], uri: gateway.add({ name: "Stakers" }) },
  ].filter(Boolean);
  const authenticators = signaturesOnly ? [STARK_SIG] : [STARK_SIG, STARK_TX];

  /** Mines a block with one transaction on the space, and gives what `action` does. */
  function transact(action) {
    let result;
    node.mine((block) => {
      block.transaction();
      result = action(block.at(SPACE), block);
    });
    return result;
  }

  function setVotes(block, account, amount) {
    const key = `votes ${BigInt(account)}`;
    block.at(VOTES).set(key, [...(block.at(VOTES).get(key) ?? []), [block.timestamp, amount]]);
  }

  node.mine((block) => {
    const classes = {
      [SPACE]: space,
      [VOTES]: token,
      [SECOND_TOKEN]: { ...token, functions: { ...token.functions, symbol: () => [encodeShortString("vLNT")] } },
      [TOKEN_STRATEGY]: implementing("ERC20VotesVotingStrategy"),
      [WHITELIST]: implementing("MerkleWhitelistImpl"),
      [CUSTOM]: implementing("Stakers", { get_voting_power: () => revert("Needs a proof") }),
      [STARK_TX]: implementing("StarkTxAuthenticator", {
        authenticate_vote: (state, [, voter]) => (voter === BigInt(state.caller) ? [] : revert("Invalid Caller")),
      }),
      [STARK_SIG]: implementing("StarkSigAuthenticator"),
      [EXECUTORS.vanilla]: executor("SimpleQuorumVanilla", withQuorum),
      [EXECUTORS.timelock]: executor("SimpleQuorumTimelock", withQuorum),
      [EXECUTORS.relayer]: executor("EthRelayer"),
      [EXECUTORS.optimistic]: executor("OptimisticQuorumVanilla", withQuorum),
    };
    for (const [address, contractClass] of Object.entries(classes)) block.deploy(address, contractClass);
    for (const [account, amount] of Object.entries(holders)) setVotes(block, account, amount);
    const state = block.at(SPACE);
    for (const [key, value] of Object.entries({ next: 1, strategies, authenticators })) state.set(key, value);
    state.emit(
      ["SpaceCreated"],
      [
        ...[SPACE, "0x1", MIN_VOTING, MAX_VOTING, DELAY, "0x2", 0, 0],
        ...[strategies.length, ...strategies.flatMap(({ address, params }) => [address, ...span(params)])],
        ...[strategies.length, ...strategies.flatMap(({ uri }) => uriFelts(uri))],
        ...[
          ...span(authenticators),
          ...uriFelts(gateway.add({ name: "Lantern", properties: { voting_power_symbol: "LNT" } })),
          0,
        ],
      ],
    );
  });

  /** `withheld` keeps the document from the gateway until it is released. */
  function contentOf({ executor = "0x0", payload = [], uri, withheld, ...document }) {
    const published = uri ?? gateway.add({ title: "A proposal", body: "", ...document });
    if (withheld) gateway.withhold(published);
    return {
      executor,
      payload,
      uri: published,
      payloadHash: BigInt(payload.length > 0 ? hash.computePoseidonHashOnElements(payload) : 0),
    };
  }

  function cast(state, id, voter: string, choice: number, power: bigint, reasonUri?) {
    const { start, maxEnd, finalization } = state.get(`proposal ${id}`);
    const voted = `voted ${id} ${userType(voter)} ${BigInt(voter)}`;
    if (state.timestamp < start) revert("Voting period has not started");
    if (state.timestamp >= maxEnd || finalization !== 0) revert("Voting period has ended");
    if (state.get(voted)) revert("Voter has already voted");
    if (power === 0n) revert("User has no voting power");
    state.set(voted, true);
    state.set(`power ${id} ${choice}`, (state.get(`power ${id} ${choice}`) ?? 0n) + power);
    state.emit(["VoteCast"], [...u256(id), userType(voter), voter, choice, ...u256(power), ...uriFelts(reasonUri)]);
    return power;
  }

  const finalize = (id, finalization: number, name: string, then = (_proposal, _block) => {}) =>
    transact((state, block) => {
      const proposal = state.get(`proposal ${id}`);
      state.set(`proposal ${id}`, { ...proposal, finalization });
      then(proposal, block);
      state.emit([name], u256(id));
    });

  const leaveQueue = (id, name: string) =>
    transact((state, block) => {
      const { payloadHash } = state.get(`proposal ${id}`);
      block.at(EXECUTORS.timelock).store("_proposal_execution_time", [payloadHash], 0);
      block.at(EXECUTORS.timelock).emit([name], [payloadHash]);
    });

  return {
    node,
    gateway,
    whitelistUri,
    address: SPACE,
    authenticator: STARK_TX,
    token: VOTES,
    secondToken: SECOND_TOKEN,
    executors: EXECUTORS,
    fromBlock: node.head().number,
    pass: (seconds: number) => node.mine(undefined, { seconds }),
    setVotes: (account, amount) => transact((_, block) => setVotes(block, account, amount)),
    /** Gives an account tokens that it has not delegated. */
    give: (account, amount, of = VOTES) =>
      transact((_, block) => block.at(of).set(`undelegated ${BigInt(account)}`, amount)),
    setQuorum: (address, quorum) => transact((_, block) => block.at(address).set("quorum", quorum)),
    removeAuthenticator: () =>
      transact((state) => {
        state.set("authenticators", [STARK_SIG]);
        state.emit(["AuthenticatorsRemoved"], span([STARK_TX]));
      }),

    propose: (fields = {}) =>
      transact((state) => {
        const [id, start] = [state.get("next"), state.timestamp + DELAY];
        const { uri, payload, ...stored } = contentOf(fields);
        const proposal = {
          ...stored,
          start,
          minEnd: start + MIN_VOTING,
          maxEnd: start + MAX_VOTING,
          finalization: 0,
          author: "0xa1",
          bits: 2 ** strategies.length - 1,
        };
        state.set("next", id + 1);
        state.set(`proposal ${id}`, proposal);
        state.emit(
          ["ProposalCreated"],
          [...u256(id), 0, "0xa1", ...proposalFelts(proposal), ...uriFelts(uri), ...span(payload)],
        );
        return String(id);
      }),
    update: (id, fields) =>
      transact((state) => {
        const { uri, payload, ...stored } = contentOf(fields);
        state.set(`proposal ${id}`, { ...state.get(`proposal ${id}`), ...stored });
        state.emit(["ProposalUpdated"], [...u256(id), stored.executor, ...span(payload), ...uriFelts(uri)]);
      }),
    /** With all the voter's power. */
    vote: (id, voter: string, choice: string, reason?: string) =>
      transact((state) => {
        const power =
          votesAt(state.at(VOTES), BigInt(voter), state.get(`proposal ${id}`).start) + (whitelist?.[voter] ?? 0n);
        return cast(state, id, voter, CHOICES.indexOf(choice), power, reason && gateway.add({ reason }));
      }),
    /** Sends a call as a wallet would, and gives the power that it counted. */
    send: ({ to, entrypoint, calldata }, sender: string) =>
      transact((state) => {
        const felts = calldata.map(BigInt);
        const [target, voter, id, , choice, count] = felts.splice(0, 6);
        if (to !== STARK_TX || entrypoint !== "authenticate_vote" || toHex(target) !== SPACE)
          revert("Invalid authenticator");
        if (voter !== BigInt(sender)) revert("Invalid Caller");
        let power = 0n;
        for (let named = 0; named < count; named++) {
          const [index, length] = felts.splice(0, 2);
          power += powerIn(
            state,
            strategies[index],
            state.get(`proposal ${id}`).start,
            voter,
            felts.splice(0, Number(length)),
          );
        }
        if (felts.join() !== "0") revert("Failed to deserialize param");
        return cast(state, id, sender, Number(choice), power);
      }),
    cancel: (id) => finalize(id, 2, "ProposalCancelled"),
    execute: (id) =>
      finalize(id, 1, "ProposalExecuted", ({ executor, payloadHash }, block) => {
        if (executor === EXECUTORS.timelock)
          block.at(executor).store("_proposal_execution_time", [payloadHash], block.timestamp + TIMELOCK_DELAY);
      }),
    executeQueued: (id) => leaveQueue(id, "ProposalExecuted"),
    veto: (id) => leaveQueue(id, "ProposalVetoed"),

    governor(chain = node.chain(), { evmNodes = async () => undefined, signal = undefined } = {}) {
      const [log, settings] = [pino({ level: "silent" }), { labels: {}, tokens: [] }];
      const ipfs = createIpfs({ gateways: ["http://127.0.0.1"], log, signal, transport: gateway.transport });
      const previewer = createStarknetPreviewer({ chain, settings, log });
      return createStarknetSnapshotX({ chain, address: SPACE, previewer, settings, log, ipfs, evmNodes });
    },
  };
}
