// `govcrier deploy`: makes the plan, shows it, asks, and deploys.
import pMap from "p-map";
import type { Account } from "starknet";
import { DAO_KEY } from "../../config/check.ts";
import { UsageError } from "../../config/errors.ts";
import { configTemplate } from "../../config/template.ts";
import { connect, explain } from "./account.ts";
import { kindOfAddress, readExistingToken } from "./inspect.ts";
import {
  completeGenesis,
  DECIMALS,
  type DeployFlags,
  parseCredentials,
  parseSettings,
  type Settings,
} from "./options.ts";
import { type Plan, planLines, planWarnings } from "./plan.ts";
import { estimateFees, prepareTransactions, type Suite, sendTransactions, type Transactions } from "./suite.ts";
import { maySign, type SigningFlags, say } from "./terminal.ts";

export interface DeployRequest extends DeployFlags, SigningFlags {
  dao?: string;
}

const MAX_CONCURRENT_LOOKUPS = 4;

async function makePlan(account: Account, settings: Settings): Promise<{ plan: Plan; transactions: Transactions }> {
  const { provider } = account;
  const token = settings.existingToken ? await readExistingToken(provider, settings.existingToken) : undefined;
  const genesis = completeGenesis(settings, token);
  const addresses = [...genesis.holders.map(({ address }) => address), ...(genesis.guardian ? [genesis.guardian] : [])];
  const kinds = await pMap(new Set(addresses), async (one) => [one, await kindOfAddress(provider, one)] as const, {
    concurrency: MAX_CONCURRENT_LOOKUPS,
  });
  const transactions = await prepareTransactions(account, genesis);
  const fees = await estimateFees(account, transactions);
  const plan = {
    genesis,
    decimals: token?.decimals ?? DECIMALS,
    chainId: await provider.getChainId(),
    account: account.address,
    declares: transactions.declarations.map(({ name }) => name),
    fees: fees.map((fee) => fee.overall_fee),
    addressKinds: new Map(kinds),
  };
  return { plan, transactions: { ...transactions, fees } };
}

function report(suite: Suite, { dao: key = "dao", name, rpc }: DeployRequest): void {
  say(`Governance      ${suite.governance}`);
  say(`Treasury        ${suite.treasury}`);
  say(`Floating token  ${suite.floatingToken}`);
  say(`Voting token    ${suite.votingToken}`);
  const dao = { key, name: name.trim(), governor: "konoha", address: suite.governance, fromBlock: suite.firstBlock };
  process.stdout.write(configTemplate({ ...dao, kind: "starknet", rpc: [rpc] }));
}

export async function deploy(request: DeployRequest): Promise<void> {
  if (request.dao !== undefined && !DAO_KEY.test(request.dao)) {
    throw new UsageError("--dao takes a letter, then up to 23 letters, digits, - or _.");
  }
  const settings = parseSettings(request);
  const credentials = parseCredentials(request, process.env.STARKNET_PRIVATE_KEY);
  say("These contracts have not been audited. See docs/contracts.md before you trust them with money.");
  try {
    const account = await connect(credentials);
    const { plan, transactions } = await makePlan(account, settings);
    say(["", ...planLines(plan), "", ...planWarnings(plan).map((warning) => `Warning: ${warning}`)].join("\n"));
    if (await maySign(request)) report(await sendTransactions(account, transactions, say), request);
  } catch (error) {
    throw explain(error, credentials);
  }
}
