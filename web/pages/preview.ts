import { html } from "hono/html";
import { truncate } from "../../governance/format.ts";
import type { CallPreview, Simulation } from "../../governance/preview.ts";
import { NO_CHANGES, simulationTitle } from "../../messages/calls.ts";
import { type Html, line } from "./layout.ts";

export interface Preview {
  calls: CallPreview[];
  /** The node gave no fresh one in time, so this is the stored one. */
  outdated: boolean;
}

const MAX_TEXT = 50_000;

export function previewView({ calls, outdated }: Preview): Html {
  const simulation = simulationView(calls[0]?.simulation, !outdated);
  const hasResult = calls[0]?.simulation?.outcome !== "unavailable";
  return html`<section class="card" id="preview">
  <h2>What it does</h2>
  ${hasResult && simulation}
  ${calls.length === 0 ? html`<p>It executes nothing on chain.</p>` : callList(calls)}
  ${!hasResult && simulation}
  ${outdated && html`<p class="note">This is the stored preview, as the chain could not be read just now. Balances and code may have changed.</p>`}
</section>`;
}

function simulationView(simulation: Simulation | undefined, fresh: boolean): Html | undefined {
  if (!simulation) return undefined;
  if (simulation.outcome === "unavailable") return html`<p class="note">Not simulated: ${line(simulation.reason)}.</p>`;
  const title = html`<h3>${simulationTitle(fresh)}</h3>`;
  if (simulation.outcome !== "succeeds") return html`${title}<p>It reverts: ${line(simulation.reason)}.</p>`;
  const changes = simulation.changes.length > 0 ? simulation.changes : [NO_CHANGES];
  return html`${title}<ul class="details" id="simulation">${changes.map((change) => html`<li>${line(change)}</li>`)}</ul>
  ${simulation.notes.map((note) => html`<p class="note">${note}</p>`)}`;
}

function callList(calls: CallPreview[]): Html {
  return html`<ol class="calls ${calls.length > 1 && "numbered"}">${calls.map(callView)}</ol>`;
}

/** Warnings are never folded away, however deep the call. */
function callView(call: CallPreview): Html {
  const facts = [
    call.target && [call.libraryCall ? "Class" : "Contract", call.target],
    call.chain && ["Chain", call.chain],
    call.function && ["Function", call.function],
    call.raw && ["Selector", call.raw.selector],
    call.raw && ["Calldata", truncate(call.raw.calldata.join(" "), MAX_TEXT)],
  ].filter((fact) => Array.isArray(fact));
  return html`<li>
  <p class="summary">${line(call.summary)}</p>
  ${call.warnings.map((warning) => html`<p class="callout warning"><strong>Warning</strong> ${line(warning)}</p>`)}
  ${call.raw && html`<p class="note">This call could not be decoded. Its details are shown raw.</p>`}
  ${call.guessed && html`<p class="note">The function is a guess from its selector, not from the contract's ABI.</p>`}
  ${
    facts.length + call.details.length > 0 &&
    html`<details><summary>Details</summary>
    <ul class="details">${call.details.map((detail) => html`<li>${line(detail)}</li>`)}</ul>
    <dl class="facts">${facts.map(([name, value = ""]) => html`<dt>${name}</dt><dd><code>${plainText(value)}</code></dd>`)}</dl>
  </details>`
  }
  ${call.nested?.length ? callList(call.nested) : undefined}
</li>`;
}

/** Keeps lines and tabs, and drops the other invisible characters. */
export function plainText(text: string): string {
  return truncate(text.replace(/(?![\n\t\u200d])[\p{Cc}\p{Cf}\p{Cs}]/gu, "").trim(), MAX_TEXT);
}
