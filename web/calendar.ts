// A DAO's deadlines as an iCalendar feed, which a calendar app can subscribe to.
import ical, { ICalEventStatus } from "ical-generator";
import { pageUrl } from "../governance/links.ts";
import type { Proposal } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { searchProposals } from "../storage/proposal-search.ts";
import type { DaoRequest } from "./request.ts";
import { proposalLink } from "./resolve-link.ts";

const MAX_PROPOSALS = 50;
const REFRESH_SECONDS = 3600;
/** The end of the year 9999, which is the last that the format can write. */
const MAX_TIMESTAMP = 253_402_300_799;

function deadlinesOf({ status, created, startsAt, endsAt, actionableAt, expiresAt }: Proposal) {
  const waitsToRun = status === "passed" || status === "queued";
  return [
    { id: "opens", label: "Voting opens", at: startsAt > created.timestamp ? startsAt : undefined },
    { id: "ends", label: "Voting ends", at: endsAt },
    {
      id: "executable",
      label: "Can be executed",
      at: waitsToRun && (actionableAt ?? 0) > endsAt ? actionableAt : undefined,
    },
    { id: "expires", label: "Expires", at: waitsToRun ? expiresAt : undefined },
  ];
}

/** `siteUrl` is the site's public address. An event keeps its id when its time moves, so calendars move it too. */
export async function calendarOf({ store, dao }: DaoRequest, siteUrl: string): Promise<string> {
  const { proposals } = await searchProposals(store, dao.id, { limit: MAX_PROPOSALS });
  const calendar = ical({ name: `${dao.name} votes`, prodId: "//govcrier//deadlines//EN", ttl: REFRESH_SECONDS });
  for (const proposal of proposals) {
    const { key, number, title, status, outcome, estimated, asOf } = proposal;
    const url = pageUrl(siteUrl, proposalLink(dao.id, proposal, "view"));
    for (const { id, label, at } of deadlinesOf(proposal)) {
      if (at === undefined || at > MAX_TIMESTAMP) continue;
      const calledOff = status === "canceled" || (id === "ends" && outcome === "passed early");
      calendar.createEvent({
        id: `${dao.id}-${key}-${id}@govcrier`,
        start: new Date(at * 1000),
        stamp: new Date(asOf.timestamp * 1000),
        summary: `${label}: ${dao.name} #${number} ${oneLine(title)}`,
        description: estimated ? `The time is an estimate, because this DAO counts blocks.\n${url}` : url,
        url,
        status: calledOff ? ICalEventStatus.CANCELLED : ICalEventStatus.CONFIRMED,
      });
    }
  }
  return calendar.toString();
}
