// The Safe transactions that a proposal's plugins hold. Only the fields that are executed are read, since the author
// also writes a recipient, an amount and a token that need not match them.
import { z } from "zod";
import { plural } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { unreadableCalls } from "../../previews/effects/unreadable.ts";
import { type RemoteCalls, type RemotePreviewer, safeTransaction } from "../../previews/evm/remote.ts";

/** One Safe's share of a proposal. Stored as it is. */
export interface SafeCalls extends RemoteCalls {
  /** How many of its transactions are not valid calls. */
  malformed: number;
  /** It runs on another chain than the one on which votes are counted. */
  elsewhere: boolean;
}

const list = z.array(z.unknown()).catch([]);
const chainId = z.coerce.number().int().positive().optional().catch(undefined);
const address = z
  .string()
  .regex(/^0x[0-9a-f]{40}$/i)
  .toLowerCase()
  .optional()
  .catch(undefined);

const safe = z.object({
  network: chainId,
  chainId,
  safeAddress: address,
  realityAddress: address,
  umaAddress: address,
  /** SafeSnap's batches. */
  txs: list,
  /** Those of oSnap and of `readOnlyExecution`. */
  transactions: list,
});
const safes = z.object({ safes: z.array(z.unknown()) });
const batch = z.object({ mainTransaction: z.unknown().optional(), transactions: z.array(z.unknown()).optional() });
const plugins = z.record(z.string(), z.unknown()).catch({});

/** SafeSnap executes a batch's `mainTransaction`. Older batches have none, or are bare lists. */
function transactionsOf(entry: unknown): unknown[] {
  if (Array.isArray(entry)) return entry;
  const { mainTransaction, transactions } = batch.safeParse(entry).data ?? {};
  return mainTransaction ? [mainTransaction] : (transactions ?? [entry]);
}

/**
 * The calls that a proposal's plugins would run, by Safe. `network` is the proposal's own chain id, which the oldest
 * plugins take for granted.
 */
export function safeCallsIn(pluginData: unknown, network: string): SafeCalls[] {
  const { safeSnap, oSnap, readOnlyExecution } = plugins.parse(pluginData);
  const own = chainId.parse(network) ?? 1;
  // The oldest SafeSnap has no list of Safes, and its `txs` at the top.
  const entries = [safeSnap, oSnap, readOnlyExecution].flatMap(
    (plugin) => safes.safeParse(plugin).data?.safes ?? [plugin],
  );
  return entries.flatMap((entry) => {
    const { data } = safe.safeParse(entry);
    const parsed = [...(data?.txs.flatMap(transactionsOf) ?? []), ...(data?.transactions ?? [])].map(
      (transaction) => safeTransaction.safeParse(transaction).data,
    );
    if (!data || parsed.length === 0) return [];
    const actions = parsed.filter((action) => action !== undefined);
    const chain = data.network ?? data.chainId ?? own;
    const module = data.realityAddress ?? data.umaAddress;
    return [
      {
        chainId: chain,
        safe: data.safeAddress,
        module,
        actions,
        malformed: parsed.length - actions.length,
        elsewhere: chain !== own,
      },
    ];
  });
}

export async function previewSafeCalls(
  previewer: RemotePreviewer,
  all: SafeCalls[],
  options: Parameters<RemotePreviewer["calls"]>[1],
): Promise<CallPreview[]> {
  async function previewOne(calls: SafeCalls): Promise<CallPreview[]> {
    const previews = calls.actions.length > 0 ? await previewer.calls(calls, options) : [];
    const where = calls.elsewhere ? `On chain ${calls.chainId}: ` : "";
    const unread = unreadableCalls(
      `Run ${plural(calls.malformed, "transaction")} that cannot be read`,
      "Some of its transactions are malformed, so what they do is unknown.",
    );
    return [...previews, ...(calls.malformed > 0 ? [unread] : [])].map((call) => ({
      ...call,
      summary: where + call.summary,
    }));
  }
  return (await Promise.all(all.map(previewOne))).flat();
}
