import { formatAmount, shortHex } from "../../governance/format.ts";
import { InputError, type Treasury } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { bold, code, firstLines, paragraphs, time } from "../../messages/lines.ts";
import { explorerLink } from "../../messages/lookups.ts";
import type { Line } from "../../messages/message.ts";
import type { ReadCommand } from "../core/command.ts";
import { daoOption, pickDao, progressOf } from "../core/daos.ts";
import { isoTime } from "../core/json.ts";
import { fromNode } from "../core/node.ts";

function balanceLines({ balances }: Treasury): Line[] {
  const held = balances.filter(({ amount }) => amount > 0n);
  if (held.length === 0) return [["It holds none of the tokens that the bot knows."]];
  return firstLines(
    held.map(({ token, amount }) => [oneLine(formatAmount(amount, token))]),
    25,
  );
}

function pendingLines({ pending }: Treasury, now: number): Line[] {
  const lines = pending.map(({ id, summary, readyAt }): Line => {
    const ready = readyAt > now ? ["ready from ", time(readyAt)] : ["ready now"];
    return [`• Transfer ${id}: ${oneLine(summary, 160)} · `, ...ready];
  });
  return lines.length === 0 ? [] : [[bold("Pending transfers")], ...firstLines(lines, 10)];
}

export const treasury: ReadCommand = {
  name: "treasury",
  description: "Show the treasury's balances and pending transfers",
  example: "",
  options: [daoOption],

  async run(scope, args) {
    const dao = pickDao(scope, args.dao);
    const found = dao.governor.treasury && (await fromNode(scope, dao.governor.treasury()));
    if (!found)
      throw new InputError(`The bot knows no treasury for ${dao.name}. Its operator can name one in the config.`);
    const { address, balances, pending } = found;
    const { now } = await progressOf(scope, dao);
    const link = await explorerLink(dao.chain, "address", address, shortHex(address));
    return {
      message: {
        title: `${dao.name} treasury`,
        lines: paragraphs(balanceLines(found), pendingLines(found, now), [["At ", link ?? code(address)]]),
      },
      json: {
        dao: dao.id,
        address,
        balances: balances.map(({ token, amount }) => ({ token, amount: String(amount) })),
        pending: pending.map((transfer) => ({ ...transfer, readyAt: isoTime(transfer.readyAt) })),
      },
    };
  },
};
