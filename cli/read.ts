import type { Logger } from "pino";
import { type Chains, connectChains, disableDao } from "../app/daos.ts";
import { openDatabase, subscribeConfiguredChats } from "../app/database.ts";
import { renderText } from "../bot/terminal/render.ts";
import { reasonOf } from "../chain/errors.ts";
import { within } from "../chain/waiting.ts";
import { runRead } from "../commands/read.ts";
import { ConfigError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { plural } from "../governance/format.ts";
import type { Dao } from "../governance/governor.ts";
import { type FollowedDao, MismatchError } from "../notifier/follow/cursors.ts";
import { syncOnce } from "../notifier/follow/follower.ts";
import { completeProposals } from "../notifier/follow/late-documents.ts";
import { createSyncReporter } from "../notifier/follow/monitor.ts";
import { daoStatuses, describeHistory } from "../notifier/follow/status.ts";
import { createPoller } from "../notifier/off-chain/poller.ts";
import { syncDelegations } from "../notifier/votes/delegation-reader.ts";
import { withIncompletePreviews } from "../storage/proposals.ts";
import type { Store } from "../storage/store.ts";
import { toCsv } from "./csv.ts";

/** How long an answer waits for titles that are still to come from IPFS. */
const MAX_DOCUMENT_WAIT_MS = 8000;
/** How long an answer waits for a busy token's past. The next run goes on from where this one stopped. */
const MAX_DELEGATION_WAIT_MS = 60_000;
const VOTE_COLUMNS = ["voter", "choice", "weight", "reason"];

export interface ReadRequest {
  name: Parameters<typeof runRead>[1];
  args: Record<string, string>;
  json: boolean;
  /** Only for `votes`. */
  csv?: boolean;
}

/** Says on standard error what the answer lacks, so that a script's JSON stays clean. */
async function warnOfGaps(store: Store, daos: FollowedDao[], log: Logger): Promise<void> {
  const statuses = await daoStatuses(
    store,
    daos.map(({ id }) => id),
  );
  for (const { id, name } of daos) {
    const history = statuses.get(id)?.history;
    if (history?.state === "pruned") log.warn({ dao: id }, `${name}: ${describeHistory(history)}`);
    const raw = (await withIncompletePreviews(store.db, id)).length;
    if (raw > 0)
      log.warn(
        { dao: id },
        `${name}: the calls of ${plural(raw, "proposal")} could not be read in time, and are shown raw.`,
      );
  }
}

/** Brings every DAO up to date. Of several, one that fails is named and the rest go on. */
async function syncAll(
  config: Config,
  store: Store,
  { adapters, daos, hubs, spaces, all }: Chains,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  const failures = new Map<string, unknown>();
  for (const network of adapters) {
    const own = daos.filter((dao) => dao.network === network.id);
    if (own.length === 0) continue;
    const source = await network.source(false);
    const archive = config.networks[network.id]?.sqd ? await network.source(false) : undefined;
    const onProgress = createSyncReporter(network.id, log);
    const failed = await syncOnce({ store, network, source, archive, daos: own, log, signal, onProgress }).catch(
      (error: unknown) => own.map(({ id }) => [id, error] as const),
    );
    for (const [id, error] of failed) failures.set(id, error);
  }
  for (const { id: network, source } of hubs) {
    const own = spaces.filter((dao) => dao.network === network);
    const onDaoFailure = ({ id }: Dao, error: unknown): void => void failures.set(id, error);
    await createPoller({ store, network, source, daos: own, log, signal, onDaoFailure })
      .syncOnce()
      .catch((error: unknown) => {
        for (const dao of own) onDaoFailure(dao, error);
      });
  }
  if (signal.aborted) return;
  if (failures.size > 0 && failures.size === all.length) throw [...failures.values()][0];
  for (const dao of all.filter(({ id }) => failures.has(id))) {
    const error = failures.get(dao.id);
    log.warn(
      { dao: dao.id },
      `${dao.name} could not be read, so its proposals may be missing or out of date. ${reasonOf(error)}`,
    );
  }
  for (const dao of daos) {
    if (failures.get(dao.id) instanceof MismatchError) disableDao(dao);
    if (!failures.has(dao.id))
      await within(
        MAX_DOCUMENT_WAIT_MS,
        completeProposals(store, dao, signal).catch(() => {}),
      );
  }
  await warnOfGaps(store, daos, log);
}

async function syncAllDelegations(store: Store, daos: FollowedDao[], log: Logger, signal: AbortSignal): Promise<void> {
  const patience = AbortSignal.any([signal, AbortSignal.timeout(MAX_DELEGATION_WAIT_MS)]);
  for (const dao of daos) {
    await syncDelegations(store, dao, log, patience).catch((error: unknown) =>
      log.warn({ dao: dao.id }, `${dao.name}'s delegations could not be read. ${reasonOf(error)}`),
    );
  }
}

/** Syncs, then answers with the handler that the chats use. */
export async function read(
  config: Config,
  { name, args, json, csv }: ReadRequest,
  log: Logger,
  signal: AbortSignal,
): Promise<string> {
  const store = await openDatabase(config.database, config.path);
  // A gateway that hangs must not keep the process alive once it has answered.
  const answered = new AbortController();
  try {
    const chains = await connectChains(config, { log, signal: AbortSignal.any([signal, answered.signal]) });
    await subscribeConfiguredChats(store, config, false);
    // Progress and what is missing go to standard error, even at the default level.
    const chatty = log.child({}, { level: log.level === "warn" ? "info" : log.level });
    await syncAll(config, store, chains, chatty, signal);
    const showsDelegates = name === "delegates" || (name === "votes" && !json && !csv);
    if (showsDelegates) await syncAllDelegations(store, chains.daos, chatty, signal);
    if (signal.aborted) return "";
    const context = {
      store,
      daos: chains.all,
      networks: chains.adapters,
      senders: {},
      publicUrl: config.web?.public_url,
      log,
      wakeOutbox() {},
    };
    const answer = await runRead(context, name, args);
    if (json || csv) for (const gap of answer.gaps) log.warn(gap);
    if (csv) return toCsv(VOTE_COLUMNS, answer.json as Record<string, unknown>[]);
    const color = process.stdout.isTTY && !process.env.NO_COLOR;
    return json ? JSON.stringify(answer.json, null, 2) : renderText(answer.message, { color });
  } catch (error) {
    if (signal.aborted) return "";
    throw error instanceof MismatchError ? new ConfigError(`${config.path}: ${error.message}`) : error;
  } finally {
    answered.abort();
    await store.close();
  }
}
