// A simulated Konoha DAO on the in-memory node, with the real contracts' rules, refusals and events.
//
//   const dao = createKonohaChain({ shape: "master", holders: { [ALICE]: 600n, [BOB]: 400n } });
//   const id = dao.propose({ from: ALICE, text: "Meet on Mondays" });   // or { type: 3, payload }, or { custom: 0, calldata }
//   dao.vote(id, BOB, "yes");
//   dao.stake(CAROL, 500n);            // mints votes; also unstake, mint, burn, delegate, vest
//   dao.pass(3600);                    // an empty block an hour later; passDeadline(id) goes just past the vote's end
//   dao.apply(id);
//   dao.block(() => { ... });          // each action mines a block, unless it is inside one of these
//   dao.reorg(lastKeptBlock);
//   dao.populate({ proposals: 1000, votes: 100_000 });
//   const governor = dao.governor();   // the real Governor and previewer; or use dao.node.chain() and dao.node.listen()
//
// Amounts are base units of 18 decimals. An action that the contract would refuse throws. Custom type 0 is the
// treasury's add_transfer(receiver, amount low, amount high, token) and 1 is set_default_proposal_params(quorum, seconds);
// the treasury starts with 40,000 of `dao.floatingToken`. Several DAOs can share a `node`, each at its own `address`.

import { pino } from "pino";
import { encodeShortString, selectorOf, toHex } from "../../chain/starknet/felt.ts";
import { createKonoha } from "../../governors/starknet/konoha/governor.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import {
  amountAt,
  apply,
  type CustomType,
  governanceClass,
  type KonohaShape,
  mint,
  propose,
  type Stake,
  type Submission,
  settleTransfer,
  shapeAt,
  storedProposal,
  tokenClass,
  treasuryClass,
  vote,
} from "./konoha-contracts.ts";
import { type BlockBuilder, type ContractWriter, createStarknetNode, type StarknetNode } from "./starknet-node.ts";

export const [ALICE, BOB, CAROL] = ["0xa11ce", "0xb0b", "0xca401"];
export const TOKEN = 10n ** 18n;
export const DAY = 86_400;

interface Options {
  shape?: KonohaShape;
  /** Their votes. By default Alice, Bob and Carol hold 400, 350 and 250 tokens, so no one passes a proposal alone. */
  holders?: Record<string, bigint>;
  node?: StarknetNode;
  address?: string;
}

export function createKonohaChain(options: Options = {}) {
  const { shape = "master", node = createStarknetNode(), address = "0xda0" } = options;
  const { holders = { [ALICE]: 400n * TOKEN, [BOB]: 350n * TOKEN, [CAROL]: 250n * TOKEN } } = options;
  const [votingToken, floatingToken, treasury] = ["01", "02", "03"].map((suffix) => address.slice(0, 60) + suffix);
  let open: BlockBuilder | undefined;

  /** Runs `actions` in one block, `seconds` after the last. */
  function block<T>(actions: (builder: BlockBuilder) => T, time: { seconds?: number; timestamp?: number } = {}) {
    if (open) return actions(open);
    let result: T | undefined;
    try {
      node.mine((builder) => {
        open = builder;
        result = actions(builder);
      }, time);
    } finally {
      open = undefined;
    }
    return result as T;
  }

  const send = <T>(sender: string, action: (governance: ContractWriter, builder: BlockBuilder) => T) =>
    block((builder) => {
      builder.transaction({ sender });
      return action(builder.at(address), builder);
    });

  const stakesOf = (governance: ContractWriter, holder: string) =>
    governance.get<Stake[]>(`stakes ${BigInt(holder)}`) ?? [];

  const dao = {
    node,
    address,
    votingToken,
    floatingToken,
    treasury,
    /** The block that deploys it. */
    fromBlock: node.head().number + 1,
    block,
    reorg: node.reorg,
    pass: (seconds: number) => node.mine(undefined, { seconds }),

    /** Mines up to the first block in which the contract has a result. */
    passDeadline(id: string) {
      const { end, countsBlocks } = storedProposal(node.at(address), BigInt(id));
      return countsBlocks
        ? node.mineEmpty(Math.max(1, end + 1 - node.head().number))
        : node.mine(undefined, { timestamp: Math.max(end, node.head().timestamp) + 1 });
    },

    /** Returns the id. With nothing given it is a signal from the first holder. */
    propose({
      from = Object.keys(holders)[0] ?? ALICE,
      text = "A signal",
      ...rest
    }: Submission & { from?: string; text?: string } = {}) {
      return send(from, (governance) =>
        String(propose(governance, from, { payload: encodeShortString(text), ...rest })),
      );
    },

    /** A proposal to upgrade to another shape. */
    proposeUpgrade: (to: KonohaShape) =>
      block((builder) => dao.propose({ type: 1, payload: BigInt(builder.declare(governanceClass(to))) })) as string,

    vote(id: string, voter: string, choice: "yes" | "no") {
      send(voter, (governance) => vote(governance, BigInt(id), voter, choice));
    },

    apply(id: string) {
      send(ALICE, (governance, builder) => apply(governance, builder, BigInt(id)));
    },

    /** Returns the stake's id. */
    stake: (holder: string, amount: bigint, seconds = 365 * DAY) =>
      send(holder, (governance, builder) => {
        const stakes = stakesOf(governance, holder);
        const stake = { amount, start: builder.timestamp, seconds, withdrawn: false };
        governance.set(`stakes ${BigInt(holder)}`, [...stakes, stake]);
        mint(builder.at(votingToken), holder, amount);
        governance.emit(["StakingEvent", "Staked"], [holder, stakes.length, amount, amount, stake.start, seconds]);
        return stakes.length;
      }),

    unstake(holder: string, stakeId = 0) {
      send(holder, (governance, builder) => {
        const stakes = stakesOf(governance, holder);
        const stake = stakes[stakeId];
        if (!stake || stake.withdrawn) throw new Error("no stake found");
        if (builder.timestamp <= stake.start + stake.seconds) throw new Error("unlock time not yet reached");
        governance.set(`stakes ${BigInt(holder)}`, stakes.with(stakeId, { ...stake, withdrawn: true }));
        mint(builder.at(votingToken), holder, -stake.amount);
        const { amount, start, seconds } = stake;
        governance.emit(["StakingEvent", "Unstaked"], [holder, stakeId, amount, amount, start, seconds]);
      });
    },

    /** These two move the supply with no event but the token's. */
    mint: (holder: string, amount: bigint) =>
      send(holder, (_, builder) => mint(builder.at(votingToken), holder, amount)),
    burn: (holder: string, amount: bigint) =>
      send(holder, (_, builder) => mint(builder.at(votingToken), holder, -amount)),

    delegate(from: string, to: string, amount: bigint) {
      send(from, (governance) => {
        const total = amountAt(governance, `delegated to ${BigInt(to)}`) + amount;
        governance.set(`delegated to ${BigInt(to)}`, total);
        governance.set(`delegated by ${BigInt(from)}`, amountAt(governance, `delegated by ${BigInt(from)}`) + amount);
        governance.store("total_delegated_to", [to], total);
      });
    },

    /** Adds a vesting milestone. An amount of zero is one that was claimed. */
    vest(grantee: string, timestamp: number, amount: bigint) {
      send(ALICE, (governance) => {
        const key = `milestones ${BigInt(grantee)}`;
        governance.set(key, { ...governance.get<object>(key), [timestamp]: amount });
        governance.store("milestone", [timestamp, grantee], amount);
        if (amount > 0n) governance.emit(["VestingEvent", "VestingMilestoneAdded"], [grantee, timestamp, amount]);
      });
    },

    /** Ends a pending transfer of the treasury. Their ids count from zero. */
    settleTransfer(transferId: number, how: "sent" | "cancelled") {
      send(ALICE, (_, builder) => settleTransfer(builder, treasury, transferId, how));
    },

    /** Signals, one a block, each with a block of votes from new holders, and some hours between them. */
    populate({ proposals, votes }: { proposals: number; votes: number }) {
      const voters = Array.from({ length: Math.ceil(votes / proposals) }, (_, i) => toHex(0x100000n + BigInt(i)));
      block(() => {
        const countsStakes = shapeAt(node.at(address)).adjusted;
        for (const voter of voters)
          countsStakes ? dao.stake(voter, 3n * TOKEN, 9999 * DAY) : dao.mint(voter, 3n * TOKEN);
      });
      for (let made = 0; made < proposals; made++) {
        const id = block(() => dao.propose({ text: `Signal ${made}` }), { seconds: DAY / 4 });
        block((builder) => {
          const governance = builder.at(address);
          for (const [i, voter] of voters.slice(0, Math.max(0, votes - made * voters.length)).entries()) {
            builder.transaction({ sender: voter });
            vote(governance, BigInt(id), voter, (i + made) % 5 < 2 + (made % 3) ? "yes" : "no");
          }
        });
      }
    },

    governor(chain = node.chain(), settings = { labels: {}, tokens: [] }) {
      const log = pino({ level: "silent" });
      const previewer = createStarknetPreviewer({ chain, settings, log });
      return createKonoha({ chain, address, previewer, settings, log });
    },
  };

  block((builder) => {
    builder.deploy(votingToken, tokenClass("veKON"));
    builder.deploy(floatingToken, tokenClass("KON"));
    builder.deploy(treasury, treasuryClass);
    builder.deploy(address, governanceClass(shape));
    const governance = builder.at(address);
    const types: CustomType[] = [
      { target: treasury, selector: selectorOf("add_transfer") },
      { target: address, selector: selectorOf("set_default_proposal_params") },
    ];
    governance.set("shape", shape);
    governance.set("contracts", { votingToken, floatingToken, treasury });
    governance.set("custom types", types);
    governance.store("governance_token_address", [], votingToken);
    mint(builder.at(floatingToken), treasury, 40_000n * TOKEN);
    for (const [holder, amount] of Object.entries(holders)) {
      shapeAt(governance).adjusted ? dao.stake(holder, amount, 9999 * DAY) : dao.mint(holder, amount);
    }
  });
  return dao;
}
