import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { selectorOf } from "../../chain/starknet/felt.ts";
import { isLive } from "../../governance/model.ts";
import * as ekubo from "../../governors/starknet/ekubo/governor.ts";
import * as konoha from "../../governors/starknet/konoha/governor.ts";
import * as openzeppelin from "../../governors/starknet/openzeppelin/governor.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import { type Change, createReader } from "../support/governor-reader.ts";

const RECORDINGS = fileURLToPath(new URL("../../../shared/recordings/", import.meta.url));
const { serve } = await import(pathToFileURL(`${RECORDINGS}replay.mjs`).href);
const json = (path: string) => JSON.parse(readFileSync(RECORDINGS + path, "utf8"));
const FACTORIES = {
  konoha: konoha.createKonoha,
  ekubo: ekubo.createEkubo,
  openzeppelin: openzeppelin.createOpenZeppelinCairo,
};
const [HOUR, DAY] = [3600, 86_400];

const servers = [];
afterAll(() => {
  for (const server of servers) server.close();
});

async function open(name: string, options = {}) {
  const { governor: kind, address, fromBlock } = json(`${name}/expected.json`);
  const node = await serve(RECORDINGS + name, options);
  servers.push(node);
  const [log, settings] = [pino({ level: "silent" }), { labels: {}, tokens: [] }];
  const chain = createStarknetChain({ rpc: [node.url], log, retryDelaysMs: [] });
  const previewer = createStarknetPreviewer({ chain, settings, log });
  const governor = FACTORIES[kind]({ chain, address, previewer, settings, log });
  return { node, chain, governor, reader: createReader(chain, governor, fromBlock) };
}

/** The recordings' README defines each kind. */
function alertsOf({ before, after }: Change) {
  if (!before) return ["proposed"];
  const crossed = (time: number) => before.asOf.timestamp < time && after.asOf.timestamp >= time;
  const met = ({ quorum }) => quorum.counted >= quorum.needed;
  const moved = before.status !== after.status;
  const active = after.status === "active";
  const kinds = {
    opened: moved && active,
    quorum: active && met(after) && !met(before),
    "ends-in-a-day": active && crossed(after.endsAt - DAY) && after.asOf.timestamp < after.endsAt - HOUR,
    "ends-in-an-hour": active && crossed(after.endsAt - HOUR),
    result: !before.outcome && after.outcome,
    flipped: after.recomputed && after.recomputed !== before.recomputed,
    "not-executed": after.status === "passed" && after.actionableAt !== undefined && crossed(after.actionableAt + DAY),
    [after.status]: moved && ["queued", "executed", "canceled", "expired"].includes(after.status),
  };
  return Object.keys(kinds).filter((kind) => kinds[kind]);
}

/** The calls of a block's successful transactions, as their accounts were given them. */
function callsIn(block) {
  return block.transactions.flatMap(({ transaction, receipt }) => {
    if (transaction.type !== "INVOKE" || receipt.execution_status !== "SUCCEEDED") return [];
    const felts = transaction.calldata.slice(1);
    return Array.from({ length: Number(transaction.calldata[0]) }, () => {
      const [to, selector, length] = felts.splice(0, 3);
      return { to, selector, calldata: felts.splice(0, Number(length)) };
    });
  });
}

const onWire = ({ to, entrypoint, calldata }) => ({ to, selector: selectorOf(entrypoint), calldata });

describe.each(["konoha", "carmine", "ekubo", "oz-cairo"])("the %s recording", (name) => {
  const expected = json(`${name}/expected.json`);
  const { blocks } = json(`${name}/chain.json`);
  let live;

  beforeAll(async () => {
    live = await open(name, { head: expected.ready });
    for (let head = expected.ready; head <= expected.head; head++) {
      live.node.setHead(head);
      await live.reader.sync();
    }
  }, 120_000);

  const summaryOf = (proposal) => ({
    id: proposal.id,
    block: proposal.created.block,
    proposer: proposal.proposer,
    status: proposal.status,
    reason: proposal.outcome,
    recomputed: proposal.recomputed,
    for: String(proposal.tally.for),
    against: String(proposal.tally.against),
    abstain: proposal.tally.abstain?.toString(),
    endsAt: new Date(proposal.endsAt * 1000).toISOString(),
  });
  const wanted = expected.proposals.map((one) => {
    const { id, block, proposer, status, reason, recomputed, against, abstain, endsAt } = one;
    return { id, block, proposer, status, reason, recomputed, for: one.for, against, abstain, endsAt };
  });

  test("followed live, gives its proposals", () => {
    expect(live.reader.all().map(summaryOf)).toEqual(expect.arrayContaining(wanted));
    expect(live.reader.all()).toHaveLength(wanted.length);
  });

  test("followed live, changes where each alert is due", () => {
    const line = ({ block, proposal, kind }) => `${block} ${kind} ${proposal}`;
    const alerts = live.reader.changes.flatMap((change) =>
      alertsOf(change).map((kind) => line({ block: change.after.asOf.block, proposal: change.after.id, kind })),
    );
    expect(alerts.sort()).toEqual(expected.alerts.map(line).sort());
  });

  test("read as history, gives the same proposals as live", async () => {
    const { reader } = await open(name);
    await reader.sync("history");
    const comparable = (proposals) =>
      Object.fromEntries(proposals.map(({ asOf, details, preview, ...rest }) => [rest.id, rest]));
    expect(comparable(reader.all())).toEqual(comparable(live.reader.all()));
  }, 60_000);

  test("on a pruned node, still gives every tally, deadline and execution", async () => {
    const { reader } = await open(name, { keep: 2 });
    await reader.sync("history");
    const lasting = ({ id, for: yes, against, endsAt, status }) => [id, yes, against, endsAt, status === "executed"];
    expect(reader.all().map(summaryOf).map(lasting).sort()).toEqual(wanted.map(lasting).sort());
  }, 60_000);

  test("gives titles, and previews with the words and warnings that the story lists", () => {
    for (const { id, title, kind, says = [], warns } of expected.proposals) {
      const proposal = live.reader.all().find((one) => one.id === id);
      expect(proposal.title).toMatch(/\S/);
      if (title) expect(proposal.title).toContain(title.replace(/<.*?>/g, ""));
      if (kind === "signal") expect(proposal.preview).toEqual([]);
      for (const word of says) expect(proposal.preview.map(({ summary }) => summary).join(" ")).toContain(word);
      if (warns) expect(proposal.preview.flatMap(({ warnings }) => warnings)).not.toEqual([]);
    }
  });

  test("gives each account's power and ballots", async () => {
    for (const { address, power, votingOn = {} } of expected.accounts) {
      const answer = await live.governor.votingPower(address, live.reader.all().filter(isLive));
      expect(String(answer.power)).toBe(power);
      for (const [id, { counts, refused }] of Object.entries(votingOn)) {
        const ballot = answer.ballots[id];
        if (/already/i.test(refused)) expect(ballot).toEqual({ state: "voted", choice: expect.any(String) });
        else if (refused || counts === "0")
          expect(ballot).toEqual({ state: "cannot-vote", reason: expect.any(String) });
        else expect(ballot).toEqual({ state: "can-vote", weight: BigInt(counts) });
      }
    }
  }, 60_000);

  test("the call for each choice is the one that moved that tally", () => {
    const proven = new Set();
    for (const { before, after } of live.reader.changes) {
      for (const [choice, side] of Object.entries({ yes: "for", no: "against", abstain: "abstain" })) {
        if (!before || after.tally[side] === before.tally[side]) continue;
        const ours = onWire(live.governor.voteCall(before, choice));
        const sent = callsIn(blocks[after.asOf.block]);
        // A vote with a reason is another function, with the same first arguments.
        expect(sent.map(({ to, calldata }) => [to, calldata.slice(0, 2)])).toContainEqual([ours.to, ours.calldata]);
        if (sent.some(({ selector }) => selector === ours.selector)) proven.add(ours.selector).add(choice);
        else proven.add(choice);
      }
    }
    const selector = selectorOf(live.governor.voteCall(live.reader.all()[0], "yes").entrypoint);
    expect(proven).toEqual(new Set([selector, ...live.governor.choices]));
  });

  test("the next step is the call that queued or executed it", () => {
    const steps = live.reader.changes.filter(
      ({ before, after }) => before?.status !== after.status && ["queued", "executed"].includes(after.status),
    );
    expect(steps.length).toBeGreaterThan(0);
    for (const { before, after } of steps) {
      const { label, call } = live.governor.nextStep(before);
      expect(label).toBe(after.status === "queued" ? "Queue" : "Execute");
      expect(callsIn(blocks[after.asOf.block])).toContainEqual(onWire(call));
    }
    for (const proposal of live.reader.all().filter(({ status }) => status !== "passed")) {
      expect(live.governor.nextStep(proposal)).toBeUndefined();
    }
  });

  test("only its own governor recognizes the class", async () => {
    const contractClass = await live.chain.contractClass(await live.chain.classHashAt(expected.address, "latest"));
    const modules = Object.entries({ konoha, ekubo, openzeppelin });
    expect(modules.filter(([, { recognizes }]) => recognizes(contractClass)).map(([kind]) => kind)).toEqual([
      expected.governor,
    ]);
  });

  test("finds the treasury and its notices", async () => {
    const treasury = await live.governor.treasury();
    const address = {
      konoha: expected.contracts.treasury,
      ekubo: expected.address,
      "oz-cairo": expected.contracts.timelock,
    };
    expect(treasury?.address).toBe(address[name]);
    if (treasury) expect(treasury.balances.length).toBeGreaterThan(0);
    expect(live.reader.notices.map(({ kind }) => kind)).toEqual(
      name === "konoha" ? ["transfer-pending", "transfer-sent"] : [],
    );
  });
});

describe("Konoha's own", () => {
  const expected = json("konoha/expected.json");

  test("a transfer is pending in its cooldown and after it, until it is sent", async () => {
    const { node, governor } = await open("konoha");
    const pending = [];
    for (const head of [32, 33, 34, 35]) {
      node.setHead(head);
      pending.push((await governor.treasury()).pending.map(({ summary }) => summary));
    }
    const transfer = [expect.stringContaining("12,500 STRK")];
    expect(pending).toEqual([[], transfer, transfer, []]);
  });

  test("a proposal keeps its key through a reorg, and one that takes its id has another", async () => {
    const keys = [];
    for (const [head, branch] of [
      [57, "orphaned"],
      [60, "canonical"],
    ]) {
      const { node, reader } = await open("konoha");
      node.setHead(head, branch);
      keys.push([(await reader.get("11", "history")).key, (await reader.get("12")).key]);
    }
    expect(keys[0][0]).toBe(keys[1][0]);
    expect(keys[0][1]).not.toBe(keys[1][1]);
  }, 60_000);

  test("drafts are the calls that made the recorded proposals", async () => {
    const { governor } = await open("konoha");
    const { blocks } = json("konoha/chain.json");
    const { 0: signal, 5: params, 6: airdrop, 7: arbitrary, 8: amm, 9: upgrade } = expected.proposals;
    for (const [{ block }, kind, args] of [
      [signal, "signal", { text: "Fund a second audit" }],
      [params, "set_default_proposal_params", params.args],
      [airdrop, "airdrop", { root: airdrop.payload }],
      [arbitrary, "arbitrary", { class_hash: arbitrary.payload }],
      [amm, "update_AMM_address", amm.args],
      [upgrade, "upgrade", { class_hash: upgrade.payload }],
    ]) {
      expect(callsIn(blocks[block])).toContainEqual(onWire((await governor.draft(kind, args)).call));
    }
  }, 60_000);

  test("Carmine's power says why it differs from the balance", async () => {
    const { governor } = await open("carmine");
    const notes = {};
    for (const { role, address } of json("carmine/expected.json").accounts) {
      notes[role] = (await governor.votingPower(address, [])).notes.join(" ");
    }
    expect(notes.expired).toContain("expired stakes");
    expect(notes.airdropped).toContain("did not come from a stake");
    expect(notes.team).toContain("capped");
    expect(notes.stranger).toBe("");
  });
});
