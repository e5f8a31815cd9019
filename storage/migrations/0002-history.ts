import type { Migration } from "./index.ts";

export const history: Migration = {
  name: "0002-history",
  statements: () => [
    `create table histories (
      dao text primary key, first_block bigint, last_block bigint not null, reached bigint not null,
      reached_timestamp bigint, state text not null, version bigint not null)`,
    `create table pending_facts (
      dao text not null, proposal_id text not null, block bigint not null, creation integer not null,
      news integer not null, document text not null, primary key (dao, proposal_id, block))`,
    "create index pending_creations on pending_facts (dao, block) where creation > 0",
    "create index pending_news on pending_facts (dao) where news = 1",
    `create table problems (
      subject text not null, topic text not null, text text not null, since bigint not null,
      primary key (subject, topic))`,
    `create table fan_outs (
      alert_id bigint primary key, dao text not null, setting text not null, ping integer not null,
      opens_thread integer not null, after_chat bigint not null)`,
    "create index subscriptions_in_order on subscriptions (dao, chat_id)",
    "drop index subscriptions_by_dao",
    "alter table proposals add column status text not null default ''",
    "alter table proposals add column title text not null default ''",
  ],
  async fill(db) {
    for (const { dao, id } of await db.selectFrom("proposals").select(["dao", "id"]).execute()) {
      const row = db.selectFrom("proposals").select("document").where("dao", "=", dao).where("id", "=", id);
      const { status, title } = JSON.parse((await row.executeTakeFirstOrThrow()).document).proposal;
      const columns = { status, title: title.replaceAll("\0", "") };
      await db.updateTable("proposals").set(columns).where("dao", "=", dao).where("id", "=", id).execute();
    }
  },
};
