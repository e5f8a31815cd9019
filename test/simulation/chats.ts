// A platform that misbehaves, and the checks of what its chats end up showing.
import { renderText } from "../../bot/terminal/render.ts";
import { DeliveryError } from "../../messages/platform.ts";
import { type Random, wait } from "./clock.ts";
import type { Expected } from "./history.ts";

interface Posted {
  id: string;
  nonce: string;
  text: string;
  /** The bot never learnt its id. */
  unanswered: boolean;
  wasUndone: boolean;
}

export function createChats(name: "telegram" | "discord", random: Random, faults: { share: number }) {
  const chats = new Map<string, Posted[]>([
    ["1", []],
    ["2", []],
  ]);
  const breaches: string[] = [];
  const blockedUntil = new Map<string, number>();

  async function request<T>(chat: string, alive: () => void, apply: (posts: Posted[]) => T, limited = chat) {
    alive();
    await wait(random.below(80));
    if (Date.now() < (blockedUntil.get(limited) ?? 0)) breaches.push(`${name} ${chat}: asked again before retry_after`);
    const fault = random.chance(faults.share) && random.pick(["429", "5xx", "lost", "forbidden"]);
    if (fault === "429") {
      const retryAfterMs = 1000 + random.below(4000);
      alive();
      blockedUntil.set(limited, Date.now() + retryAfterMs);
      throw new DeliveryError({ kind: "rate-limited", retryAfterMs, global: random.chance(0.3) }, "429");
    }
    if (fault === "5xx") throw new DeliveryError({ kind: "unavailable" }, "502");
    if (fault === "forbidden" && apply.name === "store") throw new DeliveryError({ kind: "forbidden" }, "403");
    const result = apply(chats.get(chat));
    await wait(random.below(80));
    alive();
    if (fault === "lost") throw new DeliveryError({ kind: "unavailable" }, "reset");
    return result;
  }

  return {
    name,
    chats,
    breaches,
    /** A crash forgets a 429 that it had not yet stored. */
    forgive: () => blockedUntil.clear(),
    /** `alive` throws once the process has crashed. */
    sender: (alive: () => void) => ({
      name,
      limits: { perSecond: 30, perChat: () => [{ count: 1, ms: 1000 }] },
      async send({ chat }, message, { nonce }) {
        const text = renderText(message);
        const store = (posts: Posted[]) => {
          const earlier = name === "discord" && posts.find((post) => post.nonce === nonce);
          if (earlier) return earlier;
          posts.push({ id: String(posts.length), nonce, text, unanswered: true, wasUndone: text.includes("reorg") });
          return posts.at(-1);
        };
        const post = await request(chat, alive, store);
        post.unanswered = false;
        return { id: post.id };
      },
      edit: ({ chat }, { id }, message) =>
        request(
          chat,
          alive,
          (posts) => {
            const post = posts[Number(id)];
            post.text = renderText(message);
            post.wasUndone ||= post.text.includes("reorg");
            // A 429 on an edit is for that post alone.
          },
          `${chat} ${id}`,
        ),
    }),
  };
}

const NEWS = [
  ["proposed", /New proposal/],
  ["flipped", /Result flipped/],
  ["quorum", /Quorum reached/],
  ["passed early", /Passed early/],
  ["no quorum", /no quorum/i],
  ["tie", /\btie/i],
  ["passed", /Passed/],
  ["rejected", /Rejected/],
  ["reminder", /Voting ends/],
  ["overdue", /not executed/],
  ["executed", /Executed/],
] as const;

/** What a post tells that still stands: one item, or a digest's. */
function itemsOf(post: Posted, expected: Expected[]) {
  const [title, ...lines] = post.text.split("\n");
  const isDigest = title.includes("missed alert");
  const entries = isDigest
    ? lines
        .filter((line) => line.startsWith("#"))
        .map((line) => [line.split(": ")[0] + (line.split(": ")[1] ?? ""), line])
    : [[title, post.text]];
  const nameIn = (text: string) => {
    const [, hex] = /0xabc([0-9a-f]{3})/.exec(text) ?? [];
    // A long digest cuts its titles short.
    return hex ? Number.parseInt(hex, 16) : expected[Number.parseInt(text.slice(1), 10)]?.name;
  };
  return entries
    .filter(([head]) => !head.includes("reorg"))
    .map(([head, whole]) => ({
      proposal: `${head.split(" ")[0]} ${nameIn(whole)}`,
      says: NEWS.find(([, words]) => words.test(head))?.[0] ?? head,
      card: !isDigest && title.includes("New proposal") ? post.text : undefined,
    }));
}

/** Every way in which a chat differs from the model. */
export function differences(
  platform: string,
  posts: Posted[],
  expected: Expected[],
  { history, lostAnswers, reordered },
) {
  const problems: string[] = [];
  // Only Telegram repeats, and only a send whose answer, or the record of it, was lost. The last copy is the one it knows.
  const repeats = posts.filter((post) => posts.findLast(({ nonce }) => nonce === post.nonce) !== post);
  if (repeats.some((post) => platform !== "telegram" || !(post.unanswered || lostAnswers.has(post))))
    problems.push("a post was repeated");
  const items = posts.filter((post) => !repeats.includes(post)).flatMap((post) => itemsOf(post, expected));

  for (const proposal of new Set(items.map((item) => item.proposal))) {
    if (!expected.some(({ id, name }) => proposal === `#${id} ${name}`))
      problems.push(`${proposal} is orphaned, but still told of`);
  }
  for (const { id, name, alerts, yes, no } of expected) {
    const own = items.filter((item) => item.proposal === `#${id} ${name}`);
    const told = own.map((item) => item.says).filter((says) => says !== "reminder" && says !== "overdue");
    if (own.some(({ says }) => says === "overdue") && !alerts.some(({ says }) => says.startsWith("passed")))
      problems.push(`#${id} ${name}: a reminder to execute what never passed`);
    // What was history at the first sync may go untold, even if a reorg has since mined it again.
    const wanted = alerts
      .map(({ says }) => says)
      .filter((says) => told.includes(says) || !history.has(`${id} ${name} ${says}`));
    // A post that is restored keeps its place, so news that only the new branch has can come after it.
    const sort = (list) =>
      reordered.has(`${id} ${name}`) || history.has(`${id} ${name} proposed`) ? [...list].sort() : list;
    if (String(sort(told)) !== String(sort(wanted))) problems.push(`#${id} ${name}: told [${told}], not [${wanted}]`);
    // History is announced only if a reorg takes it away and it is then proposed anew.
    const isNew = !history.has(`${id} ${name} proposed`);
    if (isNew && own[0]?.says !== "proposed") problems.push(`#${id} ${name}: something came before its announcement`);
    const card = own.find((item) => item.card)?.card;
    const shows = (side, amount) => new RegExp(`${side} ${amount.toLocaleString("en-US")}\\b`).test(card);
    if (card && yes + no > 0n && !(shows("For", yes) && shows("Against", no)))
      problems.push(`#${id} ${name}: the card does not show ${yes}:${no}`);
  }
  return problems;
}
