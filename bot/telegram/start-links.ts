// Links that open the private chat with the bot. Telegram then sends it `/start` with the link's payload.
import { PROPOSAL_BUTTON_COMMANDS } from "../../messages/buttons.ts";
import { splitCommand } from "../text.ts";

/** A payload holds up to 64 letters, digits, underscores and hyphens, so the other characters are spelt with a hyphen. */
const PAYLOAD = /^[\w-]{1,64}$/;
const ESCAPES = new Map([
  [" ", "_"],
  ["_", "-u"],
  ["-", "--"],
  ["=", "-e"],
  ["~", "-t"],
]);
const UNESCAPES = new Map([...ESCAPES].map(([character, escaped]) => [escaped, character]));

export function startLink(botName: string, payload: string): string {
  return `https://t.me/${botName}?start=${payload}`;
}

/** Anyone can write a link, so it may run only what a proposal's own buttons run: a command on a numbered proposal. */
function isLinkable(line: string): boolean {
  const { name, args } = splitCommand(line);
  return PROPOSAL_BUTTON_COMMANDS.includes(name) && /^\d+~\w+( |$)/.test(args);
}

/** A link that runs a button's command in private. Undefined if no link may run it, or it does not fit. */
export function commandLink(botName: string, line: string): string | undefined {
  // A DAO's id is understood without its option's name, which leaves more room.
  const payloads = [line, line.replace(" dao=", " ")].map((text) =>
    text.replace(/[ _=~-]/g, (character) => ESCAPES.get(character) ?? ""),
  );
  const payload = payloads.find((one) => PAYLOAD.test(one));
  return payload && isLinkable(line) ? startLink(botName, payload) : undefined;
}

/** The command that `commandLink` put in a payload. */
export function commandInPayload(payload: string): { name: string; args: string } | undefined {
  const line = payload.replace(/_|-./g, (escaped) => UNESCAPES.get(escaped) ?? escaped);
  return PAYLOAD.test(payload) && isLinkable(line) ? splitCommand(line) : undefined;
}
