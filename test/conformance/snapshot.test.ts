// Snapshot on the hub's real schema and real records, and Snapshot X on the recordings of its makers' contracts.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decodeFunctionData, zeroAddress } from "viem";
import { describe, expect, it, onTestFinished } from "vitest";
import { serve } from "../../../shared/recordings/replay.mjs";
import { startDnaServer } from "../support/dna-server.ts";
import { launch, readJson, run, until, workspace } from "../support/govcrier.ts";
import { createReader } from "../support/governor-reader.ts";
import { createIpfsGateway } from "../support/ipfs-gateway.ts";
import { createSnapshotHub } from "../support/snapshot-hub.ts";
import { createHubWorld } from "../support/snapshot-world.ts";
import { createLogNode } from "../support/snapshot-x-evm.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

const shared = (path: string) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
const jsonAt = (path: string) => JSON.parse(readFileSync(shared(path), "utf8"));
const data = (name: string) => jsonAt(`data/snapshot/${name}.json`);
const realHub = (options = {}) =>
  createSnapshotHub({ schema: readFileSync(shared("data/snapshot/schema.gql"), "utf8"), ...options });

async function listen(server) {
  const { url, close } = await server.listen();
  onTestFinished(close);
  return url;
}

describe("Snapshot", () => {
  function addRecord(hub, space: string, { votes = [], ...proposal }) {
    const id = hub.propose(space, { start: 1, end: 2, scores_state: "final", ...proposal, space });
    for (const { voter, choice, vp, created } of votes) hub.vote(id, voter, choice, vp, { created });
    return id;
  }

  it("gives Gnars' published scores, verdicts and SafeSnap calls through the command line", async () => {
    const [hub, { proposals }] = [realHub(), data("gnars")];
    hub.addSpace("gnars.eth", { name: "Gnars" });
    for (const proposal of proposals) addRecord(hub, "gnars.eth", proposal);
    const folder = workspace({
      networks: { snapshot: { kind: "snapshot", hub: await listen(hub) } },
      daos: { gnars: { network: "snapshot", governor: "snapshot", space: "gnars.eth" } },
    });
    const listed = await readJson(folder, "proposals", "--all");
    const oldestFirst = proposals.toSorted((a, b) => a.created - b.created);
    expect(listed.toReversed()).toMatchObject(
      oldestFirst.map(({ id, title, choices, scores, scores_total: total, quorum }, index) => ({
        id,
        number: index + 1,
        title: title.replace(/\s+/g, " ").trim(),
        block: null,
        status: total >= quorum && scores[0] > scores[1] ? "passed" : "rejected",
        choices: choices.map((label, at) => ({ label, score: scores[at] })),
      })),
    );
    const paying = proposals.find(
      ({ plugins }) => plugins.safeSnap?.safes[0].txs[0].mainTransaction.value === "2000000000000000000",
    );
    expect((await readJson(folder, "preview", paying.id)).calls[0].summary).toMatch(
      /^Send 2 ETH from the DAO's Safe to 0x7966…1641/,
    );
    expect((await run(folder, ["doctor"])).stdout).toContain("the hub has the space gnars.eth, named “Gnars”");
    expect(hub.requests.filter(({ status }) => status !== 200)).toEqual([]);
  });

  it("previews every SafeSnap transaction of Gnars, with the calls inside each batch", async () => {
    const world = await createHubWorld({ space: "gnars.eth", hub: realHub({ perMinute: Infinity }) });
    const { proposals } = data("gnars");
    for (const proposal of proposals) addRecord(world.hub, "gnars.eth", proposal);
    await world.poller.syncOnce();
    const leaves = (call) => (call.nested.length > 0 ? call.nested.flatMap(leaves) : [call]);
    for (const { id, plugins } of proposals) {
      const batches = plugins.safeSnap?.safes[0].txs ?? [];
      const { calls } = await world.json("preview", { id });
      expect(calls.length > 0, id).toBe(batches.length > 0);
      const targets = JSON.stringify(calls);
      for (const { to } of batches.flatMap(({ transactions }) => transactions))
        expect(targets, id).toContain(to.toLowerCase());
      expect(calls.flatMap(leaves).length, id).toBeGreaterThanOrEqual(
        batches.flatMap(({ transactions }) => transactions).length,
      );
    }
  });

  it("posts every kind of real vote, and names the published leader", async () => {
    const world = await createHubWorld({ hub: realHub({ perMinute: Infinity }) });
    const records = [
      ...data("decentraland")
        .proposals.slice(0, 12)
        .map((one) => ({ ...one, type: "single-choice" })),
      ...["quadratic", "weighted", "ranked-choice"].map((type) => {
        const { proposal, computed, votes } = data(`votes-${type}`);
        return { choices: computed.scores.map((_, index) => `Choice ${index + 1}`), ...proposal, ...computed, votes };
      }),
    ];
    await world.start();
    for (const record of records) {
      await world.after(() => addRecord(world.hub, "dao.eth", record));
      const leader = record.choices[record.scores.indexOf(Math.max(...record.scores))].replace(/\s+/g, " ").trim();
      expect(world.titles().at(-1)).toContain(`Closed, “${leader.slice(0, 30)}`);
      expect((await world.json("proposal", { id: record.id })).choices.map(({ score }) => score)).toEqual(
        record.scores,
      );
    }
    expect(world.server.stats.invalid).toEqual([]);
  });

  it("reads voters' own choices and the makers' shielded votes", async () => {
    const world = await createHubWorld({ hub: realHub({ perMinute: Infinity }) });
    const open = { start: world.hub.now() - 10, end: world.hub.now() + 1000, scores_state: "pending" };
    const [ranked, shielded] = [data("votes-ranked-choice"), data("votes-shutter-open")];
    const choices = ranked.computed.scores.map((_, index) => `C${index + 1}`);
    addRecord(world.hub, "dao.eth", { ...ranked.proposal, ...ranked.computed, ...open, choices, votes: ranked.votes });
    addRecord(world.hub, "dao.eth", { ...shielded.proposal, ...open, scores: [0, 0], votes: shielded.votes });
    await world.poller.syncOnce();
    const ballotOf = async ({ proposal, votes }) =>
      (await world.json("votingpower", { address: votes[0].voter })).ballots.find(({ id }) => id === proposal.id);
    expect(await ballotOf(ranked)).toMatchObject({
      state: "voted",
      label: ranked.votes[0].choice.map((place) => `C${place}`).join(" > "),
    });
    expect(await ballotOf(shielded)).toMatchObject({ state: "voted", choice: undefined });
    expect((await world.json("proposal", { id: shielded.proposal.id })).offChain).toEqual({
      voters: 2,
      shielded: true,
      deleted: false,
    });
  });
});

describe("Snapshot X on Starknet", () => {
  const expected = jsonAt("recordings/snapshot-x/expected.json");

  async function stage(dao = {}, rest = {}, source = "rpc") {
    const node = await serve(shared("recordings/snapshot-x"));
    onTestFinished(node.close);
    if (rest.telegram) node.setHead(expected.ready);
    const dna = source === "apibara" ? await startDnaServer({ rpc: node.url, pollMs: 10 }) : undefined;
    onTestFinished(() => dna?.close());
    const folder = workspace({
      ipfs: [await listen(createIpfsGateway(jsonAt("recordings/snapshot-x/ipfs.json")))],
      networks: { main: { kind: "starknet", rpc: [node.url], poll_ms: 20, ...(dna && { apibara: dna.url }) } },
      daos: {
        dao: {
          network: "main",
          governor: "snapshot-x",
          address: expected.address,
          from_block: expected.fromBlock,
          ...dao,
        },
      },
      ...rest,
    });
    return { node, folder };
  }

  it("gives the recorded statuses, tallies, titles and calls", async () => {
    const { folder } = await stage({ governor: "auto" });
    const listed = await readJson(folder, "proposals", "--all");
    expect(listed.toSorted((a, b) => a.number - b.number)).toMatchObject(
      expected.proposals.map(
        ({ id, title = "Untitled proposal", status, reason = null, proposer, endsAt, quorum = "0", ...one }) => ({
          id,
          title,
          status,
          reason,
          proposer,
          endsAt,
          for: one.for,
          against: one.against,
          abstain: one.abstain,
          block: one.block,
          quorum: { needed: quorum },
          token: { symbol: "LNT", decimals: 18 },
        }),
      ),
    );
    for (const { id, calls, warns } of expected.proposals.filter(({ id }) => ["1", "2", "10", "12"].includes(id))) {
      const shown = (await readJson(folder, "preview", id)).calls;
      if (warns)
        expect(shown).toMatchObject([{ target: null, warnings: [expect.stringContaining("do not match the hash")] }]);
      else expect(shown.map(({ target }) => target)).toEqual(calls.map(({ target }) => target));
    }
  });

  it("gives each account's power, and the calls that the space accepted", async () => {
    const { folder } = await stage();
    const undelegated = { owner: /holds 8,860,000 LNT, not delegated/, delegator: /LNT, delegated to 0x/ };
    for (const { role, address, power, votingOn } of expected.accounts) {
      const found = await readJson(folder, "votingpower", address);
      const { counts, refused } = votingOn["11"];
      const ballot = counts
        ? { state: "can-vote", weight: counts }
        : { state: refused.includes("already") ? "voted" : "cannot-vote" };
      expect([found.power, found.notes, found.ballots.find(({ id }) => id === "11")]).toMatchObject([
        power,
        undelegated[role] ? [expect.stringMatching(undelegated[role])] : [],
        ballot,
      ]);
    }
    const { voteCall, voteCallWithProof } = expected.proposals.find(({ id }) => id === "11");
    for (const [calls, choice] of [
      [voteCall, "abstain"],
      [voteCallWithProof, "yes"],
      [voteCallWithProof, "no"],
    ]) {
      expect((await readJson(folder, "vote", "11", choice, "--voter", calls.voter)).call).toEqual(calls[choice]);
    }
    expect(await readJson(folder, "vote", "11", "yes")).toMatchObject({
      call: { ...voteCall.yes, calldata: voteCall.yes.calldata.with(1, "0x0") },
      note: expect.stringContaining("placeholder"),
    });
  });

  it.for(["rpc", "apibara"])("posts exactly the expected alerts from %s", async (source) => {
    const server = await startTelegramServer();
    onTestFinished(server.close);
    const chat = server.createChat("private");
    const { node, folder } = await stage(
      { chats: [`telegram:${chat}`] },
      { telegram: { api_root: server.apiRoot }, web: { listen: "127.0.0.1:0" } },
      source,
    );
    const bot = launch(folder, ["start"], { TELEGRAM_BOT_TOKEN: server.token });
    await bot.logged("Following the chain");
    const port = /"port":(\d+)/.exec(bot.output.stderr)[1];
    const reached = async () => (await (await fetch(`http://127.0.0.1:${port}/healthz`)).json()).daos.dao.block;
    for (let block = expected.ready + 1; block <= expected.head; block++) {
      node.setHead(block);
      await until(async () => (await reached()) === block, `block ${block}`);
    }
    const kinds = {
      proposed: /New proposal/,
      opened: /Voting is open/,
      quorum: /Quorum reached/,
      "ends-in-a-day": /24 hours/,
      "ends-in-an-hour": /1 hour/,
      "not-executed": /not executed/,
      result: /Passed|Rejected/,
      executed: /Executed/,
      canceled: /Canceled/,
    };
    const told = () =>
      server
        .messages(chat)
        .map(
          ({ text }) =>
            `${text.split(" ")[0]} ${Object.keys(kinds).find((kind) => kinds[kind].test(text.split(":")[0]))}`,
        );
    await until(() => told().at(-1) === "#12 proposed", "the last alert", 300_000);
    expect(told()).toEqual(expected.alerts.map(({ proposal, kind }) => `#${proposal} ${kind}`));
    expect(server.stats.invalid).toEqual([]);
  });
});

describe("Snapshot X on an EVM chain", () => {
  const history = data("sx-evm-history");
  const abi = data("sx-evm-abis").contracts.flatMap((contract) => contract.abi);
  const [space, timelock, token, authenticator] = ["space", "timelock", "token", "authenticator"].map((name) =>
    history[name].toLowerCase(),
  );
  const nodeAt = (head: number) =>
    createLogNode({
      logs: history.logs,
      head,
      abi,
      space,
      timelock,
      token,
      authenticator,
      quorum: BigInt(history.quorum),
      delay: 60,
    });
  const STATUSES = ["pending", "active", "active", "passed", undefined, "rejected", "canceled"];
  /** Where the getter says Executed, or reverts. */
  const AT_BLOCK = {
    38: "queued",
    40: "executed",
    72: "queued",
    74: "canceled",
    81: "pending",
    85: "active",
    90: "active",
    100: "passed",
  };

  it("agrees with each recorded reading", async () => {
    const node = nodeAt(history.reads[0].block);
    const chain = node.chain();
    const reader = createReader(chain, node.governor(chain));
    for (const { block, proposal: id, status, votePower } of history.reads) {
      node.head = block;
      const { tally, notes = [], ...proposal } = await reader.get(id);
      const acceptedEarly = notes.some((note) => note.includes("accepted early"));
      expect(
        [proposal.status, [tally.against, tally.for, tally.abstain].map(String), acceptedEarly],
        `block ${block}`,
      ).toEqual([STATUSES[status] ?? AT_BLOCK[block], votePower, status === 2]);
    }
    expect(reader.all()[0].preview[0].summary).toContain("2 ETH");
  });

  it("reads the same history at once through the command line, and builds a call that the makers' ABI decodes", async () => {
    const node = nodeAt(110);
    const folder = workspace({
      networks: { main: { kind: "evm", rpc: await listen(node) } },
      daos: { dao: { network: "main", governor: "auto", address: space } },
    });
    const listed = await readJson(folder, "proposals", "--all");
    expect(listed.map(({ id, status, reason }) => `${id} ${status} ${reason}`)).toEqual([
      ...[
        "6 active null",
        "5 passed passed",
        "4 canceled null",
        "3 canceled passed early",
        "2 rejected no quorum",
        "1 executed passed",
      ],
    ]);
    const { call } = await readJson(folder, "vote", "6", "no");
    const [target, selector, rest] = decodeFunctionData({ abi, data: call.calldata[0] }).args;
    expect([call.to, target]).toEqual([authenticator, history.space]);
    expect(decodeFunctionData({ abi, data: selector + rest.slice(2) })).toEqual({
      functionName: "vote",
      args: [zeroAddress, 6n, 0, [{ index: 0, params: "0x" }], ""],
    });
  });
});
