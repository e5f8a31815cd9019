import { rmSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { stageFanOut } from "../support/fan-out.ts";
import { until, workspace } from "../support/govcrier.ts";

it("loses nothing to a kill -9 in mid fan-out, and repeats only Telegram's unanswered sends", async () => {
  const { dao, telegram, discord, start, copies, reached, everywhere } = await stageFanOut(150);
  const first = start();
  await first.logged("Following the chain");
  const acceptedAt = new Map();
  telegram.settings.onMessage = ({ chat }) => acceptedAt.has(chat) || acceptedAt.set(chat, acceptedAt.size);
  dao.propose({ text: "Fan out" });
  await until(() => reached(telegram, "Fan out") >= 50);
  await first.stop("SIGKILL");
  const sent = reached(telegram, "Fan out");
  expect(sent).toBeLessThan(150);

  start();
  await everywhere("Fan out");
  await until(
    () => [...acceptedAt.keys()].some((chat) => telegram.messages(chat).length > 1),
    "the unanswered sends to go again",
  );
  expect(Math.max(...copies(discord, "Fan out"))).toBe(1);
  // Only the last few before the kill were still on their way.
  const repeated = [...acceptedAt]
    .filter(([chat]) => telegram.messages(chat).length > 1)
    .map(([, position]) => position);
  expect(repeated.filter((position) => position < sent - 20 || position > sent)).toEqual([]);
});

it("drains on SIGTERM and exits 0, and what is left goes out once at the next start", async () => {
  const { dao, telegram, discord, start, copies, reached, everywhere } = await stageFanOut(220);
  const first = start();
  await first.logged("Following the chain");
  dao.propose({ text: "Drain" });
  await until(() => reached(telegram, "Drain") >= 10);
  const before = reached(telegram, "Drain");
  expect(await first.stop("SIGTERM")).toMatchObject({ code: 0, stderr: expect.stringContaining("Stopped") });
  expect(reached(telegram, "Drain")).toBeGreaterThan(before + 20);
  expect(reached(telegram, "Drain")).toBeLessThan(220);

  const second = start();
  await everywhere("Drain");
  await second.stop("SIGTERM");
  expect(new Set([...copies(telegram, "Drain"), ...copies(discord, "Drain")])).toEqual(new Set([1]));
});

it("refuses a second instance on the same SQLite file, and leaves the first running", async () => {
  const { dao, start, everywhere } = await stageFanOut(1);
  await start().logged("Following the chain");
  expect(await start().exited).toMatchObject({
    code: 75,
    stderr: expect.stringMatching(/already running on .*govcrier\.db/),
  });
  dao.propose({ text: "Still here" });
  await everywhere("Still here");
});

it("rides out a full disk in mid fan-out, with nothing lost or repeated", async () => {
  const disk = workspace();
  const { dao, telegram, discord, start, copies, reached, everywhere } = await stageFanOut(90, {
    database: `${disk}/govcrier.db`,
  });
  // A small disk that only the bot's own mount namespace has, and that goes with it.
  const mount = `/bin/mount -t tmpfs -o size=12m tmpfs "$0" && exec "$@"`;
  const bot = start(["/usr/bin/unshare", "--map-root-user", "--mount", "/bin/sh", "-c", mount, disk]);
  await bot.logged("Following the chain");
  dao.propose({ text: "Before" });
  await until(() => reached(telegram, "Before") >= 5);

  const ballast = `/proc/${bot.pid}/root${disk}/ballast`;
  expect(() => writeFileSync(ballast, Buffer.alloc(12 << 20))).toThrow(/ENOSPC/);
  await bot.logged("database or disk is full");
  dao.propose({ text: "During" });
  await bot.logged("konoha cannot be read: database or disk is full");
  rmSync(ballast);

  await everywhere("During");
  expect((await bot.stop("SIGTERM")).code).toBe(0);
  const all = ["Before", "During"].flatMap((words) => [...copies(telegram, words), ...copies(discord, words)]);
  expect(new Set(all)).toEqual(new Set([1]));
});
