import type { Migration } from "./index.ts";

export const chatFeatures: Migration = {
  name: "0003-chat-features",
  statements: () => [
    "alter table chats add column replies text",
    "alter table chats add column supergroup integer not null default 0",
    "alter table subscriptions add column board integer not null default 0",
    "alter table subscriptions add column briefing_at bigint",
    "alter table subscriptions add column role_button integer not null default 0",
    "create index subscriptions_with_board on subscriptions (dao) where board = 1",
    "create index subscriptions_with_briefing on subscriptions (dao, briefing_at) where briefing_at is not null",
    `create table proposal_reminders (
      person text not null, dao text not null, proposal_key text not null, primary key (person, dao, proposal_key))`,
  ],
};
