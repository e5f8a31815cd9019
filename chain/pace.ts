/** Lets anyone who waits for a block ask the chain's source to poll faster. */
export interface Pace {
  /** Asks for fast polling during the next `ms`. A slow wait that is under way ends within a second. */
  hurry(ms: number): void;
  isHurried(): boolean;
}

/** Anyone can open a signing page, so fast polling is granted for at most this long a day. */
const MAX_HURRY_MS_A_DAY = 1_800_000;
const DAY_MS = 86_400_000;

export function createPace(): Pace {
  let hurriedUntil = 0;
  let allowance = { ms: MAX_HURRY_MS_A_DAY, at: Date.now() };

  return {
    isHurried: () => Date.now() < hurriedUntil,
    hurry(ms) {
      const now = Date.now();
      const earned = (Math.max(0, now - allowance.at) * MAX_HURRY_MS_A_DAY) / DAY_MS;
      const left = Math.min(MAX_HURRY_MS_A_DAY, allowance.ms + earned);
      const extra = now + ms - Math.max(hurriedUntil, now);
      if (extra <= 0 || extra > left) return;
      allowance = { ms: left - extra, at: now };
      hurriedUntil = now + ms;
    },
  };
}
