import { html } from "hono/html";
import { truncate } from "../../governance/format.ts";
import type { Html } from "./layout.ts";
import { renderMarkdown } from "./markdown.ts";

/** Keeps a page small. The rest is one link away. */
const MAX_FIRST_LENGTH = 16_000;
const MAX_WHOLE_LENGTH = 200_000;
const MAX_UNFOLDED_LENGTH = 400;

/** The proposer's description, folded if it is long. `whole` is set when the reader asked for all of it. */
export function descriptionView(description: string | undefined, title: string, whole = false): Html | undefined {
  const text = (description ?? "").trim();
  if (text === "" || text.replace(/^#+\s*/, "") === title) return undefined;
  const maxLength = whole ? MAX_WHOLE_LENGTH : MAX_FIRST_LENGTH;
  const rest = whole
    ? html`<p class="note">The description is too long to show in full.</p>`
    : html`<p><a href="?description=whole#description">Read the whole description</a></p>`;
  return html`<details class="card" id="description" ${(whole || text.length <= MAX_UNFOLDED_LENGTH) && "open"}>
  <summary><h2>The proposer's description</h2></summary>
  <div class="prose" dir="auto">${renderMarkdown(truncate(text, maxLength))}</div>
  ${text.length > maxLength && rest}
</details>`;
}
