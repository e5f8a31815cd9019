// Holds the EVM reader to histories that were recorded from the real contracts.

import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import Database from "better-sqlite3";
import { describe, expect, test } from "vitest";
import { doctor } from "../../cli/doctor/doctor.ts";
import { read } from "../../cli/read.ts";
import { isLive } from "../../governance/model.ts";
import { detailsOf } from "../../governors/evm/common/details.ts";
import { closing, configOf, log } from "../cli/stage.ts";
import { follow } from "../support/evm/follow.ts";
import { freePort, launch, until, workspace } from "../support/govcrier.ts";

const RECORDINGS = fileURLToPath(new URL("../../../shared/recordings/", import.meta.url));
const { serve } = await import(pathToFileURL(`${RECORDINGS}replay-evm.mjs`).href);
const expectedOf = (name: string) => JSON.parse(readFileSync(`${RECORDINGS}evm/${name}/expected.json`, "utf8"));

const STATUSES = {
  ...{ Updatable: "pending", Pending: "pending", Active: "active", ObjectionPeriod: "active" },
  ...{ Succeeded: "passed", Defeated: "rejected", Queued: "queued", Executed: "executed", Expired: "expired" },
  ...{ Canceled: "canceled", Vetoed: "canceled" },
};

const ALERTS = {
  ...{ Active: "opened", Succeeded: "result", Defeated: "result", Queued: "queued", Executed: "executed" },
  ...{ Canceled: "canceled", Vetoed: "canceled", Expired: "expired" },
};

async function open(name: string, head?: number) {
  const { address, fromBlock } = expectedOf(name);
  const node = await closing<{ close(); url; missed; setHead }>(serve(`${RECORDINGS}evm/${name}`, { head }));
  const config = (governor: string) =>
    configOf({
      networks: { main: { kind: "evm", rpc: [node.url] } },
      daos: { dao: { network: "main", governor, address } },
    });
  return { node, config, ...follow({ url: node.url, address, fromBlock }) };
}

const answer = async (config, name, args = {}) =>
  JSON.parse(await read(config, { name, args, json: true }, log, new AbortController().signal));

/** The fields that a recording gives, in its own form. */
function asRecorded(proposal) {
  const { id, created, proposer, title, status, outcome, tally, quorum, endsAt, mismatch } = proposal;
  return {
    ...{ id, block: created.block, proposer, title, status, mismatch },
    reason: status === "canceled" ? undefined : outcome,
    ...{ for: String(tally.for), against: String(tally.against), abstain: String(tally.abstain) },
    quorum: { needed: String(quorum.needed), counted: String(quorum.counted) },
    endsAt: new Date(endsAt * 1000).toISOString(),
    calls: detailsOf(proposal).actions.map(({ target, value, data }) => [target, String(value), data]),
  };
}

function recorded({ id, block, proposer, title, status, reason, against, abstain, quorum, endsAt, calls, ...rest }) {
  return {
    ...{ id, block, proposer, title, status, reason, for: rest.for, against, abstain, endsAt },
    // The contract gives none while the proposal is pending, so ours is an estimate.
    quorum: quorum ?? { needed: expect.stringMatching(/^[1-9]/), counted: "0" },
    calls: calls.map(({ target, value, calldata }) => [target, value, calldata]),
  };
}

describe.each(readdirSync(`${RECORDINGS}evm`))("%s", (name) => {
  const expected = expectedOf(name);

  test("has the contract's state at every block, and the recorded values at the last", async () => {
    const { node, governor, chain, proposal, votes, notices } = await open(name, expected.ready);
    for (let block = expected.ready + 1; block <= expected.head; block++) {
      node.setHead(block);
      for (const { id, states } of expected.proposals.filter((each) => each.block <= block)) {
        const now = await proposal(id);
        const state = states.findLast(([from]) => from <= block)[1];
        expect([block, id, now.status, now.mismatch]).toEqual([block, id, STATUSES[state], undefined]);
        if (state === "ObjectionPeriod") expect(() => governor.voteCall(now, "yes")).toThrow("only votes against");

        // The step that the recording takes next is one that the contract accepts from us.
        const next = states.find(([from]) => from === block + 1)?.[1];
        const step = governor.nextStep(now);
        if (next === "Queued" || next === "Executed") expect(step?.label).toBe(next === "Queued" ? "Queue" : "Execute");
        if (step && (next === "Queued" || (next === "Executed" && Number(now.actionableAt) <= now.asOf.timestamp))) {
          expect(await chain.dryRun(step.call)).toEqual({ outcome: "succeeds" });
        }
      }
    }
    for (const each of expected.proposals) expect(asRecorded(await proposal(each.id))).toEqual(recorded(each));
    expect(votes).toEqual(
      expected.votes.map(({ voter, choice, weight, reason, parts, options }) => ({
        voter,
        choice: choice === "split" ? expect.any(String) : choice,
        weight: BigInt(weight),
        reason: reason || undefined,
        split: parts && { for: BigInt(parts.for), against: BigInt(parts.against), abstain: BigInt(parts.abstain) },
        options: options?.map((option) => String(option + 1)),
      })),
    );
    expect(notices).toEqual([]);
    expect(node.missed).toEqual([]);
  });

  test("alerts once for each step that a proposal takes", async () => {
    const { node, config } = await open(name, expected.ready);
    const settings = config("auto");
    const steps = [
      ...expected.proposals.flatMap(({ states }) => states.map(([block]) => block)),
      ...expected.votes.map(({ block }) => block),
    ];
    for (const block of new Set([expected.ready, ...steps.sort((a, b) => a - b), expected.head])) {
      node.setHead(block);
      await answer(settings, "proposals");
    }
    const db = new Database(settings.database, { readonly: true });
    const alerts = db.prepare("select kind, number from alerts where silent = 0 order by id").all();
    db.close();
    for (const [index, { id, states, note = "" }] of expected.proposals.entries()) {
      const own = alerts
        .filter(({ number }) => number === (id.length < 10 ? Number(id) : index + 1))
        .map(({ kind }) => kind);
      const wanted = ["proposed", ...states.flatMap(([, state]) => ALERTS[state] ?? [])];
      expect([id, own.filter((kind) => kind === "proposed" || Object.values(ALERTS).includes(kind))]).toEqual([
        id,
        wanted,
      ]);
      const extensions = /moves (the|its) deadline|objection period/.test(note) ? 1 : 0;
      expect([id, own.filter((kind) => kind === "extended").length]).toEqual([id, extensions]);
    }
    const edited = alerts.filter(({ kind }) => kind === "calls-changed").map(({ number }) => number);
    const withNewCalls = expected.proposals.filter(({ note = "" }) => /call (was|were) updated/.test(note));
    expect(edited).toEqual(withNewCalls.map(({ id }) => Number(id)));
    expect(alerts.map(({ kind }) => kind)).toContain("quorum");
    expect(alerts.map(({ kind }) => kind)).not.toContain("unmatched-operation");
  });

  test("gives the same from one read at the last block", async () => {
    const { proposal } = await open(name);
    for (const each of expected.proposals) expect(asRecorded(await proposal(each.id))).toEqual(recorded(each));
  });

  test("recovers each proposal from the contract alone, and lists the ids where they count up", async () => {
    const { governor, chain } = await open(name);
    const head = await chain.head();
    for (const each of expected.proposals) {
      const { status, against, endsAt, mismatch } = asRecorded(await governor.recover?.(each.id, head));
      expect([status, against, endsAt, mismatch]).toEqual([each.status, each.against, each.endsAt, undefined]);
    }
    expect(await governor.recover?.("999", head)).toBeUndefined();
    const ids = expected.proposals.map(({ id }) => id);
    const counts = ids[0].length < 10;
    expect(await governor.proposalIds?.(head)).toEqual(counts ? ids : undefined);
    expect(await governor.proposalIds?.(head, ids.at(-2))).toEqual(counts ? ids.slice(-1) : undefined);
  });

  test("gives each account the power and the ballot that the contract counted", async () => {
    const { governor, proposal, node } = await open(name);
    const live = (await Promise.all([proposal(expected.voteCall.proposal)])).filter(isLive);
    for (const { role, address, power, votingOn } of expected.accounts) {
      const found = await governor.votingPower(address, live);
      const { counts } = votingOn[live[0].id];
      const hasVoted = expected.votes.some((vote) => vote.voter === address && vote.proposal === live[0].id);
      const ballot = Number(counts)
        ? { state: "can-vote", weight: BigInt(counts) }
        : { state: hasVoted ? "voted" : "cannot-vote" };
      expect({ role, power: String(found.power), ballot: found.ballots[live[0].id] }).toMatchObject({
        role,
        power,
        ballot,
      });
    }
    expect(node.missed).toEqual([]);
  });

  test.each(["auto", "openzeppelin", "bravo"])('works from the command line with governor = "%s"', async (kind) => {
    const config = (await open(name)).config(kind);
    const lines: string[] = [];
    await doctor(config, log, (line) => lines.push(line));
    expect(lines.join("\n")).toMatch(/^ok +daos.dao: the contract is /m);

    const listed = await answer(config, "proposals", { all: "true" });
    const numbers = new Map(listed.map(({ id, number }) => [id, number]));
    for (const [index, { id, status, title }] of expected.proposals.entries()) {
      const number = id.length < 10 ? Number(id) : index + 1;
      expect(listed.find((each) => each.id === id)).toMatchObject({ number, status, title });
    }
    const { proposal, to } = expected.voteCall;
    for (const choice of ["yes", "no", "abstain"]) {
      const { call } = await answer(config, "vote", { id: String(numbers.get(proposal)), choice });
      expect(call).toMatchObject({ to, calldata: [expected.voteCall[choice]] });
    }
  });
});

test("an approval proposal has options, scores and a yes that names them", async () => {
  const [{ id, module }, , optimistic] = expectedOf("optimism").proposals;
  const { governor, proposal, node } = await open("optimism", 30);
  const approval = await proposal(id);
  expect(approval.choices?.map(({ label, score }) => [label, score / 10n ** 24n])).toEqual(
    module.options.map((label, index) => [label, [38n, 14n, 24n][index]]),
  );
  expect(approval.preview.map(({ summary }) => summary)).toEqual(
    [1, 2, 3].map((option) =>
      expect.stringMatching(`^If option ${option} \\(“${module.options[option - 1]}”\\) wins: Send `),
    ),
  );
  expect(() => governor.voteCall(approval, "yes")).toThrow("1: Wallet recovery");
  expect(() => governor.voteCall(approval, "yes", ["1", "2", "3"])).toThrow("at most 2");
  expect(() => governor.voteCall(approval, "yes", ["4"])).toThrow("from 1 to 3");
  expect(governor.voteCall(approval, "yes", ["3", "1"]).args.params).toBe(expectedOf("optimism").votes[0].params);

  node.setHead(71);
  const passed = await proposal(optimistic.id);
  expect(passed).toMatchObject({ status: "passed", preview: [], actionableAt: undefined });
  expect(passed.notes).toEqual([expect.stringMatching(/passes unless the votes against reach 24,000,000/)]);
  expect(governor.nextStep(passed)).toBeUndefined();
});

test("the page lets a voter pick an approval proposal's options, and sign for them", async () => {
  const { address, votes, accounts } = expectedOf("optimism");
  const { node } = await open("optimism", 21);
  const site = `http://127.0.0.1:${await freePort()}`;
  const folder = workspace({
    networks: { main: { kind: "evm", rpc: [node.url] } },
    daos: { op: { network: "main", governor: "auto", address } },
    web: { listen: site.slice("http://".length) },
  });
  const bot = launch(folder, ["start"]);
  await bot.logged("Following the chain");
  const page = async (link: string) => (await fetch(new URL(link, site))).text();
  const linkTo = (html: string, action: string) =>
    new RegExp(`href="([^"#]+)#sign" aria-label="${action}`).exec(html)?.[1] ?? "";

  await until(async () => (await page("op~1~yes")).includes("Tap each option"), "the proposal");
  const one = await page(linkTo(await page("op~1~yes"), "Approve option 3"));
  const both = await page(linkTo(one, "Approve option 1"));
  expect(both).toContain(votes[0].params);
  expect(await page(linkTo(both, "Approve option 2"))).toContain("at most 2");
  const check = await page(`${linkTo(one, "Approve option 1")}/check?address=${accounts[0].address}`);
  expect(check).toContain(votes[0].params.slice(2));
  await bot.stop("SIGTERM");
});

test("an edited Nouns proposal keeps its key, and previews its new call", async () => {
  const { node, proposal } = await open("nouns", 75);
  const first = await proposal("6");
  node.setHead(87);
  const edited = await proposal("6");
  expect([first.preview[0]?.summary, edited.preview[0]?.summary]).toEqual([
    expect.stringContaining("30 ETH"),
    expect.stringContaining("18 ETH"),
  ]);
  expect(edited.key).toBe(first.key);
  expect(edited.notes?.[0]).toContain("edited");
});

test("on Compound's last Bravo the timelock pays a call's ETH", async () => {
  const { proposal } = await open("bravo", 9);
  expect((await proposal("43")).preview[1]).toMatchObject({
    summary: expect.stringContaining("2 ETH (4% of the timelock's ETH)"),
    warnings: [],
  });
});
