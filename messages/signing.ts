import { formatUnits } from "../governance/format.ts";
import type { Chain, TransactionCall } from "../governance/governor.ts";
import { code } from "./lines.ts";
import { explorerUrl } from "./lookups.ts";
import type { Button, Line } from "./message.ts";

/** A call cut short would be another call, so a longer one than this is not shown in a chat at all. */
const MAX_CALL_LENGTH = 1800;

interface Instructions {
  lines: Line[];
  buttons: Button[][];
}

function callToEnter({ to, entrypoint, args, value, before = [] }: TransactionCall): Line[] {
  return [
    ...before.flatMap((earlier) => [...callToEnter(earlier), ["Then:"]]),
    ["Contract ", code(to)],
    ["Function ", code(entrypoint)],
    ...(value ? [["Value ", code(formatUnits(value, 18, 18).replaceAll(",", ""))]] : []),
    ...Object.entries(args).map(([name, text]): Line => [`${name} `, text === "" ? "(empty)" : code(text)]),
  ];
}

interface SigningOptions {
  label: string;
  /** A page where it can be signed: the bot's own, or the DAO's voting site. */
  link?: { url: string; isOwnPage: boolean };
  inChat: boolean;
}

/** Tells a person how to send a call: on a page if there is one, and otherwise by entering it in a block explorer. */
export async function howToSign(
  chain: Chain,
  call: TransactionCall,
  { label, link, inChat }: SigningOptions,
): Promise<Instructions> {
  if (link) {
    const advice = link.isOwnPage
      ? "Open the page to check the details and confirm in your wallet."
      : `Open ${new URL(link.url).host}, and make your choice there.`;
    return { lines: inChat ? [[advice]] : [[advice], ...callToEnter(call)], buttons: [[{ label, url: link.url }]] };
  }
  const explorer = await explorerUrl(chain, "write", call.to);
  const buttons = explorer ? [[{ label: "Open the contract", url: explorer }]] : [];
  if (inChat && Object.values(call.args).join("").length > MAX_CALL_LENGTH) {
    const advice = "This is too long for a chat. Ask the bot's operator to turn on its signing page (public_url).";
    return { lines: [[advice]], buttons: [] };
  }
  const how = explorer
    ? "Open the contract, connect your wallet, and enter these values:"
    : "Send a transaction with these values from your wallet:";
  return { lines: [[how], ...callToEnter(call)], buttons };
}
