// On Ekubo, delegating and staking are one step: tokens are staked to a delegate, and withdrawn from one.

import { type Intents, signerOf } from "../../../governance/intent.ts";
import { InputError } from "../../../governance/model.ts";
import { exactAmount } from "../../../previews/effects/phrases.ts";
import { DELEGATE_FIELD, delegateNamed } from "../../common/delegation.ts";
import { balanceOf } from "../common/balances.ts";
import { afterApproving, amountOrAll, invoke } from "../common/invoke.ts";
import type { EkuboContract } from "./contract.ts";

export function createIntents({ chain, address, view, staking }: EkuboContract): Intents {
  const stakerAddress = async (): Promise<string> => (await view("get_staker", [], "latest")).hex();
  const unstaked = async (account: string | undefined): Promise<bigint> =>
    balanceOf(chain, (await staking()).token.address, signerOf(account), "latest");

  const delegate: Intents["delegate"] = {
    about: [
      "Tokens count in a vote only while they are staked, to your own account or to someone who votes for you.",
      "They leave your wallet, and you can unstake them at any time. They do not count on proposals that are already open.",
    ],
    fields: [DELEGATE_FIELD, { name: "amount", label: "Amount", hint: "In whole tokens. Empty means all of them." }],
    async prepare(fields, account) {
      const [{ token }, staker, to] = await Promise.all([
        staking(),
        stakerAddress(),
        delegateNamed(chain, fields.to, account),
      ]);
      const amount = await amountOrAll(fields.amount, token, account, unstaked);
      return {
        call: afterApproving(token.address, amount, invoke(staker, "stake_amount", { delegate: to.address, amount })),
        says: [
          `This stakes ${exactAmount(amount, token)} from your wallet, and gives its votes to ${to.name}.`,
          ...to.warnings,
        ],
        action: to.isSelf ? "Stake to myself" : "Stake and delegate",
      };
    },
  };

  return {
    delegate,
    stake: { ...delegate, givesVotes: async (power) => (await unstaked(power.address)) > 0n },
    unstake: {
      about: ["Unstaking returns your tokens to your wallet, and ends their votes."],
      fields: [{ ...DELEGATE_FIELD, name: "from", label: "The delegate that you staked to" }],
      async prepare(fields, account) {
        const recipient = signerOf(account);
        const [{ token, staker }, from] = await Promise.all([staking(), delegateNamed(chain, fields.from, account)]);
        const amount = (await staker("get_staked", [BigInt(recipient), BigInt(from.address)], "latest")).felt();
        if (amount === 0n) throw new InputError(`You have nothing staked to ${from.name}.`);
        return {
          call: invoke(await stakerAddress(), "withdraw_amount", { delegate: from.address, recipient, amount }),
          says: [`This returns the ${exactAmount(amount, token)} that you staked to ${from.name}.`],
          action: "Unstake",
        };
      },
    },
    cancel: ({ id }) => invoke(address, "cancel", { id: BigInt(id) }),
  };
}
