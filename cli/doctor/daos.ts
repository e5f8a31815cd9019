// Checks that a DAO's contract can be followed, and says how long its history will take on the network's nodes.
import { checkContract } from "../../app/daos.ts";
import type { NetworkAdapter } from "../../app/networks/adapter.ts";
import type { DaoConfig } from "../../config/schema.ts";
import { formatDuration } from "../../governance/format.ts";
import { checkIdentity, daoIdentity, MismatchError } from "../../notifier/follow/cursors.ts";
import type { Cursor } from "../../storage/feeds.ts";
import { check, type Finding, MAX_PROBE_SECONDS } from "./check.ts";
import { historyCost, roughly } from "./estimates.ts";
import type { Survey } from "./survey.ts";

export interface DaoReport {
  finding: Finding;
  /** Where its history starts, if the nodes can tell. */
  firstBlock?: number;
  /** How many proposals the contract lists, if it keeps a list. */
  proposals?: number;
}

/** Makes the same check of the contract as `govcrier start`, and then the reads that following it begins with. */
export async function checkDao(
  adapter: NetworkAdapter,
  id: string,
  dao: DaoConfig,
  stored: Promise<Cursor | undefined>,
): Promise<DaoReport> {
  const { chain } = adapter;
  const subject = `daos.${id}`;
  const report: DaoReport = {
    finding: await check(subject, async () => {
      const label = await checkContract(adapter, id, dao);
      const { number } = await chain.head();
      if ((dao.from_block ?? 0) > number + 1) {
        throw new MismatchError(`${subject}.from_block is past the chain's head, ${number}. Lower or remove it`);
      }
      checkIdentity(await stored, daoIdentity({ kind: dao.governor, address: dao.address }, await chain.chainId()));
      return `the contract is ${label}`;
    }),
  };
  if (report.finding.verdict !== "ok" || !chain.nodes) return report;

  const { text } = report.finding;
  async function read(): Promise<string> {
    const governor = adapter.governor(dao);
    const [filters, head] = await Promise.all([governor.filters(), chain.head()]);
    await chain.events(filters, head.number, head);
    report.proposals = (await governor.proposalIds?.(head))?.length;
    report.firstBlock = dao.from_block ?? (await adapter.deploymentOf(dao.address));
    return text;
  }
  report.finding = await check(subject, read, MAX_PROBE_SECONDS);
  return report;
}

/** The DAO's finding, with what its history will take. `surveys` are of the nodes that work, in the config's order. */
export function withHistory({ chain }: NetworkAdapter, report: DaoReport, surveys: Survey[]): Finding {
  const { finding, firstBlock, proposals } = report;
  const start = firstBlock ?? 0;
  const reach = ({ oldestBlock = 0 }: Survey): number => Math.max(start, oldestBlock);
  const [node] = surveys.toSorted((a, b) => reach(a) - reach(b));
  if (finding.verdict !== "ok" || !node) return finding;

  const from = reach(node);
  const { calls, seconds, rationed } = historyCost(chain.kind, node, node.head.number - from + 1, proposals ?? 0);
  const time = seconds < 60 ? "under a minute" : `about ${formatDuration(seconds, 1)}`;
  const block = from.toLocaleString("en-US");
  const details = [
    `Alerts start at once. Its history from block ${block} takes ${time} and about ${roughly(calls)} calls.`,
  ];
  if (rationed)
    details.push(
      "The node's range is so short that the bot spreads this out, to spare your quota. Another node would be quicker.",
    );
  if (from === 0 && firstBlock === undefined)
    details.push("The node cannot tell when the contract was deployed. Set from_block to shorten the search.");
  if (from > start) {
    details.push(
      proposals === undefined
        ? `Proposals from before block ${block} may be missing, even open ones, until you add a node with more history.`
        : `Proposals from before block ${block} are read from the contract, and may lack their text and votes.`,
    );
  }
  return { ...finding, verdict: rationed || from > start ? "note" : "ok", details };
}
