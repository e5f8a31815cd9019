import { setMaxListeners } from "node:events";

/** One life of the process. It can die after any SQL statement, and just after any commit. */
export function startLife({ store, random, faults, onCrash }) {
  const life = new AbortController();
  setMaxListeners(0, life.signal);
  const alive = () => {
    if (life.signal.aborted) throw new Error("crashed");
  };
  const crash = () => {
    if (!life.signal.aborted) onCrash();
    life.abort();
  };
  const step = () => {
    if (random.chance(faults.crash)) crash();
    alive();
  };
  // A prepared query is transformed only once, so the crash comes with each result.
  const plugin = {
    transformQuery: ({ node }) => node,
    transformResult: async ({ result }) => step() ?? result,
  };
  const mortal = {
    ...store,
    db: store.db.withPlugin(plugin),
    write: async (work) => {
      alive();
      const result = await store.write((db) => work(db.withPlugin(plugin)));
      return step() ?? result;
    },
  };
  return { life, alive, crash, mortal };
}
