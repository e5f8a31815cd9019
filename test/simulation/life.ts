/** One life of the process. It can die before any SQL statement, and just after any commit. */
export function startLife({ store, random, faults, onCrash }) {
  const life = new AbortController();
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
  const plugin = {
    transformQuery: ({ node }) => step() ?? node,
    transformResult: async ({ result }) => result,
  };
  const mortal = {
    ...store,
    db: store.db.withPlugin(plugin),
    write: async (work) => {
      const result = await store.write((db) => work(db.withPlugin(plugin)));
      return step() ?? result;
    },
  };
  return { life, alive, crash, mortal };
}
