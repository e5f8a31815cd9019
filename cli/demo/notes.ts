// What the demo says in its own voice.
import { code, command, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import type { History } from "./history.ts";

const GO_LIVE: Line[] = [
  ["To go live: ", code("npx govcrier init"), " writes a config for your DAO."],
  ["Put TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN in ", code(".env"), ", then run ", code("npm start"), "."],
];

export const NOT_RECORDED: Line = [
  "The demo's recording has no answer to that. With a real node, the bot would ask it.",
];
export const PARTLY_RECORDED: Line = ["Demo: the recording lacks some details that a real node would add here."];
export const NOTHING_TO_SIGN: Line = ["Demo: this contract is on no real network, so do not send this call."];

function thingsToTry({ examples, labels }: History): Line[] {
  return [
    ["Try ", command("proposals"), ", ", command("treasury"), " or ", command("help"), "."],
    ...examples.flatMap((address): Line[] => [[`The votes of ${labels[address]}:`], [code(`/votingpower ${address}`)]]),
  ];
}

export function opening(history: History): Message {
  return {
    title: "This is a govcrier demo",
    lines: paragraphs(
      [
        ["Acorn is a made-up DAO, recorded from real contracts on a test chain."],
        ["Its last three weeks now play through the real bot. Nothing is saved."],
      ],
      thingsToTry(history),
    ),
  };
}

export function ending(history: History, answering: boolean): Message {
  const hint: Line = ["The bot still answers. See what the upgrade really does: ", code("/preview 5")];
  return {
    title: "That is the end of the demo",
    lines: answering ? paragraphs([hint, ...thingsToTry(history)], GO_LIVE) : GO_LIVE,
  };
}

export function withLines(message: Message, lines: Line[]): Message {
  return { ...message, lines: [...message.lines, [], ...lines] };
}
