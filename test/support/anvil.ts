/**
 * A real EVM chain on loopback, with a DAO on it.
 *
 *     const anvil = await startAnvil();
 *     const dao = await deployDao(anvil, { governor: "openzeppelin" });
 *     const id = await dao.propose("# Pay Bob");
 *     await dao.openVoting(id);
 *     await dao.vote(id, dao.alice, "yes");
 *     await dao.closeVoting(id);
 *     await anvil.stop();
 *
 * Each transaction is one block, and each block is 12 seconds after the last, whatever the wall clock does.
 * Addresses are in lower case. For a reorg: `snapshot`, go on, `revert`, and mine something else.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import {
  type Address,
  decodeFunctionResult,
  encodeDeployData,
  encodeFunctionData,
  type Hex,
  keccak256,
  type Log,
  numberToHex,
  parseEther,
  parseEventLogs,
  stringToHex,
  zeroAddress,
} from "viem";
import { artifact } from "./evm/compile.ts";

export const BLOCK_SECONDS = 12;

interface Receipt {
  hash: Hex;
  block: number;
  contractAddress: Address;
  logs: Log[];
}

/** A `TransactionCall` is one. */
interface Sendable {
  to?: string;
  calldata: string[];
  value?: bigint;
}

export interface Deployed {
  address: Address;
  /** The input of a call to it. */
  data(name: string, ...args: unknown[]): Hex;
  read<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  send(from: string, name: string, ...args: unknown[]): Promise<Receipt>;
}

export interface Anvil {
  url: string;
  /** Funded and unlocked: `eth_sendTransaction` signs for them. */
  accounts: Address[];
  rpc<T = unknown>(method: string, ...params: unknown[]): Promise<T>;
  /** Mines it. Throws, and mines nothing, if it would revert. */
  send(from: string, call: Sendable): Promise<Receipt>;
  /** A contract of test/support/evm/contracts by name, from the first account. */
  deploy(name: string, ...args: unknown[]): Promise<Deployed>;
  at(name: string, address: Address): Deployed;
  head(): Promise<{ number: number; timestamp: number }>;
  mine(blocks?: number): Promise<void>;
  /** Mines one block, this much later than the last. */
  passTime(seconds: number): Promise<void>;
  snapshot(): Promise<string>;
  /** Drops every block since the snapshot, which is used up. */
  revert(snapshot: string): Promise<void>;
  stop(): Promise<void>;
}

/** `flags` go to Anvil, as in `["--chain-id", "1"]`. Its chain id is otherwise 31337. */
export async function startAnvil(flags: string[] = []): Promise<Anvil> {
  // The binary itself: killing the package's launcher could leave it running.
  const platform = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
  const binary = `@foundry-rs/anvil-${platform}/bin/anvil${process.platform === "win32" ? ".exe" : ""}`;
  const fixed = ["--host", "127.0.0.1", "--port", "0", "--disable-code-size-limit"];
  const child = spawn(createRequire(import.meta.url).resolve(binary), [...fixed, ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  const url = await new Promise<string>((resolve, reject) => {
    let seen = "";
    child.once("error", reject).once("exit", (code) => reject(new Error(`Anvil exited with ${code}`)));
    child.stdout.on("data", (chunk) => {
      seen = (seen + chunk).slice(-200);
      const host = /Listening on (\S+)\s/.exec(seen)?.[1];
      if (host) resolve(`http://${host}`);
    });
  });

  async function rpc<T>(method: string, ...params: unknown[]): Promise<T> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const headers = { "content-type": "application/json", connection: "close" };
    const response = await fetch(url, { method: "POST", headers, body });
    const { result, error } = (await response.json()) as { result: T; error?: { message: string } };
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  async function send(from: string, { to, calldata, value = 0n }: Sendable): Promise<Receipt> {
    const request = { from, to, data: calldata[0], value: numberToHex(value) };
    // Estimated for the block that it will be in, which also throws at a revert.
    const gas = numberToHex((BigInt(await rpc<Hex>("eth_estimateGas", request, "pending")) * 3n) / 2n);
    type Mined = { status: Hex; transactionHash: Hex; blockNumber: Hex; contractAddress: Address; logs: Log[] };
    const mined = await rpc<Mined>("eth_sendTransactionSync", { ...request, gas });
    if (mined.status !== "0x1") throw new Error(`The transaction to ${to} reverted`);
    const { transactionHash: hash, contractAddress, logs } = mined;
    return { hash, block: Number(mined.blockNumber), contractAddress, logs };
  }

  function at(name: string, address: Address): Deployed {
    const { abi } = artifact(name);
    const data = (functionName: string, ...args: unknown[]) => encodeFunctionData({ abi, functionName, args });
    return {
      address,
      data,
      async read<T>(functionName: string, ...args: unknown[]) {
        const result = await rpc<Hex>("eth_call", { to: address, data: data(functionName, ...args) }, "latest");
        return decodeFunctionResult({ abi, functionName, args, data: result }) as T;
      },
      send: (from, functionName, ...args) => send(from, { to: address, calldata: [data(functionName, ...args)] }),
    };
  }

  async function head() {
    const block = await rpc<{ number: Hex; timestamp: Hex }>("eth_getBlockByNumber", "latest", false);
    return { number: Number(block.number), timestamp: Number(block.timestamp) };
  }

  await rpc("anvil_setBlockTimestampInterval", BLOCK_SECONDS);
  const accounts = await rpc<Address[]>("eth_accounts");
  return {
    url,
    accounts,
    rpc,
    send,
    at,
    head,
    async deploy(name, ...args) {
      const calldata = [encodeDeployData({ ...artifact(name), args })];
      return at(name, (await send(accounts[0] as Address, { calldata })).contractAddress);
    },
    mine: (blocks = 1) => rpc("anvil_mine", blocks),
    passTime: async (seconds) => rpc("evm_mine", (await head()).timestamp + seconds),
    snapshot: () => rpc("evm_snapshot"),
    revert: (snapshot) => rpc("evm_revert", snapshot),
    async stop() {
      process.off("exit", kill);
      if (child.exitCode === null && kill()) await once(child, "exit");
    },
  };
}

export interface DaoOptions {
  governor: "openzeppelin" | "bravo";
  /** Bravo always counts blocks. Default: blocks. */
  clock?: "blocks" | "seconds";
  /** Bravo always has Compound's. Default: OpenZeppelin's TimelockController, on which anyone may execute. */
  timelock?: "controller" | "compound" | "none";
  /** With the controller: hides the getters that OpenZeppelin 4.8 lacks. */
  older?: boolean;
  /** The real 4.9 in place of 5.x. With Compound's timelock it is a GovernorCompatibilityBravo. */
  version?: 4;
  /** In blocks, on either clock. Default: 30. Voting opens 5 blocks after a proposal. */
  period?: number;
  /** A governor of Extensions.sol in place of all the above, with the arguments that follow its token. */
  extension?: [name: string, ...args: unknown[]];
  /** With an extension: its clock starts at this point, and ticks once in this many blocks. */
  ticks?: [offset: number, blocksPerTick: number];
}

interface ProposedCall {
  target: string;
  data?: Hex;
  value?: bigint;
  /** For Bravo and its like: `data` is then the arguments alone. */
  signature?: string;
}

export const TIMELOCK_DELAY = 2 * 86_400;

/**
 * Of 1,000 GOV, Alice has 400, Bob 200 and Carol 50, each delegated to themselves. Dave has 150, not delegated, and the
 * executor 200, with 10 ETH. Quorum is 100 and the threshold 50. `admin` may also act straight on the timelock.
 */
export interface TestDao extends Record<"admin" | "alice" | "bob" | "carol" | "dave", Address> {
  governor: Deployed;
  token: Deployed;
  timelock?: Deployed;
  /** The timelock, or the governor that has none. */
  executor: Address;
  /** The governor's first block. */
  firstBlock: number;
  /** From Alice; gives the id. Without calls, it sends Bob 10 GOV. */
  propose(description: string, calls?: ProposedCall[]): Promise<string>;
  /** Mines until the proposal is active. */
  openVoting(id: string): Promise<void>;
  vote(id: string, voter: string, choice: "yes" | "no" | "abstain"): Promise<Receipt>;
  /** Mines until the vote has a result. */
  closeVoting(id: string): Promise<void>;
  /** Opens voting, has Alice vote yes, and closes it. */
  pass(id: string): Promise<void>;
  queue(id: string): Promise<Receipt>;
  /** A queued proposal needs `anvil.passTime(TIMELOCK_DELAY)` first. */
  execute(id: string): Promise<Receipt>;
  /** OpenZeppelin allows it only while the proposal is pending. */
  cancel(id: string): Promise<Receipt>;
}

export async function deployDao(anvil: Anvil, options: DaoOptions): Promise<TestDao> {
  const bravo = options.governor === "bravo";
  const kind = bravo ? "compound" : options.extension ? "none" : (options.timelock ?? "controller");
  const compatible = options.version === 4 && kind === "compound";
  const tick = options.clock === "seconds" && !bravo ? BLOCK_SECONDS : 1;
  const [admin, alice, bob, carol, dave] = anvil.accounts as [Address, Address, Address, Address, Address];
  const token = await (options.extension
    ? anvil.deploy("ExtendedToken", ...(options.ticks ?? [0, 1]))
    : bravo
      ? anvil.deploy("CompToken")
      : anvil.deploy("VotesToken", tick > 1));
  const rules = {
    token: token.address,
    delay: 5 * tick,
    period: (options.period ?? 30) * tick,
    threshold: parseEther("50"),
  };

  let timelock: Deployed | undefined;
  let governor: Deployed;
  if (options.extension) {
    const [name, ...args] = options.extension;
    governor = await anvil.deploy(name, token.address, ...args);
  } else if (kind === "none") {
    governor = await anvil.deploy("DirectGovernor", rules);
  } else if (kind === "controller") {
    const { older, version = "" } = options;
    timelock = await anvil.deploy(`TimelockController${version}`, TIMELOCK_DELAY, [admin], [zeroAddress], admin);
    governor = await anvil.deploy(older ? "OlderGovernor" : `ControllerGovernor${version}`, rules, timelock.address);
  } else {
    timelock = await anvil.deploy("CompoundTimelock", TIMELOCK_DELAY);
    governor = await (bravo
      ? anvil.deploy(
          "Bravo",
          token.address,
          timelock.address,
          rules.delay,
          rules.period,
          rules.threshold,
          parseEther("100"),
        )
      : anvil.deploy(compatible ? "CompatibleGovernor4" : "CompoundGovernor", rules, timelock.address));
  }
  const firstBlock = (await anvil.head()).number;
  if (kind === "compound") await timelock?.send(admin, "addAdmin", governor.address);
  for (const role of kind === "controller" ? ["PROPOSER_ROLE", "CANCELLER_ROLE"] : []) {
    await timelock?.send(admin, "grantRole", keccak256(stringToHex(role)), governor.address);
  }

  const executor = (timelock ?? governor).address;
  const holdings = { [alice]: "400", [bob]: "200", [carol]: "50", [dave]: "150", [executor]: "200" };
  for (const [holder, amount] of Object.entries(holdings)) await token.send(admin, "mint", holder, parseEther(amount));
  for (const voter of [alice, bob, carol]) await token.send(voter, "delegate", voter);
  await anvil.send(admin, { to: executor, calldata: ["0x"], value: parseEther("10") });

  /** What `queue`, `execute` and `cancel` take, by id. */
  const handles = new Map<string, unknown[]>();
  const step = (name: string) => (id: string) => governor.send(alice, name, ...(handles.get(id) ?? []));

  async function propose(description: string, given?: ProposedCall[]): Promise<string> {
    const calls = given ?? [{ target: token.address, data: token.data("transfer", bob, parseEther("10")) }];
    const targets = calls.map(({ target }) => target);
    const values = calls.map(({ value = 0n }) => value);
    const datas = calls.map(({ data = "0x" }) => data);
    const signatures = bravo || compatible ? [calls.map(({ signature = "" }) => signature)] : [];
    const { logs } = await governor.send(alice, "propose", targets, values, ...signatures, datas, description);
    const [created] = parseEventLogs({ abi: artifact("Bravo").abi, logs }) as unknown as [{ args: { id: bigint } }];
    const { id } = created.args;
    handles.set(String(id), bravo || compatible ? [id] : [targets, values, datas, keccak256(stringToHex(description))]);
    return String(id);
  }

  async function mineThrough(id: string, end: boolean): Promise<void> {
    const point = bravo
      ? (await governor.read<bigint[]>("proposals", BigInt(id)))[end ? 4 : 3]
      : await governor.read<bigint>(end ? "proposalDeadline" : "proposalSnapshot", BigInt(id));
    const { number, timestamp } = await anvil.head();
    const blocks = Math.floor((Number(point) - (tick > 1 ? timestamp : number)) / tick) + 1;
    if (blocks > 0) await anvil.mine(blocks);
  }

  const vote: TestDao["vote"] = (id, voter, choice) =>
    governor.send(voter, "castVote", BigInt(id), { no: 0, yes: 1, abstain: 2 }[choice]);

  return {
    ...{ admin, alice, bob, carol, dave, governor, token, timelock, executor, firstBlock, propose, vote },
    openVoting: (id) => mineThrough(id, false),
    closeVoting: (id) => mineThrough(id, true),
    async pass(id) {
      await mineThrough(id, false);
      await vote(id, alice, "yes");
      await mineThrough(id, true);
    },
    queue: step("queue"),
    execute: step("execute"),
    cancel: step("cancel"),
  };
}
