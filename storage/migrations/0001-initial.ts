import type { Migration } from "./index.ts";

export const initial: Migration = {
  name: "0001-initial",
  statements: (serial) => [
    `create table feeds (
      id text primary key, network text not null, identity text not null, origin bigint not null,
      block bigint not null, hash text, timestamp bigint not null, head bigint not null, silent_through bigint not null,
      unsettled integer not null, memory text, version bigint not null, updated_at bigint not null)`,
    `create table blocks (
      network text not null, number bigint not null, hash text not null, primary key (network, number))`,
    `create table proposals (
      dao text not null, id text not null, key text not null, number bigint not null, live integer not null,
      final integer not null, document text not null, primary key (dao, id))`,
    "create index proposals_listed on proposals (dao, live, number)",
    "create index proposals_by_number on proposals (dao, number)",
    "create index proposals_by_key on proposals (key)",
    `create table proposal_numbers (
      dao text not null, id text not null, number bigint not null, primary key (dao, id), unique (dao, number))`,
    `create table proposal_undo (
      dao text not null, id text not null, from_block bigint not null, to_block bigint not null, previous text,
      primary key (dao, to_block, id))`,
    `create table alerts (
      id ${serial}, key text not null unique, feed text, proposal_key text, number bigint, kind text not null,
      anchor text not null, block bigint not null, state text not null, silent integer not null,
      late integer not null, revision bigint not null, person text, document text not null,
      created_at bigint not null)`,
    "create index alerts_by_proposal on alerts (proposal_key)",
    "create index alerts_by_block on alerts (feed, block)",
    "create index alerts_unsettled on alerts (feed) where state <> 'standing'",
    `create table chats (
      id ${serial}, platform text not null, chat text not null, status text not null, moved_to bigint, due_at bigint,
      busy_until bigint not null, failures integer not null, recent text not null, unique (platform, chat))`,
    "create index chats_due on chats (platform, due_at) where due_at is not null",
    `create table deliveries (
      id ${serial}, alert_id bigint not null, chat_id bigint not null, topic text not null, state text not null,
      due_at bigint not null, held integer not null, unanswered integer not null, mention text,
      start_thread integer not null, post text, shown text, digest_id bigint, unique (alert_id, chat_id, topic))`,
    "create index deliveries_pending on deliveries (chat_id) where state = 'pending'",
    "create index deliveries_held on deliveries (alert_id) where held = 1",
    "create index deliveries_digested on deliveries (digest_id) where digest_id is not null",
    `create table subscriptions (
      chat_id bigint not null, topic text not null, dao text not null, standing integer not null,
      turned_on text not null, turned_off text not null, mention text, muted integer not null,
      threads integer not null, primary key (chat_id, topic, dao))`,
    "create index subscriptions_by_dao on subscriptions (dao)",
    `create table annotations (
      proposal_key text not null, dao text not null, chat_id bigint not null, document text not null,
      primary key (proposal_key, dao, chat_id))`,
    `create table links (
      person text not null, network text not null, address text not null, relation text not null,
      primary key (person, network, address, relation))`,
    "create index links_by_address on links (network, address)",
    "create table reminded (person text primary key, chat_id bigint not null)",
    "create table drafts (id text primary key, dao text not null, document text not null, created_at bigint not null)",
    `create table watches (
      id ${serial}, network text not null, chat_id bigint not null, topic text not null, standing integer not null,
      document text not null)`,
    `create table watch_children (
      watch_id bigint not null, address text not null, block bigint not null, primary key (watch_id, address))`,
    "create table pacing (platform text primary key, next_at double precision not null)",
  ],
};
