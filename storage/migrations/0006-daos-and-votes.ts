import type { Migration } from "./index.ts";

export const daosAndVotes: Migration = {
  name: "0006-daos-and-votes",
  statements: () => [
    `create table daos (
      id text primary key, network text not null, address text not null, origin text not null, state text not null,
      settings text not null, added_in bigint, added_at bigint not null)`,
    "create index daos_by_address on daos (address)",
    "alter table feeds add column silent_hash text",
    `create table former_keys (
      dao text not null, id text not null, key text not null, block bigint not null, transaction_hash text not null,
      primary key (dao, id))`,
    "create table operators (person text primary key, chat_id bigint not null, added_at bigint not null)",
    "create table operator_codes (digest text primary key, expires_at bigint not null)",
    `create table votes (
      dao text not null, proposal_id text not null, voter text not null, block bigint not null, nth integer not null,
      moment bigint not null, size double precision not null, size_for double precision not null,
      size_against double precision not null, lacking integer not null, document text not null,
      primary key (dao, proposal_id, voter, block, nth))`,
    "create index votes_by_size on votes (dao, proposal_id, size desc, voter, block, nth)",
    "create index votes_in_time on votes (dao, proposal_id, moment, size, size_for, size_against)",
    "create index votes_by_block on votes (dao, block)",
    "create index votes_untried on votes (dao, block) where lacking = 1",
    "create index votes_lacking on votes (dao, proposal_id, lacking, size desc) where lacking > 0",
    `create table vote_totals (
      dao text not null, proposal_id text not null, listed integer not null, document text not null,
      primary key (dao, proposal_id))`,
    `create table delegations (
      dao text not null, block bigint not null, position integer not null, timestamp bigint, holder text,
      delegate text, document text not null, primary key (dao, block, position))`,
    "create index delegations_by_holder on delegations (dao, holder, delegate) where holder is not null",
    "create index delegations_in_time on delegations (dao, timestamp) where timestamp is not null",
    `create table delegates (
      dao text not null, address text not null, power text not null, size double precision not null,
      primary key (dao, address))`,
    "create index delegates_by_size on delegates (dao, size desc, address)",
    `create table delegation_spans (
      dao text primary key, contract text not null, token text not null, first_block bigint, reached bigint not null,
      last_block bigint not null, last_timestamp bigint not null, state text not null)`,
    // These columns lie after the long document in a row, so a list that reads them from the table is slow.
    "create index proposals_searched on proposals (dao, number, status, key, title, id, live)",
  ],
};
