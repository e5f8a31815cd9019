import { html } from "hono/html";
import { formatAmount, formatDateTime } from "../../governance/format.ts";
import type { Treasury } from "../../governance/model.ts";
import type { DaoRequest } from "../request.ts";
import { daoLayout } from "./dao-layout.ts";
import { type Html, line, type Page } from "./layout.ts";

const TREASURY_LIFETIME_MS = 60_000;

function treasuryView({ address, balances, pending }: Treasury): Html {
  const held = balances
    .filter(({ amount }) => amount > 0n)
    .map(({ amount, token }) => html`<li><bdi>${line(formatAmount(amount, token))}</bdi></li>`);
  const transfers = pending.map(
    ({ summary, readyAt }) =>
      html`<li><div>${line(summary)}<p class="note">It can be sent from ${formatDateTime(readyAt)}.</p></div></li>`,
  );
  return html`<section class="card">
  <h2>Balances</h2>
  ${held.length > 0 ? html`<ul class="listing">${held}</ul>` : html`<p>It holds none of the tokens that the bot knows.</p>`}
  <p class="note">Only tokens that the bot knows are listed. The treasury is <code>${address}</code>.</p>
</section>
${transfers.length > 0 && html`<section class="card"><h2>Pending transfers</h2><ul class="listing">${transfers}</ul></section>`}`;
}

export async function treasuryPage(request: DaoRequest): Promise<Page> {
  const { dao, ask } = request;
  const treasury = await ask(`treasury ${dao.id}`, TREASURY_LIFETIME_MS, async () => dao.governor.treasury?.());
  const unknown = html`<p class="card">The bot knows no treasury for this DAO. Its operator can name one in the config.</p>`;
  return daoLayout(request, "/treasury", treasury ? treasuryView(treasury) : unknown);
}
