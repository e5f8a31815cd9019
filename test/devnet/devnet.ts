/**
 * A real Starknet chain on loopback, with the suite of contracts/ on it.
 *
 *     const devnet = await startDevnet();
 *     const dao = await deployDao(devnet);
 *     const id = await dao.proposeCustom("send_tokens_to_address", [dao.bob, ...u256(tokens(5)), dao.floatingToken]);
 *     await dao.vote(id, dao.alice, "yes");
 *     await dao.waitOutDelay(id);
 *     await dao.apply(id);
 *     await devnet.stop();
 *
 * Each transaction is one block. The chain's clock runs with the wall clock, and `passTime` moves it on.
 */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import type { Account } from "starknet";
import { packagePath } from "../../app/package-path.ts";
import { canonicalFelt, encodeByteArray, selectorOf, toHex } from "../../chain/starknet/felt.ts";
import { accepted, connect } from "../../cli/deploy/account.ts";
import { type ClassName, classHashOf } from "../../cli/deploy/classes.ts";
import type { Genesis } from "../../cli/deploy/genesis.ts";
import {
  missingClasses,
  prepareTransactions,
  type Suite,
  sendDeclarations,
  sendTransactions,
} from "../../cli/deploy/suite.ts";
import { freePort, until } from "../support/govcrier.ts";

export type Felt = bigint | number | string;
export type Devnet = Awaited<ReturnType<typeof startDevnet>>;
export type TestDao = Awaited<ReturnType<typeof deployDao>>;

export interface Receipt {
  hash: string;
  block: number;
  events: { from: string; keys: string[]; data: bigint[] }[];
}

export interface Text {
  title: string;
  description?: string;
}

/** A contract, a function's name and its calldata. */
export type Call = [to: string, name: string, ...calldata: Felt[]];

export const DAY = 86_400;
/** Values of `to_upgrade`. */
export const KIND = { governanceClass: 1, airdropRoot: 3, signal: 4, custom: 5, arbitrary: 6 } as const;

/** Days, and votes for 100 tokens. The first release deployed with it. */
export const STEEP_CURVE = [
  [30, 100],
  [90, 120],
  [180, 160],
  [365, 250],
] as const;

const POLL_MS = 20;

export const tokens = (count: number): bigint => BigInt(count) * 10n ** 18n;
export const u256 = (value: bigint): bigint[] => [BigInt.asUintN(128, value), value >> 128n];

const hex = (felts: Felt[]): string[] => felts.map((felt) => toHex(BigInt(felt)));

/** Builds the devnet first if this machine has none. `startTime` is the first block's, in seconds. */
export async function startDevnet({ startTime }: { startTime?: number } = {}) {
  const toolchain = packagePath("scripts/toolchain.sh");
  const binary = execFileSync(toolchain, ["starknet-devnet"], { stdio: ["ignore", "pipe", "inherit"] });
  const port = await freePort();
  const flags = ["--host", "127.0.0.1", "--port", `${port}`, "--seed", "1", "--state-archive-capacity", "full"];
  if (startTime !== undefined) flags.push("--start-time", `${startTime}`);
  const child = spawn(binary.toString().trim(), flags, { stdio: ["ignore", "ignore", "inherit"] });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  const url = `http://127.0.0.1:${port}/rpc`;

  async function rpc<T>(method: string, params: object = {}): Promise<T> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const response = await fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
    const { result, error } = (await response.json()) as { result: T; error?: object };
    if (error) throw new Error(`${method}: ${JSON.stringify(error)}`);
    return result;
  }

  const funded = await until(() => {
    if (child.exitCode !== null) throw new Error(`The devnet exited with ${child.exitCode}`);
    return rpc<{ address: string; private_key: string }[]>("devnet_getPredeployedAccounts").catch(() => undefined);
  }, "the devnet to start");
  const keys = new Map(funded?.map(({ address, private_key }) => [canonicalFelt(address), private_key]));
  const accounts = [...keys.keys()] as [string, string, string, string, string, ...string[]];

  function credentials(account: string) {
    const privateKey = keys.get(account);
    if (!privateKey) throw new Error(`${account} is not one of the devnet's accounts`);
    return { rpc: url, account, privateKey, pollMs: POLL_MS };
  }

  const signers = new Map<string, Account>();
  async function signer(address: string): Promise<Account> {
    const account = signers.get(address) ?? (await connect(credentials(address)));
    signers.set(address, account);
    return account;
  }

  async function head() {
    const block = await rpc<{ block_number: number; timestamp: number }>("starknet_getBlockWithTxHashes", {
      block_id: "latest",
    });
    return { number: block.block_number, timestamp: block.timestamp };
  }

  /** Mines an empty block at that time. */
  async function setTime(time: number): Promise<void> {
    await rpc("devnet_setTime", { time, generate_block: true });
  }

  async function declare(name: ClassName): Promise<string> {
    const account = await signer(accounts[0]);
    await sendDeclarations(account, { declarations: await missingClasses(account, [name]), fees: [] });
    return classHashOf(name);
  }

  return {
    url,
    /** Funded with STRK and ETH. The first pays for declaring and deploying. */
    accounts,
    credentials,
    signer,
    rpc,
    head,
    setTime,
    passTime: async (seconds: number) => setTime((await head()).timestamp + seconds),
    /** Undoes that block and every later one. */
    abortFrom: (block: number) => rpc("devnet_abortBlocks", { starting_block_id: { block_number: block } }),
    /** Gives the class hash. */
    declare,

    /** Declares the class if need be; gives the address. */
    async deploy(name: ClassName, calldata: Felt[] = []): Promise<string> {
      const account = await signer(accounts[0]);
      const payload = { classHash: await declare(name), constructorCalldata: hex(calldata) };
      const sent = await account.deploy(payload, { tip: 0 });
      await accepted(account, sent.transaction_hash);
      return canonicalFelt(sent.contract_address[0]);
    },

    /** Throws, and mines nothing, if it would revert. The error holds the contract's reason. */
    async send(from: string, to: string, entrypoint: string, calldata: Felt[] = []): Promise<Receipt> {
      const account = await signer(from);
      const sent = await account.execute({ contractAddress: to, entrypoint, calldata: hex(calldata) }, { tip: 0 });
      const receipt = await accepted(account, sent.transaction_hash);
      const events = receipt.events.map(({ from_address, keys, data }) => ({
        from: canonicalFelt(from_address),
        keys: keys.map(canonicalFelt),
        data: data.map(BigInt),
      }));
      return { hash: sent.transaction_hash, block: receipt.block_number, events };
    },

    async call(to: string, entrypoint: string, calldata: Felt[] = []): Promise<bigint[]> {
      const request = { contract_address: to, entry_point_selector: selectorOf(entrypoint), calldata: hex(calldata) };
      return (await rpc<string[]>("starknet_call", { request, block_id: "latest" })).map(BigInt);
    },

    async stop(): Promise<void> {
      process.off("exit", kill);
      if (child.exitCode === null && kill()) await once(child, "exit");
    },
  };
}

/** The data of the first event whose keys are these names' selectors. */
export function eventData({ events }: Receipt, ...names: string[]): bigint[] {
  const keys = names.map(selectorOf).join();
  const event = events.find((candidate) => candidate.keys.join() === keys);
  if (!event) throw new Error(`No event ${names.join(".")}`);
  return event.data;
}

/**
 * Alice, Bob and Carol have 400, 350 and 250 votes, so any two pass a proposal early and any one makes quorum.
 * Dave has no votes and 1,000 floating tokens, and the treasury has 100,000. Alice proposes. The curve is steep.
 */
export async function deployDao(devnet: Devnet, genesis: Partial<Genesis> = {}) {
  const [alice, bob, carol, dave, guardian] = devnet.accounts;
  const account = await devnet.signer(alice);
  const transactions = await prepareTransactions(account, {
    name: "Acorn",
    symbol: "ACN",
    holders: [
      { address: alice, votes: tokens(400), tokens: 0n },
      { address: bob, votes: tokens(350), tokens: 0n },
      { address: carol, votes: tokens(250), tokens: 0n },
      { address: dave, votes: 0n, tokens: tokens(1000) },
    ],
    treasuryTokens: tokens(100_000),
    guardian,
    quorumPercent: 10,
    minQuorum: tokens(100),
    votingSeconds: 7 * DAY,
    delaySeconds: 2 * DAY,
    windowSeconds: 14 * DAY,
    maxOpenProposals: 3,
    curve: STEEP_CURVE.map(([days, rate]) => ({ seconds: days * DAY, rate })),
    ...genesis,
  });
  return daoAt(devnet, await sendTransactions(account, transactions));
}

/** The same handles on a suite that is already deployed, with the same holders. */
export function daoAt(devnet: Devnet, suite: Suite) {
  const [alice, bob, carol, dave, guardian] = devnet.accounts;
  const send = (from: string, entrypoint: string, ...calldata: Felt[]) =>
    devnet.send(from, suite.governance, entrypoint, calldata);
  const read = (entrypoint: string, ...calldata: Felt[]) => devnet.call(suite.governance, entrypoint, calldata);
  const vote = (id: string, voter: string, choice: "yes" | "no") => send(voter, "vote", id, choice === "yes" ? 1 : 2);
  const apply = (id: string) => send(dave, "apply_passed_proposal", id);

  async function submit(entrypoint: string, calldata: Felt[], text?: Text): Promise<string> {
    const words = text ? [text.title, text.description ?? ""].flatMap(encodeByteArray) : [];
    const receipt = await send(alice, entrypoint, ...calldata, ...words);
    return String(eventData(receipt, "ProposalsEvent", "Proposed")[0]);
  }

  /** The first custom type that calls this function, on `target` if one is given. */
  async function customType(name: string, target?: string): Promise<number> {
    const [count] = await read("get_custom_proposal_type_count");
    for (let type = 0; type < Number(count); type++) {
      const [to, selector] = hex(await read("get_custom_proposal_type", type));
      if (selector === selectorOf(name) && (target ?? to) === to) return type;
    }
    throw new Error(`No custom proposal type calls ${name}`);
  }

  /** Passes it early, with Alice's and Bob's votes. */
  async function pass(id: string): Promise<void> {
    await vote(id, alice, "yes");
    await vote(id, bob, "yes");
  }

  /** Moves the clock to the end of the proposal's delay, unless it is past that. */
  async function waitOutDelay(id: string): Promise<void> {
    const executableAt = Number((await read("get_proposal", id))[6]);
    if (executableAt > (await devnet.head()).timestamp) await devnet.setTime(executableAt);
  }

  return {
    ...suite,
    ...{ alice, bob, carol, dave, guardian, send, read, vote, pass, waitOutDelay, apply, customType },
    /** Gives the id. */
    propose: (kind: number, payload: Felt, text?: Text) =>
      submit(text ? "submit_described_proposal" : "submit_proposal", [payload, kind], text),
    /** `type` is an index or a function's name. Gives the id. */
    async proposeCustom(type: number | string, calldata: Felt[], text?: Text): Promise<string> {
      const index = typeof type === "number" ? type : await customType(type);
      return submit(`submit_${text ? "described_" : ""}custom_proposal`, [index, calldata.length, ...calldata], text);
    },
    proposeCalls(calls: Call[], text: Text = { title: "" }): Promise<string> {
      const felts = calls.flatMap(([to, name, ...calldata]) => [to, selectorOf(name), calldata.length, ...calldata]);
      return submit("submit_calls_proposal", [calls.length, ...felts], text);
    },
    proposeArbitrary: (classHash: string, calldata: Felt[]) =>
      submit("submit_arbitrary_proposal", [classHash, calldata.length, ...calldata], { title: "" }),
    /** Passes it early, waits out its delay and applies it. */
    async enact(id: string): Promise<Receipt> {
      await pass(id);
      await waitOutDelay(id);
      return apply(id);
    },
    /** Moves the clock to the proposal's deadline. */
    closeVoting: async (id: string) => devnet.setTime(Number((await read("get_proposal_details", id))[2])),
    async stake(user: string, amount: bigint, seconds = 30 * DAY): Promise<Receipt> {
      await devnet.send(user, suite.floatingToken, "approve", [suite.governance, ...u256(amount)]);
      return send(user, "stake", seconds, amount);
    },
    /** Of floating tokens. */
    balanceOf: async (account: string) => (await devnet.call(suite.floatingToken, "balance_of", [account]))[0],
  };
}
