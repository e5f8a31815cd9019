// The answers to /remindme.
import { command, paragraphs } from "./lines.ts";
import type { Line, Message } from "./message.ts";
import { upcoming } from "./standing.ts";
import { about, type MessageSubject } from "./subject.ts";

const STOP: Line = ["To stop: ", command("remindme"), " off"];

export function remindersOnMessage(linked: boolean): Message {
  return {
    title: "Reminders are on",
    lines: paragraphs(
      [
        ["You get a private message when:"],
        ["• a vote is ending, and you or your delegate can still vote"],
        ["• your vote is counted, or your delegate votes"],
        ["• your voting power or your delegation changes"],
        ["• a stake unlocks, or a vesting is claimable"],
        ["• an address that you follow votes"],
      ],
      [linked ? [] : ["They need your address: ", command("link"), " ADDRESS"], STOP],
    ),
    tone: "good",
  };
}

export function proposalReminderMessage(subject: MessageSubject, linked: boolean): Message {
  const { proposal } = subject;
  const promise: Line[] = linked
    ? [["You get a private message before this vote and later ones close, if your linked address can still vote."]]
    : [
        ["You get a private message before this vote closes."],
        ["To be reminded of every vote that you have not cast yet: ", command("link"), " ADDRESS"],
      ];
  return about(subject, "Reminder set", {
    lines: paragraphs([upcoming(proposal, "Closes", proposal.endsAt)], [...promise, STOP]),
    tone: "good",
  });
}
