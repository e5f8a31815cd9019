// Calls to a token, decoded into the shared effects.

import { tokenAt } from "../../effects/money.ts";
import { exactAmount } from "../../effects/phrases.ts";
import { account, amount, effectRule, flag, named, number, type Rule, rule } from "./rule.ts";

/** An NFT is minted and burned by an id of the same type, under any name. */
const sum = named(/amount|value/, amount);
const tokenId = named(/(^|_)id$/, number);

const rules: Rule[] = [
  effectRule("transfer", [account, amount], ({ contract, caller }, to, amount) => ({
    kind: "payment",
    token: contract,
    from: caller,
    to,
    amount,
  })),
  effectRule("transfer_from", [account, account, amount], ({ contract }, from, to, amount) => ({
    kind: "payment",
    token: contract,
    from,
    to,
    amount,
  })),
  effectRule("transfer_from", [account, account, tokenId], ({ contract }, from, to, id) => ({
    kind: "nft",
    collection: contract,
    from,
    to,
    id,
  })),
  ...["approve", "increase_allowance"].map((name) =>
    effectRule(name, [account, amount], ({ contract, caller }, spender, amount) => ({
      kind: "approval",
      token: contract,
      holder: caller,
      spender,
      amount,
      increase: name !== "approve",
    })),
  ),
  rule("decrease_allowance", [account, amount], async (context, spender, removed) => {
    const [unit, name] = await Promise.all([tokenAt(context, context.contract), context.lookups.name(spender)]);
    return { summary: `Lower what ${name} may spend by ${exactAmount(removed, unit)}`, unit };
  }),
  effectRule("set_approval_for_all", [account, flag], ({ contract, caller }, operator, approved) => ({
    kind: "operator",
    collection: contract,
    holder: caller,
    operator,
    approved,
  })),
  effectRule(["mint", "permissioned_mint"], [account, sum], ({ contract }, to, amount) => ({
    kind: "mint",
    token: contract,
    to,
    amount,
  })),
  effectRule(["burn", "permissioned_burn"], [account, sum], ({ contract }, from, amount) => ({
    kind: "burn",
    token: contract,
    from,
    amount,
  })),
  effectRule("burn", [sum], ({ contract, caller }, amount) => ({
    kind: "burn",
    token: contract,
    from: caller,
    amount,
  })),
  effectRule("delegate", [account], ({ contract, caller }, to) => ({
    kind: "delegation",
    token: contract,
    from: caller,
    to,
  })),
];

/** A library call has no token behind it, whatever its function is called. */
export const tokenRules: Rule[] = rules.map(({ names, say }) => ({
  names,
  say: (context, fields) => (context.libraryCall ? undefined : say(context, fields)),
}));
