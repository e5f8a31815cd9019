import { randomUUID } from "node:crypto";
import pg from "pg";

export async function onPostgres(text: string, values = []) {
  if (!process.env.TEST_POSTGRES) throw new Error("TEST_POSTGRES is not set: use `npm run test:postgres`");
  const client = new pg.Client(process.env.TEST_POSTGRES);
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

export async function newPostgresDatabase(): Promise<string> {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await onPostgres(`create database ${name}`);
  return Object.assign(new URL(process.env.TEST_POSTGRES), { pathname: name }).href;
}

/** The storage and notifier tests run twice: on SQLite, and in the "postgres" project on PostgreSQL. */
export const newDatabase = async (sqlite = ":memory:") =>
  process.env.TEST_DIALECT === "postgres" ? newPostgresDatabase() : sqlite;
