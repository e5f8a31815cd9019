// `govcrier declare`: puts classes on the chain, so that a proposal can upgrade to them or run them.
import { connect, explain } from "./account.ts";
import { type ClassName, classHashOf } from "./classes.ts";
import { parseCredentials } from "./options.ts";
import { chainName, feeLimit } from "./plan.ts";
import { estimateDeclarations, missingClasses, sendDeclarations } from "./suite.ts";
import { maySign, type SigningFlags, say } from "./terminal.ts";

export async function declare(
  names: ClassName[],
  flags: SigningFlags & { rpc: string; account: string },
): Promise<void> {
  const credentials = parseCredentials(flags, process.env.STARKNET_PRIVATE_KEY);
  try {
    const account = await connect(credentials);
    const declarations = await missingClasses(account, [...new Set(names)]);
    if (declarations.length > 0) {
      const fees = await estimateDeclarations(account, declarations);
      const chain = chainName(await account.provider.getChainId());
      say(
        `Declaring ${declarations.map(({ name }) => name).join(", ")} on ${chain} costs ${feeLimit(fees.map((fee) => fee.overall_fee))}.`,
      );
      if (!(await maySign(flags))) return;
      await sendDeclarations(account, { declarations, fees }, say);
    }
  } catch (error) {
    throw explain(error, credentials);
  }
  for (const name of names) process.stdout.write(`${name} ${classHashOf(name)}\n`);
}
