import type { At } from "../../../chain/evm/types.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { oneLine } from "../../../governance/proposal-text.ts";
import type { EvmPreviewContext } from "../../../previews/evm/types.ts";
import type { ApprovalRules, Details } from "./details.ts";
import type { GovernorSetup } from "./family.ts";

/** Stands for calls that cannot be shown. An empty preview would say that the proposal does nothing. */
function unreadCalls(summary: string): CallPreview[] {
  const warnings = ["The bot cannot show what this proposal does. Read it on the DAO's own site before you vote."];
  return [{ target: null, function: null, args: {}, details: [], summary, warnings }];
}

/** Previews each option of an approval proposal alone, since only the winners run. */
async function previewOptions(
  { previewer }: GovernorSetup,
  { actions }: Details,
  { options }: ApprovalRules,
  context: EvmPreviewContext,
): Promise<CallPreview[]> {
  const waiting = [...actions];
  const previews = options.map(async ({ calls, label }, index) => {
    const own = waiting.splice(0, calls);
    return (own.length > 0 ? await previewer.calls(own, context) : []).map(({ simulation: _, ...call }) => ({
      ...call,
      summary: `If option ${index + 1} (“${oneLine(label, 40)}”) wins: ${call.summary}`,
    }));
  });
  return (await Promise.all(previews)).flat();
}

/** What a proposal's calls do. Empty for a signal. `settled` says that they have run, or never will. */
export async function previewOf(
  setup: GovernorSetup,
  details: Details,
  at: At,
  settled: boolean,
): Promise<CallPreview[]> {
  const { actions, module } = details;
  if (details.actionsUnknown) return unreadCalls("Its calls are not known, because the bot has not seen its creation");
  if (module?.data && !module.rules)
    return unreadCalls(`Its calls are decided by an unknown voting module, ${module.address}`);
  if (actions.length === 0) return [];
  const context = await setup.previewContext(at, settled);
  return module?.rules?.kind === "approval"
    ? previewOptions(setup, details, module.rules, context)
    : setup.previewer.calls(actions, context);
}

/** A title for a proposal whose description gives none. */
export function titleFromCalls([first, ...others]: CallPreview[]): string {
  if (!first) return "Untitled signal";
  return oneLine(`${first.summary}${others.length > 0 ? `, and ${others.length} more` : ""}`);
}
