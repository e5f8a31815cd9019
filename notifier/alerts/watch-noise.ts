import type { Alert } from "../../governance/alerts.ts";
import type { NewAlert } from "../../storage/alerts.ts";

/** A watch posts at most this many events singly in a period of chain time; one post at its end counts the rest. */
const MAX_POSTS = 5;
const PERIOD = 600;

export type Sighting = NewAlert & { alert: Extract<Alert, { type: "watch" }> };

export interface WatchThrottle {
  since: number;
  posts: number;
  /** The latest of the events held back, counting the others in `more`. */
  summary?: Sighting;
}

/** Which of a watch's events to post now, and what to carry forward. */
export function throttleEvents(
  before: WatchThrottle | undefined,
  sightings: Sighting[],
  now: number,
): { told: Sighting[]; noise?: WatchThrottle } {
  const ended = before !== undefined && now >= before.since + PERIOD;
  const told = ended && before.summary ? [before.summary] : [];
  let noise = ended ? undefined : before;
  for (const sighting of sightings) {
    noise ??= { since: now, posts: 0 };
    if (noise.posts < MAX_POSTS) {
      told.push(sighting);
      noise = { ...noise, posts: noise.posts + 1 };
    } else {
      const more = noise.summary ? noise.summary.alert.more + 1 : 0;
      noise = { ...noise, summary: { ...sighting, alert: { ...sighting.alert, more } } };
    }
  }
  return { told, noise };
}
