import type { CallPreview } from "../../../governance/preview.ts";
import { oneLine } from "../../../governance/proposal-text.ts";

/** A title for a proposal that came with no words of its own. */
export function titleFromPreview([first, ...more]: CallPreview[]): string {
  if (!first) return "Untitled proposal";
  return more.length === 0 ? oneLine(first.summary) : `${oneLine(first.summary, 120)}, and ${more.length} more`;
}
