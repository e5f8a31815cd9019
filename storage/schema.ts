import type { Generated } from "kysely";
import type { AlertSetting } from "../governance/alerts.ts";

// Wall-clock times (`*_at`, `*_until`) are milliseconds; `timestamp` is the chain's clock, in seconds.
// Flags are 0 or 1 and documents are JSON text, so that SQLite and PostgreSQL hold the same values.

/** Every DAO that the bot has had. A row is never deleted, so that its key never comes to mean another DAO. */
interface Daos {
  id: string;
  network: string;
  /** Its contract, or the id of its Snapshot space. */
  address: string;
  /** Who added it. The config's own settings count for its DAOs, and only while it lists them. */
  origin: "config" | "operator" | "chat";
  /** "paused" from when nobody follows it until its feed has been moved to the present again. */
  state: "active" | "paused" | "removed";
  /** A `DaoSettings` document. */
  settings: string;
  /** The chat whose quota it counts against. */
  added_in: number | null;
  added_at: number;
}

/** The people who have used an operator's link. */
interface Operators {
  person: string;
  /** Their private chat, which is told of problems. */
  chat_id: number;
  added_at: number;
}

/** The operator's links that are still unused. */
interface OperatorCodes {
  /** The code's SHA-256, so that a backup holds no working link. */
  digest: string;
  expires_at: number;
}

/** A cursor: one for each DAO, and one for each network's watches. */
interface Feeds {
  id: string;
  network: string;
  /** The chain and contract, so that a changed config cannot mix two histories. */
  identity: string;
  /** The block before the first that it reads. */
  origin: number;
  block: number;
  hash: string | null;
  timestamp: number;
  head: number;
  /** The last block of the history that is stored but not announced. */
  silent_through: number;
  /** The hash of that block, if the feed was started or resumed there. */
  silent_hash: string | null;
  /** Alerts are held or in doubt until the feed next reaches the head. */
  unsettled: number;
  /** What the feed carries from one range to the next. */
  memory: string | null;
  /** Moves with every write, so that of two processes that read the same blocks only one commits them. */
  version: number;
  updated_at: number;
}

interface Blocks {
  network: string;
  number: number;
  hash: string;
}

interface Proposals {
  dao: string;
  id: string;
  key: string;
  /** What people call it: `#N`. */
  number: number;
  live: number;
  final: number;
  /** Copied from the document, so that SQL can filter and search. */
  status: Generated<string>;
  title: Generated<string>;
  /** The whole `TrackedProposal`. */
  document: string;
}

/** Outlives a reorg, so that a proposal that comes back has its number again. */
interface ProposalNumbers {
  dao: string;
  id: string;
  number: number;
}

/** The key of a proposal that was deleted for history to read again. Its posts, links and flags still name it. */
interface FormerKeys {
  dao: string;
  id: string;
  key: string;
  /** Where it was created. */
  block: number;
  transaction_hash: string;
}

/** How to take back what a range of blocks did to a proposal. `previous` is null if the range created it. */
interface ProposalUndo {
  dao: string;
  id: string;
  from_block: number;
  to_block: number;
  previous: string | null;
}

/** How far back a DAO's past has been read. A DAO with no row has all of it. */
interface Histories {
  dao: string;
  /** The oldest block to read; null until the contract's deployment has been found. */
  first_block: number | null;
  /** The newest block to read. Proposals are stored as they stood there. */
  last_block: number;
  /** The blocks from this one to `last_block` have been searched. */
  reached: number;
  /** The chain's clock at `reached`, once the nodes turn out to have nothing older. */
  reached_timestamp: number | null;
  /** "pruned" means that the nodes no longer have the blocks before `reached`. */
  state: "reading" | "pruned" | "complete";
  /** Moves whenever the history starts again, so that a reader of the earlier one cannot commit. */
  version: number;
}

/** One block's facts about a proposal that could not take them in yet. */
interface PendingFacts {
  dao: string;
  proposal_id: string;
  block: number;
  /** 0, or where they include the proposal's creation, its place in the order of its block's events. */
  creation: number;
  /** They are still to be announced, once the proposal is known. */
  news: number;
  document: string;
}

/** `size` columns hold an amount as a float, to sort and chart by. The exact amount is in the document. */
interface Votes {
  dao: string;
  proposal_id: string;
  voter: string;
  /** 0 off chain. */
  block: number;
  /** Tells apart one voter's votes in one block, where a vote can be cast in parts. */
  nth: number;
  /** Its block or, off chain, its time. */
  moment: number;
  /** -1 if its weight is not known. */
  size: number;
  size_for: number;
  size_against: number;
  /** Whether its weight or its reason is still unknown: one of `LACKING`. */
  lacking: number;
  document: string;
}

/** The exact sums of a proposal's stored votes. */
interface VoteTotals {
  dao: string;
  proposal_id: string;
  /** Off chain: 1 once all its votes have been fetched, and 2 if that was after it became final. */
  listed: number;
  document: string;
}

interface Delegations {
  dao: string;
  block: number;
  /** Orders those of one block. */
  position: number;
  timestamp: number | null;
  holder: string | null;
  delegate: string | null;
  document: string;
}

/** Each delegate's votes at the end of its DAO's span. */
interface Delegates {
  dao: string;
  address: string;
  power: string;
  size: number;
}

/** The blocks from `reached` to `last_block`, whose delegations are all stored. */
interface DelegationSpans {
  dao: string;
  /** The contract that tells of them. */
  contract: string;
  token: string;
  /** The oldest block to read; null until that contract's deployment has been found. */
  first_block: number | null;
  reached: number;
  last_block: number;
  last_timestamp: number;
  state: "reading" | "pruned" | "complete";
}

/** What is wrong at present, for `/status` and `/healthz`. */
interface Problems {
  /** A DAO's id, or `network:` and a network's. */
  subject: string;
  topic: string;
  text: string;
  since: number;
}

interface Alerts {
  id: Generated<number>;
  key: string;
  feed: string | null;
  proposal_key: string | null;
  number: number | null;
  /** The alert's kind, or its type where it has none. */
  kind: string;
  /** What it stands or falls with in a reorg. "result" is the news that its proposal had passed or was queued. */
  anchor: "block" | "result" | "proposal" | "none";
  block: number;
  /** In doubt from a rewind until the replay brings it back or reaches the head without it. */
  state: "standing" | "doubted" | "undone";
  /** From the silent history. It is kept only so that a replay does not announce it. */
  silent: number;
  /** Found while catching up, so it may join a digest. */
  late: number;
  /** Moves whenever its posts would read differently. */
  revision: number;
  /** Whose private alert it is, as `platform:id`. */
  person: string | null;
  document: string;
  created_at: number;
}

/** An alert that has not yet been given a delivery for each of its subscribers. */
interface FanOuts {
  alert_id: number;
  dao: string;
  setting: AlertSetting;
  ping: number;
  opens_thread: number;
  /** The chats up to this id have theirs. */
  after_chat: number;
}

interface Chats {
  id: Generated<number>;
  platform: string;
  chat: string;
  status: "active" | "paused" | "gone" | "migrated";
  moved_to: number | null;
  /** The zone in which its admins type times; null for UTC. */
  time_zone: string | null;
  /** When it next has something to deliver; null if nothing. */
  due_at: number | null;
  /** Claimed by a dispatcher, or backing off. */
  busy_until: number;
  failures: number;
  /** The times of its latest requests, for pacing. */
  recent: string;
  /** The times of its latest answers to commands, which share its rate limit with alerts. */
  replies: string | null;
  /** It is known to be a Telegram supergroup, so the bot need not ask whether it is a channel. */
  supergroup: Generated<number>;
}

/** The outbox. A row is one alert for one destination, and lives on as the record of its post. */
interface Deliveries {
  id: Generated<number>;
  alert_id: number;
  chat_id: number;
  /** A forum topic, or "". */
  topic: string;
  /** Pending with a `post` means that the post needs an edit. */
  state: "pending" | "done" | "digested" | "failed";
  due_at: number;
  /** Waiting for its feed to catch up. */
  held: number;
  /** Tries that may have posted it without our hearing so. */
  unanswered: number;
  mention: string | null;
  start_thread: number;
  post: string | null;
  /** A digest of what the post shows, to skip edits that change nothing. */
  shown: string | null;
  /** The digest alert that carries it. */
  digest_id: number | null;
}

interface Subscriptions {
  chat_id: number;
  topic: string;
  dao: string;
  /** From the config's `chats`. */
  standing: number;
  /** The alerts turned on and off against the defaults, each as ",a,b,". */
  turned_on: string;
  turned_off: string;
  mention: string | null;
  muted: number;
  threads: number;
  board: Generated<number>;
  /** When its next weekly briefing is due, in seconds on the chain's clock; null if it gets none. */
  briefing_at: number | null;
  role_button: Generated<number>;
}

interface Annotations {
  proposal_key: string;
  dao: string;
  /** 0 for every chat. */
  chat_id: number;
  document: string;
}

interface Links {
  person: string;
  network: string;
  address: string;
  /** Their own address, or one whose votes they follow. */
  relation: "own" | "followed";
}

interface Reminded {
  person: string;
  chat_id: number;
}

/** A proposal that someone asked to be reminded of. */
interface ProposalReminders {
  person: string;
  dao: string;
  proposal_key: string;
}

interface Drafts {
  id: string;
  dao: string;
  document: string;
  created_at: number;
}

interface Watches {
  id: Generated<number>;
  network: string;
  chat_id: number;
  topic: string;
  standing: number;
  document: string;
}

/** The contracts that a watched factory has named. */
interface WatchChildren {
  watch_id: number;
  address: string;
  block: number;
}

/** The next free moment under a platform's overall limit, shared by all replicas. */
interface Pacing {
  platform: string;
  next_at: number;
}

export interface Schema {
  migrations: { name: string };
  daos: Daos;
  operators: Operators;
  operator_codes: OperatorCodes;
  feeds: Feeds;
  blocks: Blocks;
  proposals: Proposals;
  proposal_numbers: ProposalNumbers;
  former_keys: FormerKeys;
  proposal_undo: ProposalUndo;
  histories: Histories;
  pending_facts: PendingFacts;
  votes: Votes;
  vote_totals: VoteTotals;
  delegations: Delegations;
  delegates: Delegates;
  delegation_spans: DelegationSpans;
  problems: Problems;
  alerts: Alerts;
  fan_outs: FanOuts;
  chats: Chats;
  deliveries: Deliveries;
  subscriptions: Subscriptions;
  annotations: Annotations;
  links: Links;
  reminded: Reminded;
  proposal_reminders: ProposalReminders;
  drafts: Drafts;
  watches: Watches;
  watch_children: WatchChildren;
  pacing: Pacing;
}
