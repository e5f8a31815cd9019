// A random history with reorgs, and an independent model of what it should have told a chat.
// The model knows only the log of actions and the rules of the vote. It shares no code with the notifier.
import { createKonohaChain, DAY, TOKEN } from "../support/konoha-chain.ts";
import type { Random } from "./clock.ts";

const HOLDERS = { "0xa1": 380n, "0xa2": 300n, "0xa3": 200n, "0xa4": 70n, "0xa5": 50n };
const [QUORUM, EARLY_PASS, VOTING] = [100n, 500n, 3 * DAY];

type Action =
  | { type: "propose"; name: number }
  | { type: "vote"; name: number; voter: string; choice: "yes" | "no" }
  | { type: "execute"; name: number }
  | { type: "wait"; seconds: number };

export interface Expected {
  id: number;
  name: number;
  ends: number;
  yes: bigint;
  no: bigint;
  voters: string[];
  state: "open" | "passed" | "rejected" | "executed";
  alerts: { says: string; block: number }[];
}

function tell(log: { block: number; time: number; action?: Action }[]): Expected[] {
  const proposals: Expected[] = [];
  for (const { block, time, action } of log) {
    const close = (proposal: Expected, state, says: string) => {
      proposal.state = state;
      proposal.alerts.push({ says, block });
    };
    for (const one of proposals.filter(({ state, ends }) => state === "open" && time > ends)) {
      if (one.yes + one.no < QUORUM) close(one, "rejected", "no quorum");
      else if (one.yes > one.no) close(one, "passed", "passed");
      else close(one, "rejected", one.yes === one.no ? "tie" : "rejected");
    }
    // Half the supply passes a proposal early, but against the other half it is a tie once the deadline has gone by.
    for (const one of proposals.filter(({ state, ends, yes, no }) => state === "passed" && time > ends && yes === no))
      close(one, "rejected", "flipped");
    const one = action && "name" in action ? proposals.find(({ name }) => name === action.name) : undefined;
    if (action?.type === "propose") {
      const alerts = [{ says: "proposed", block }];
      proposals.push({
        id: proposals.length,
        name: action.name,
        ends: time + VOTING,
        yes: 0n,
        no: 0n,
        voters: [],
        state: "open",
        alerts,
      });
    } else if (action?.type === "vote" && one) {
      const hadQuorum = one.yes + one.no >= QUORUM;
      one[action.choice] += HOLDERS[action.voter];
      one.voters.push(action.voter);
      if (one.yes >= EARLY_PASS) close(one, "passed", "passed early");
      else if (!hadQuorum && one.yes + one.no >= QUORUM) one.alerts.push({ says: "quorum", block });
    } else if (action?.type === "execute" && one) close(one, "executed", "executed");
  }
  return proposals;
}

export function createHistory(random: Random) {
  const holders = Object.fromEntries(Object.entries(HOLDERS).map(([address, amount]) => [address, amount * TOKEN]));
  const dao = createKonohaChain({ holders });
  dao.block((block) => block.at(dao.address).store("proposal_voting_seconds", [], VOTING));
  let log: Parameters<typeof tell>[0] = [];
  let names = 0;
  const record = (action?: Action) =>
    log.push({ block: dao.node.head().number, time: dao.node.head().timestamp, action });

  /** Does it, if the contract would allow it in the next block. */
  function perform(action: Action) {
    const one = tell(log).find(({ name }) => "name" in action && name === action.name);
    if (action.type === "wait") dao.pass(action.seconds);
    else if (action.type === "propose") dao.propose({ type: 3, payload: 0xabc000n + BigInt(action.name) });
    else if (action.type === "execute" && one?.state === "passed") dao.apply(String(one.id));
    else if (
      action.type === "vote" &&
      one?.state === "open" &&
      !one.voters.includes(action.voter) &&
      dao.node.head().timestamp + 10 < one.ends
    ) {
      dao.vote(String(one.id), action.voter, action.choice);
    } else return;
    record(action);
  }

  function mineEmpty(count: number) {
    dao.node.mineEmpty(count);
    record();
  }

  return {
    dao,
    expected: () => tell(log),
    mineEmpty,
    step() {
      const unfinished = tell(log).filter(({ state }) => state === "open" || state === "passed");
      const one = random.pick(unfinished);
      if (!one || random.chance(0.2)) perform({ type: "propose", name: names++ });
      else if (random.chance(0.25))
        perform({ type: "wait", seconds: random.pick([600, DAY, 2 * DAY + 84_000, 4 * DAY]) });
      else if (one.state === "passed") perform({ type: "execute", name: one.name });
      else
        perform({
          type: "vote",
          name: one.name,
          voter: random.pick(Object.keys(HOLDERS)),
          choice: random.chance(0.65) ? "yes" : "no",
        });
    },
    /** Drops the blocks after `keep`. Returns a way to mine most of their actions again. */
    reorg(keep: number) {
      const dropped = log.filter(({ block }) => block > keep);
      dao.reorg(keep);
      log = log.filter(({ block }) => block <= keep);
      record();
      return dropped.flatMap(({ action }) => (action && random.chance(0.75) ? [() => perform(action)] : []));
    },
  };
}
