import type { Migration } from "./index.ts";

export const timeZones: Migration = {
  name: "0004-time-zones",
  statements: () => ["alter table chats add column time_zone text"],
};
