import { formatUnits } from "../governance/format.ts";
import type { Chain, TransactionCall } from "../governance/governor.ts";
import { code } from "./lines.ts";
import { explorerUrl } from "./lookups.ts";
import type { Button, Line } from "./message.ts";

/** A call cut short would be another call, so a longer one than this is not shown in a chat at all. */
const MAX_CALL_LENGTH = 1800;

interface Signing {
  lines: Line[];
  buttons: Button[][];
}

function callToEnter({ to, entrypoint, args, value }: TransactionCall): Line[] {
  return [
    ["Contract ", code(to)],
    ["Function ", code(entrypoint)],
    ...(value ? [["Value ", code(formatUnits(value, 18, 18).replaceAll(",", ""))]] : []),
    ...Object.entries(args).map(([name, text]): Line => [`${name} `, text === "" ? "(empty)" : code(text)]),
  ];
}

/** How to send a call: on our own page if there is one, else by entering it in the explorer. */
export async function howToSign(
  chain: Chain,
  call: TransactionCall,
  { label, url, inChat }: { label: string; url?: string; inChat: boolean },
): Promise<Signing> {
  if (url) {
    const lines: Line[] = [["The page shows the exact call and hands it to your wallet."]];
    return { lines: inChat ? lines : [...lines, ...callToEnter(call)], buttons: [[{ label, url }]] };
  }
  const explorer = await explorerUrl(chain, "write", call.to);
  const buttons = explorer ? [[{ label: "Open the contract", url: explorer }]] : [];
  if (inChat && Object.values(call.args).join("").length > MAX_CALL_LENGTH) {
    const advice = "The call is too long for a chat. The bot's operator can set public_url, to give it a signing page.";
    return { lines: [[advice]], buttons: [] };
  }
  const how = explorer ? "Open the contract, connect your wallet, and enter:" : "Send this call from your wallet:";
  return { lines: [[how], ...callToEnter(call)], buttons };
}
