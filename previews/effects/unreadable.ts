import type { CallPreview } from "../../governance/preview.ts";

/** Stands in a preview for calls that cannot be shown, so that the proposal does not seem to do nothing. */
export function unreadableCalls(summary: string, warning: string): CallPreview {
  return { target: null, function: null, args: {}, details: [], summary, warnings: [warning] };
}
