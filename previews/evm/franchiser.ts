// Decodes calls to a Franchiser factory, which holds a DAO's tokens and gives their votes to delegates.

import { addressOf, type CallContext, type Describer, type Values } from "./call.ts";
import { knownContract } from "./known-chains.ts";
import { disperse, until } from "./payments.ts";

/** The factory's token. Undefined for any other contract with a function of the same signature. */
async function factoryToken({ call, lookups }: CallContext): Promise<string | undefined> {
  const known = knownContract(lookups.chainId, call.target)?.franchises;
  if (known) return known.toLowerCase();
  const [code, token] = await Promise.all([
    lookups.addressIn(call.target, "franchiserImplementation()"),
    lookups.addressIn(call.target, "votingToken()"),
  ]);
  return code && token;
}

const asList = (value: unknown): Values => (Array.isArray(value) ? value : [value]);

const fund: Describer = {
  async describe(context, args) {
    const [delegates, amounts, expiry = 0n] = args.map(({ value }) => value);
    const token = await factoryToken(context);
    if (!token) return undefined;
    const said = await disperse(context, token, context.call.sender, [asList(delegates), asList(amounts)], "Delegate");
    const terms = `${until(expiry)}, through ${context.target}, which holds the tokens until they are recalled`;
    return said && { ...said, summary: said.summary + terms };
  },
};

const recall: Describer = {
  async describe(context, [delegates, payees]) {
    const token = await factoryToken(context);
    if (!token) return undefined;
    const { symbol } = await context.lookups.token(token);
    const distinct = [...new Set(asList(payees.value).map(addressOf))];
    const to = await Promise.all(distinct.map(context.lookups.name));
    return `Recall all the ${symbol} delegated to ${delegates.text} through ${context.target}, and send it to ${to.join(" and ")}`;
  },
};

export const FRANCHISER: Readonly<Record<string, Describer>> = {
  "fund(address,uint256)": fund,
  "fund(address,uint256,uint256)": fund,
  "fundMany(address[],uint256[])": fund,
  "fundMany(address[],uint256[],uint256)": fund,
  "recall(address,address)": recall,
  "recallMany(address[],address[])": recall,
};
