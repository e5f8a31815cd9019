// Plays the demo's story on a devnet with the contracts of this repository, and writes down what the node answers.
import { writeFileSync } from "node:fs";
import { packagePath } from "../app/package-path.ts";
import { canonicalFelt, encodeByteArray, encodeShortString, selectorOf, toHex } from "../chain/starknet/felt.ts";
import { type Answer, HISTORY_FILE, type History, type RecordedEvent } from "../cli/demo/history.ts";
import { wellKnownTokens } from "../previews/starknet/known-tokens.ts";
import { DAY, deployDao, eventData, type Felt, KIND, startDevnet, tokens, u256 } from "../test/devnet/devnet.ts";

const HOUR = 3600;
const STRANGER = "0x5712a96e2";
const [STRK = "", ETH = ""] = wellKnownTokens("").map(({ address }) => address);

// The story takes about a month, and ends about when it is recorded.
const devnet = await startDevnet({ startTime: (Math.floor(Date.now() / 1000 / DAY) - 34) * DAY + 9 * HOUR });
const [team, delegate, maker, staker, guardian, holder = "", fund = "", newcomer = "", auditor = "", translators = ""] =
  devnet.accounts;
const optionToken = await devnet.declare("OptionToken");
const optionDeployer = await devnet.declare("OptionDeployer");
const votes = { [team]: 300, [fund]: 240, [maker]: 180, [delegate]: 90, [holder]: 60, [newcomer]: 10 };
const dao = await deployDao(devnet, {
  holders: [
    ...Object.entries(votes).map(([address, count]) => ({ address, votes: tokens(count * 1000), tokens: 0n })),
    { address: staker, votes: 0n, tokens: tokens(150_000) },
  ],
  treasuryTokens: tokens(500_000),
  quorumPercent: 25,
  minQuorum: tokens(100_000),
});
const { governance, treasury, votingToken, floatingToken } = dao;
const history: History = {
  governance,
  firstBlock: dao.firstBlock,
  openingBlock: 0,
  labels: {
    [team]: "the core team",
    [delegate]: "the community delegate",
    [maker]: "the market maker",
    [staker]: "a staker",
    [guardian]: "the guardian",
    [holder]: "a small holder",
    [fund]: "the ecosystem fund",
    [newcomer]: "a newcomer",
    [auditor]: "the auditors",
    [translators]: "the translators",
  },
  examples: [delegate, staker],
  stranger: STRANGER,
  blocks: [],
  contracts: {},
  classes: {},
  calls: {},
};

// Recording

type Question = [contract: string, name: string, ...calldata: Felt[]];

const upTo = (count: Felt | undefined): number[] => Array.from({ length: Number(count) }, (_, index) => index);
const each = (contract: string, names: string, ...calldata: Felt[]): Question[] =>
  names.split(/\s+/).map((name) => [contract, name, ...calldata]);

/** All that the bot may ask at a block. */
async function questions(): Promise<Question[]> {
  const ids = upTo((await dao.read("get_proposal_count"))[0]);
  const types = upTo((await dao.read("get_custom_proposal_type_count"))[0]);
  const holders = [...Object.keys(votes), staker, STRANGER];
  const ofProposal = `get_proposal get_proposal_details get_proposal_text get_custom_proposal_calldata`;
  const ofDao = `get_governance_token_address get_floating_token_address get_treasury_address
    get_default_proposal_params get_custom_proposal_type_count get_proposal_count get_safeguards`;
  return [
    ...each(governance, ofDao),
    ...each(treasury, "get_live_transfers get_unprocessed_transfers"),
    ...types.flatMap((type) => each(governance, "get_custom_proposal_type", type)),
    ...ids.flatMap((id) => each(governance, ofProposal, id)),
    ...each(governance, "get_proposal_details", ids.length),
    ...[votingToken, floatingToken].flatMap((token) => [
      ...each(token, "symbol decimals totalSupply total_supply"),
      ...[...holders, auditor, treasury, governance].flatMap((owner) => each(token, "balanceOf balance_of", owner)),
    ]),
    ...[STRK, ETH].flatMap((token) =>
      [treasury, governance].flatMap((owner) => each(token, "balanceOf balance_of", owner)),
    ),
    ...holders.flatMap((who) => [
      ...each(
        governance,
        "get_voting_power get_total_delegated_to get_total_delegated_by get_vesting_milestones get_warming_boost",
        who,
      ),
      ...upTo(4).flatMap((stake) => each(governance, "get_stake", who, stake)),
      ...ids.flatMap((id) => each(governance, "get_user_voted get_voting_power_on get_yes_power_on", who, id)),
    ]),
  ];
}

async function recordCall(block: number, [contract, name, ...felts]: Question): Promise<void> {
  const calldata = felts.map((felt) => toHex(BigInt(felt)));
  const request = { contract_address: contract, entry_point_selector: selectorOf(name), calldata };
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "starknet_call", params: [request, "latest"] });
  const response = await fetch(devnet.url, { method: "POST", headers: { "content-type": "application/json" }, body });
  const { result, error } = await response.json();
  const answer: Answer = error ? { error } : { result };
  history.calls[contract] ??= {};
  history.calls[contract][name] ??= {};
  const byCalldata = history.calls[contract][name];
  const answers = byCalldata[calldata.join()] ?? [];
  if (JSON.stringify(answers.at(-1)?.[1]) !== JSON.stringify(answer)) answers.push([block, answer]);
  byCalldata[calldata.join()] = answers;
}

/** A devnet answers for an old block with today's time, so each block is questioned while it is the head. */
async function recordHead(): Promise<void> {
  const { number } = await devnet.head();
  const left = await questions();
  await Promise.all(
    upTo(4).map(async () => {
      for (let next = left.shift(); next; next = left.shift()) await recordCall(number, next);
    }),
  );
  console.error(`Recorded block ${number}`);
}

async function recordClass(class_hash: string, since: number): Promise<void> {
  if (history.classes[class_hash]) return;
  type Class = { abi: unknown; entry_points_by_type: { EXTERNAL: { selector: string }[] } };
  const { abi, entry_points_by_type } = await devnet.rpc<Class>("starknet_getClass", {
    class_hash,
    block_id: "latest",
  });
  history.classes[class_hash] = {
    since,
    abi: JSON.stringify(typeof abi === "string" ? JSON.parse(abi) : abi),
    selectors: entry_points_by_type.EXTERNAL.map(({ selector }) => selector),
  };
}

async function recordContract(address: string, since: number): Promise<void> {
  const classHash = await devnet.rpc<string>("starknet_getClassHashAt", {
    contract_address: address,
    block_id: "latest",
  });
  history.contracts[canonicalFelt(address)] = { since, classHash };
  await recordClass(classHash, since);
}

async function recordBlock(number: number): Promise<void> {
  type Block = History["blocks"][number] & {
    transactions: { receipt: { transaction_hash: string; events: RecordedEvent[] } }[];
  };
  type Update = {
    state_diff: { deployed_contracts: { address: string }[]; declared_classes: { class_hash: string }[] };
  };
  const at = { block_id: { block_number: number } };
  const block = await devnet.rpc<Block>("starknet_getBlockWithReceipts", at);
  const events = block.transactions.flatMap(({ receipt: { events, transaction_hash } }) =>
    events.map(({ from_address, keys, data }) => ({ from_address, keys, data, transaction_hash })),
  );
  const { block_hash, parent_hash, timestamp } = block;
  history.blocks.push({ block_hash, parent_hash, timestamp, events });
  const { state_diff } = await devnet.rpc<Update>("starknet_getStateUpdate", at);
  for (const { class_hash } of state_diff.declared_classes) await recordClass(class_hash, number);
  for (const { address } of state_diff.deployed_contracts) await recordContract(address, number);
}

// What people do. Each makes one block.

async function step<T>(action: Promise<T>): Promise<T> {
  const result = await action;
  await recordHead();
  return result;
}

async function submit(from: string, entrypoint: string, calldata: Felt[], words: string[]): Promise<string> {
  const receipt = await step(dao.send(from, entrypoint, ...calldata, ...words.flatMap(encodeByteArray)));
  return String(eventData(receipt, "ProposalsEvent", "Proposed")[0]);
}

async function proposeCall(from: string, name: string, calldata: Felt[], ...words: [string, string]): Promise<string> {
  const head = [await dao.customType(name), calldata.length];
  return submit(from, "submit_described_custom_proposal", [...head, ...calldata], words);
}

const vote = (id: string, voter: string, choice: "yes" | "no") => step(dao.vote(id, voter, choice));
async function execute(id: string): Promise<void> {
  await step(dao.waitOutDelay(id));
  await step(dao.apply(id));
}
const wait = (seconds: number) => step(devnet.passTime(seconds));
const waitForDeadline = async (id: string, less = 0) =>
  step(devnet.setTime(Number((await dao.read("get_proposal_details", id))[2]) - less));

// Before the demo opens

await recordHead();
const amm = await step(devnet.deploy("ExampleAmm", [governance, 0]));
history.labels[amm] = "the options AMM";
await step(devnet.send(team, STRK, "transfer", [treasury, ...u256(tokens(400))]));
await step(devnet.send(staker, floatingToken, "approve", [governance, ...u256(tokens(100_000))]));
await step(dao.send(staker, "stake", 90 * DAY, tokens(100_000)));
await step(dao.send(holder, "delegate_vote", delegate, 0, tokens(60_000)));
await wait(HOUR);
const setup = await proposeCall(
  team,
  "add_custom_proposal_config",
  [optionDeployer, selectorOf("create_new_options"), 1, 3 * DAY],
  "Let proposals list options",
  "Adds a proposal type that lists options on our AMM, with three days of voting.",
);
await vote(setup, team, "yes");
await vote(setup, fund, "yes");
await execute(setup);
await wait(3 * DAY);
history.openingBlock = (await devnet.head()).number;

// The story

const audit = await proposeCall(
  team,
  "send_tokens_to_address",
  [auditor, ...u256(tokens(25_000)), floatingToken],
  "Pay for the security audit",
  "The audit of the options AMM is done and every finding is fixed. This pays the agreed fee.",
);
await vote(audit, delegate, "yes");
await wait(DAY + 5 * HOUR);
await vote(audit, staker, "yes");
const quorum = await proposeCall(
  maker,
  "set_default_proposal_params",
  [5, 2 * DAY],
  "Lower the quorum and shorten votes",
  "A week is too slow for a trading venue. Two days and a 5% quorum would let us keep up with the market.",
);
await vote(quorum, maker, "yes");
await waitForDeadline(audit, 23 * HOUR);
await vote(quorum, fund, "no");
await waitForDeadline(audit);
await waitForDeadline(quorum);
await execute(audit);

const maturity = (Math.floor((await devnet.head()).timestamp / DAY) + 45) * DAY;
const option = (strike: bigint): Felt[] => [
  ...["LONG", "SHORT"].map((side) => encodeShortString(`ETH-${strike}-CALL-${side}`)),
  ...[maturity, strike << 64n, 0, 0, floatingToken, STRK, ETH, 70n << 64n, 0],
];
const options = await proposeCall(
  team,
  "create_new_options",
  [amm, 2, ...option(24_000n), ...option(28_000n)],
  "List two new ETH call options",
  "Two strikes for the next expiry, on the audited AMM.",
);
await vote(options, team, "yes");
await wait(7 * HOUR);
await vote(options, fund, "yes");
await execute(options);

await wait(DAY);
const grant = await proposeCall(
  delegate,
  "add_transfer",
  [translators, ...u256(tokens(8000)), floatingToken],
  "Fund the translation of the docs",
  "Spanish, Korean and Turkish. The guardian can cancel the payment during its cooldown.",
);
await vote(grant, staker, "yes");
await wait(3 * DAY);
// Its title hides what it does: the new class is a token's, and cannot govern.
const risky = await submit(
  newcomer,
  "submit_described_proposal",
  [optionToken, KIND.governanceClass],
  ["Routine maintenance upgrade", "Minor gas savings. No change in behaviour."],
);
await vote(risky, newcomer, "yes");
await vote(risky, maker, "no");
await waitForDeadline(grant, 20 * HOUR);

for (const address of [STRK, ETH, ...devnet.accounts]) await recordContract(address, 0);
for (const number of upTo((await devnet.head()).number + 1)) await recordBlock(number);
await devnet.stop();

const text = `${JSON.stringify(history)}\n`;
writeFileSync(packagePath(HISTORY_FILE), text);
console.error(`Wrote ${HISTORY_FILE}: ${history.blocks.length} blocks, ${Math.round(text.length / 1000)} kB`);
