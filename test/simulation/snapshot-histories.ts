// Random histories of a Snapshot X space and of a Snapshot space, each with a model of what a chat must be told.
// The models know only the actions taken and the rules of the vote.
import { createSnapshotHub } from "../support/snapshot-hub.ts";
import { createSpaceChain, DAY, DELAY, MAX_VOTING, TOKEN } from "../support/snapshot-x-chain.ts";
import type { Random } from "./clock.ts";

const HOLDERS = { "0xa1": 400, "0xa2": 250, "0xa3": 100, "0xa4": 100 };
const QUORUM = 300;

function verdict(yes: number, no: number, quorumMet: boolean) {
  return yes > no && quorumMet ? "Passed" : "Rejected";
}

function replay(log, now: number) {
  const proposals = [];
  for (const { type, time, id, title, voter, choice } of log) {
    const one = proposals[id - 1];
    if (type === "propose")
      proposals.push({ id, title, start: time + DELAY, end: time + DELAY + MAX_VOTING, yes: 0, no: 0, voters: [] });
    else if (type === "update") one.title = title;
    else if (type === "cancel") one.canceled = true;
    else {
      one[choice] += HOLDERS[voter];
      one.voters.push(voter);
    }
  }
  return proposals.map((one) => ({
    ...one,
    ending: one.canceled ? "Canceled" : now >= one.end ? verdict(one.yes, one.no, one.yes >= QUORUM) : undefined,
  }));
}

export function createSpaceHistory(random: Random) {
  const dao = createSpaceChain({
    holders: Object.fromEntries(Object.entries(HOLDERS).map(([voter, power]) => [voter, BigInt(power) * TOKEN])),
  });
  let log = [];
  let titles = 0;
  const counts = { lateDocuments: 0 };
  const expected = () => replay(log, dao.node.head().timestamp);
  const record = (action) => log.push({ ...action, block: dao.node.head().number, time: dao.node.head().timestamp });

  function content() {
    const withheld = random.chance(0.3);
    counts.lateDocuments += Number(withheld);
    return { title: `Text-${titles++}.`, executor: dao.executors.vanilla, withheld };
  }

  return {
    dao,
    counts,
    expected,
    step() {
      // The next block is a little later than the head.
      const soon = dao.node.head().timestamp + 10;
      const one = random.pick(expected().filter(({ ending, end }) => !ending && soon < end));
      const voter = random.pick(Object.keys(HOLDERS));
      if (!one || random.chance(0.15)) {
        const fields = content();
        record({ type: "propose", id: Number(dao.propose(fields)), title: fields.title });
      } else if (random.chance(0.05)) {
        dao.cancel(one.id);
        record({ type: "cancel", id: one.id });
      } else if (soon < one.start && random.chance(0.3)) {
        const fields = content();
        dao.update(one.id, fields);
        record({ type: "update", id: one.id, title: fields.title });
      } else if (soon - 10 >= one.start && !one.voters.includes(voter) && random.chance(0.8)) {
        const choice = random.chance(0.65) ? "yes" : "no";
        dao.vote(one.id, voter, choice);
        record({ type: "vote", id: one.id, voter, choice });
      } else dao.pass(random.pick([DELAY, DELAY, DAY, 3 * DAY]));
      if (random.chance(0.1)) dao.gateway.release();
    },
    reorg(depth: number) {
      const head = dao.node.head().number;
      const keep = Math.max(dao.fromBlock + 2, head - depth);
      if (keep >= head) return;
      dao.node.reorg(keep);
      log = log.filter(({ block }) => block <= keep);
      dao.node.mineEmpty(head - keep + 1);
    },
  };
}

export function createHubHistory(random: Random, space: string) {
  const hub = createSnapshotHub();
  hub.addSpace(space);
  const proposals = [];
  const voterOf = (voter: string) => voter.padEnd(42, "0");

  function propose() {
    const [title, start] = [`Text-${proposals.length}.`, hub.now() + random.pick([0, 0, 15])];
    const fields = {
      title,
      start,
      end: start + 20 + random.below(60),
      flagged: random.chance(0.1),
      type: random.pick(["basic", "single-choice"]),
    };
    const id = hub.propose(space, {
      ...fields,
      created: hub.now() - random.pick([0, 0, 6 * DAY]),
      quorum: QUORUM,
      choices: ["For", "Against"],
    });
    proposals.push({ id, ...fields, votes: new Map() });
  }

  /** Until the count is final, the hub shows the scores the wrong way round. A result told too early is then wrong. */
  function miscount() {
    for (const one of proposals.filter(({ deleted }) => !deleted)) {
      const { yes, no } = tallyOf(one);
      hub.change(one.id, { scores: hub.now() >= one.end && hub.now() < one.end + 30 ? [no, yes] : undefined });
    }
  }

  function tallyOf({ votes }) {
    const sum = (choice: number) =>
      [...votes].reduce((total, [voter, cast]) => total + (cast === choice ? HOLDERS[voter] : 0), 0);
    return { yes: sum(1), no: sum(2) };
  }

  return {
    hub,
    miscount,
    step() {
      const one = random.pick(proposals.filter(({ deleted, end }) => !deleted && hub.now() < end));
      if (!one || random.chance(0.2)) propose();
      else if (random.chance(0.05)) one.deleted = hub.remove(one.id) || true;
      else if (hub.now() < one.start) {
        one.title = `Text-${random.below(1000)}-edited.`;
        hub.edit(one.id, { title: one.title });
      } else {
        const [voter, choice] = [random.pick(Object.keys(HOLDERS)), random.chance(0.65) ? 1 : 2];
        one.votes.set(voter, choice);
        hub.vote(one.id, voterOf(voter), choice, HOLDERS[voter]);
      }
    },
    expected: () =>
      proposals.map((one) => {
        const { yes, no } = tallyOf(one);
        const ending = one.type === "basic" ? verdict(yes, no, yes + no >= QUORUM) : "Closed";
        return {
          ...one,
          yes,
          no,
          ending,
          leader: one.type === "basic" || yes === no ? undefined : yes > no ? "For" : "Against",
        };
      }),
  };
}
