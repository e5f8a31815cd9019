// Virtual time: a run is decided by its seed alone, and hours of waiting take no time.

const NAMES = ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate"];

/** Runs `story` with timers and Date.now() replaced. Throws if it is not done within `limitMs` of virtual time. */
export async function inVirtualTime<T>(story: () => Promise<T>, limitMs: number): Promise<T> {
  const real = Object.fromEntries(NAMES.map((name) => [name, globalThis[name]]));
  const realNow = Date.now;
  const start = 1_800_000_000_000;
  const timers = [];
  let now = start;

  function schedule(timer, ms) {
    timer.at = now + ms;
    timers.splice(timers.findLastIndex((other) => other.at <= timer.at) + 1, 0, timer);
    return timer;
  }
  const create = (run, ms, every?) => schedule({ run, every, unref() {} }, ms);
  const cancel = (timer) => timers.includes(timer) && timers.splice(timers.indexOf(timer), 1);
  Object.assign(globalThis, {
    setTimeout: (run, ms = 1) => create(run, Math.max(1, Math.floor(ms))),
    setInterval: (run, ms) => create(run, Math.ceil(ms), Math.ceil(ms)),
    setImmediate: (run) => create(run, 0),
    clearTimeout: cancel,
    clearInterval: cancel,
  });
  Date.now = () => now;

  try {
    let done = false;
    const outcome = story().finally(() => {
      done = true;
    });
    outcome.catch(() => {});
    for (let stepsAtOnce = 0; ; ) {
      await new Promise(real.setImmediate);
      if (done) return await outcome;
      const timer = timers.shift();
      if (!timer) throw new Error("Everything is waiting, and no timer is set");
      stepsAtOnce = timer.at === now ? stepsAtOnce + 1 : 0;
      if (stepsAtOnce > 20_000) throw new Error("Something spins without waiting");
      now = timer.at;
      if (now - start > limitMs) throw new Error("It did not come to rest");
      if (timer.every) schedule(timer, timer.every);
      timer.run();
    }
  } finally {
    Object.assign(globalThis, real);
    Date.now = realNow;
  }
}

export const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export function seeded(seed: number) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9) | 0;
    return (Math.imul(state ^ (state >>> 13), 0x297a2d39) >>> 0) / 2 ** 32;
  };
  const below = (bound: number) => Math.floor(next() * bound);
  return { below, chance: (share: number) => next() < share, pick: <T>(items: T[]) => items[below(items.length)] };
}

export type Random = ReturnType<typeof seeded>;
