// Checks what Snapshot and Snapshot X need besides a node: the hub with its spaces, and the IPFS gateways.
import type { HubAdapter } from "../../app/networks/snapshot.ts";
import { checkGateway } from "../../chain/ipfs.ts";
import type { Config } from "../../config/load.ts";
import type { Dao } from "../../governance/governor.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { checkSpaceIdentity, unknownSpace } from "../../notifier/off-chain/space-feed.ts";
import type { Cursor } from "../../storage/feeds.ts";
import { check, type Finding, MAX_PROBE_SECONDS } from "./check.ts";

const MAX_NAME_LENGTH = 60;

export function checkSpaces(hub: HubAdapter, spaces: Dao[], stored: Promise<Cursor[] | undefined>): Promise<Finding>[] {
  const own = spaces.filter(({ network }) => network === hub.id);
  const names = hub.namesOf(own.map(({ address }) => address));
  // Each DAO's line reports a failure.
  names.catch(() => {});
  async function checkSpace(dao: Dao): Promise<string> {
    const name = (await names).get(dao.address);
    if (name === undefined) throw unknownSpace(dao);
    checkSpaceIdentity(
      dao,
      (await stored.catch(() => undefined))?.find(({ id }) => id === dao.id),
    );
    return `the hub has the space ${dao.address}, named “${oneLine(name, MAX_NAME_LENGTH)}”`;
  }
  return own.map((dao) => check(`daos.${dao.id}`, () => checkSpace(dao), MAX_PROBE_SECONDS));
}

/** `needed` says whether a DAO keeps its texts on IPFS. */
export function checkGateways({ ipfs }: Config, needed: boolean): Promise<Finding>[] {
  if (ipfs.length === 0 && needed) {
    const text =
      'not set, so Snapshot X proposals have no titles. Add ipfs = ["https://pineapple.fyi"] above the first [table]';
    return [Promise.resolve({ subject: "ipfs", verdict: "note", text })];
  }
  return ipfs.map((gateway, index) =>
    check(`ipfs[${index}]`, () => checkGateway(gateway).then(() => "the gateway answers")),
  );
}
