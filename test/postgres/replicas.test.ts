import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { newPostgresDatabase, onPostgres } from "../support/database.ts";
import { stageFanOut } from "../support/fan-out.ts";
import { run, until } from "../support/govcrier.ts";

const leads = (bot, role: string) => bot.output.stderr.includes(`"role":"${role}","msg":"This replica leads"`);

it("shares a fan-out among three replicas, and loses nothing when the leader is killed", async () => {
  const { dao, telegram, discord, start, copies, reached, everywhere } = await stageFanOut(200, {
    database: await newPostgresDatabase(),
  });
  const roles = ["network sim", "platform telegram", "platform discord"];
  const leader = start();
  await leader.logged("Following the chain");
  await until(() => roles.every((role) => leads(leader, role)));
  const others = [start(), start()];
  await Promise.all(others.map((bot) => bot.logged("Starting")));

  dao.propose({ text: "First" });
  await until(() => reached(telegram, "First") >= 80);
  expect(others.flatMap((bot) => roles.filter((role) => leads(bot, role)))).toEqual([]);
  await leader.stop("SIGKILL");
  const killedAt = Date.now();
  expect(reached(telegram, "First")).toBeLessThan(200);
  dao.propose({ text: "Second" });
  await until(() => roles.every((role) => others.some((bot) => leads(bot, role))), "a takeover", 10_000);
  console.log(`Every role was taken over after ${Date.now() - killedAt} ms`);

  await everywhere("First");
  await everywhere("Second");
  expect(roles.map((role) => others.filter((bot) => leads(bot, role)).length)).toEqual([1, 1, 1]);
  expect((await telegram.say(telegram.createChat(), "/proposals")).text).toContain("Second");
  expect((await discord.say(discord.createChat(), "/proposals")).text).toContain("Second");
  expect(new Set([...copies(discord, "First"), ...copies(discord, "Second"), ...copies(telegram, "Second")])).toEqual(
    new Set([1]),
  );
  expect(copies(telegram, "First").filter((count) => count > 1).length).toBeLessThan(20);
  // Unshared, three replicas would ask for three times the limit and meet hundreds. A busy machine can cause a few.
  console.log(`429s: ${telegram.stats.rateLimited} from Telegram, ${discord.stats.rateLimited} from Discord`);
  expect(telegram.stats.rateLimited + discord.stats.rateLimited).toBeLessThan(10);
});

it("carries on after the server drops every connection", async () => {
  const database = await newPostgresDatabase();
  const { dao, start, everywhere } = await stageFanOut(2, { database });
  const bot = start();
  await bot.logged("Following the chain");
  await onPostgres("select pg_terminate_backend(pid) from pg_stat_activity where datname = $1", [
    new URL(database).pathname.slice(1),
  ]);
  dao.propose({ text: "After" });
  await everywhere("After");
  expect((await bot.stop("SIGTERM")).code).toBe(0);
});

it("moves from SQLite to PostgreSQL with `db copy`, and backs that up while it runs", async () => {
  const { dao, folder, start, everywhere, copies, telegram } = await stageFanOut(2, { database: `\${DATABASE}` });
  const use = (database: string) => writeFileSync(join(folder, ".env"), `DATABASE=${database}`);
  use("govcrier.db");
  const before = start();
  await before.logged("Following the chain");
  dao.propose({ text: "On SQLite" });
  await everywhere("On SQLite");
  await before.stop("SIGTERM");
  dao.propose({ text: "In between" });

  const database = await newPostgresDatabase();
  expect(await run(folder, ["db", "copy", database])).toMatchObject({ code: 0 });
  use(database);
  start();
  await everywhere("In between");
  expect(copies(telegram, "On SQLite")).toEqual([1, 1]);

  expect(await run(folder, ["db", "backup", "backup.db"])).toMatchObject({ code: 0 });
  const backup = await openStore(join(folder, "backup.db"));
  expect((await listProposals(backup, "konoha").finally(backup.close)).map(({ title }) => title)).toEqual([
    "In between",
    "On SQLite",
  ]);
});
