import { NodeError } from "../../chain/errors.ts";
import type { Governor } from "../../governance/governor.ts";

/**
 * A governor whose kind only the chain can tell. It stands in until `load` has succeeded, and is the loaded governor
 * from then on. A failed load is tried again at the next use, so a node that is down at the start does no lasting harm.
 */
export function deferGovernor(load: () => Promise<Governor>): Governor {
  let loaded: Governor | undefined;
  let loading: Promise<Governor> | undefined;

  function ready(): Promise<Governor> {
    loading ??= load().then(
      (governor) => {
        loaded = governor;
        return governor;
      },
      (error: unknown) => {
        loading = undefined;
        throw error;
      },
    );
    return loading;
  }

  function notYet(): never {
    // The next asynchronous call meets the same failure, and reports it.
    ready().catch(() => {});
    throw new NodeError("The node has not yet told which kind of governor this is");
  }

  const standIn: Governor = {
    // Offering every choice is safe, since no call is built until the kind is known.
    choices: ["yes", "no", "abstain"],
    sequentialIds: false,
    filters: async () => (await ready()).filters(),
    read: async (reading) => (await ready()).read(reading),
    votingPower: async (address, proposals) => (await ready()).votingPower(address, proposals),
    preview: async (proposal) => (await ready()).preview(proposal),
    decodeCall: async (input) => (await ready()).decodeCall(input),
    decode: notYet,
    isFinal: notYet,
    voteCall: notYet,
    nextStep: notYet,
  };
  return new Proxy(standIn, { get: (_, name) => Reflect.get(loaded ?? standIn, name) });
}
