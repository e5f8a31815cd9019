// Reads the standard events in a simulation's logs as shared effects. It needs no ABI of the contracts that log them.

import { type AbiEvent, type Hex, parseAbiItem, toEventSelector, zeroHash } from "viem";
import { decodeValues } from "../../chain/evm/abi.ts";
import { COIN_EMITTER } from "../../chain/evm/simulate.ts";
import type { SimulatedLog } from "../../chain/evm/types.ts";
import { shortHex } from "../../governance/format.ts";
import { COIN } from "../effects/lookups.ts";
import type { Observed } from "../effects/simulation.ts";
import { addressOf, amountOf, type Values } from "./call.ts";

interface Source {
  /** The contract that logged the event. */
  contract: string;
  roleName(hash: unknown): string;
}

type Reader = (source: Source, values: Values) => Observed | Observed[];

const transfer = (token: string, from: unknown, to: unknown, amount: unknown): Observed => ({
  kind: "transfer",
  token,
  from: addressOf(from),
  to: addressOf(to),
  amount: amountOf(amount),
});
const nft = (collection: string, [from, to, id, count]: Values): Observed => ({
  kind: "nft",
  collection,
  from: addressOf(from),
  to: addressOf(to),
  id: amountOf(id),
  count: count === undefined ? undefined : amountOf(count),
});
const role = (contract: string, name: string, account: unknown, granted: boolean): Observed => ({
  kind: "role",
  contract,
  role: name,
  account: addressOf(account),
  granted,
});
const owner: Reader = ({ contract }, values) => ({ kind: "owner", contract, owner: addressOf(values.at(-1)) });
const admin: Reader = ({ contract }, values) => ({ kind: "admin", contract, admin: addressOf(values.at(-1)) });
const upgrade: Reader = ({ contract }, values) => ({
  kind: "upgrade",
  contract,
  code: { address: addressOf(values.at(-1)) },
});

/** In each of these the indexed fields come first, so the topics and the data read as one list of values. */
const READERS: Readonly<Record<string, Reader>> = {
  "Transfer(address,address,uint256)": ({ contract }, [from, to, amount]) =>
    transfer(contract === COIN_EMITTER ? COIN : contract, from, to, amount),
  "TransferSingle(address,address,address,uint256,uint256)": ({ contract }, values) => nft(contract, values.slice(1)),
  "TransferBatch(address,address,address,uint256[],uint256[])": ({ contract }, [, from, to, ids, counts]) =>
    (ids as Values).map((id, index) => nft(contract, [from, to, id, (counts as Values)[index]])),
  "Approval(address,address,uint256)": ({ contract }, [holder, spender, amount]) => ({
    kind: "approval",
    token: contract,
    holder: addressOf(holder),
    spender: addressOf(spender),
    amount: amountOf(amount),
  }),
  "ApprovalForAll(address,address,bool)": ({ contract }, [holder, operator, approved]) => ({
    kind: "operator",
    collection: contract,
    holder: addressOf(holder),
    operator: addressOf(operator),
    approved: approved === true,
  }),

  "OwnershipTransferred(address,address)": owner,
  "OwnerChanged(address,address)": owner,
  "LogSetOwner(address)": owner,
  "AdminChanged(address,address)": admin,
  "NewAdmin(address)": admin,
  "NewAdmin(address,address)": admin,
  "RoleGranted(bytes32,address,address)": ({ contract, roleName }, [id, to]) => role(contract, roleName(id), to, true),
  "RoleRevoked(bytes32,address,address)": ({ contract, roleName }, [id, to]) => role(contract, roleName(id), to, false),
  "AddedOwner(address)": ({ contract }, [account]) => role(contract, "signer", account, true),
  "RemovedOwner(address)": ({ contract }, [account]) => role(contract, "signer", account, false),
  "EnabledModule(address)": ({ contract }, [account]) => role(contract, "module", account, true),
  "DisabledModule(address)": ({ contract }, [account]) => role(contract, "module", account, false),
  "Upgraded(address)": upgrade,
  "BeaconUpgraded(address)": upgrade,
  "NewImplementation(address,address)": upgrade,
  "Paused(address)": ({ contract }) => ({ kind: "pause", contract, paused: true }),
  "Unpaused(address)": ({ contract }) => ({ kind: "pause", contract, paused: false }),
};

/** Wrapped coins are minted and burned with these, and no `Transfer`. */
const WRAPPING = ["Deposit(address,uint256)", "Withdrawal(address,uint256)"];

let events: Map<Hex, { signature: string; abi: AbiEvent }> | undefined;

function decodeLog({
  topics: [selector, ...indexed],
  data,
}: SimulatedLog): { signature: string; values: Values } | undefined {
  events ??= new Map(
    [...Object.keys(READERS), ...WRAPPING].map((signature) => [
      toEventSelector(signature),
      { signature, abi: parseAbiItem(`event ${signature}`) as AbiEvent },
    ]),
  );
  const event = selector && events.get(selector);
  if (!event) return undefined;
  const head = decodeValues(
    event.abi.inputs.slice(0, indexed.length),
    `0x${indexed.map((topic) => topic.slice(2)).join("")}`,
  );
  const tail = decodeValues(event.abi.inputs.slice(indexed.length), data);
  return head?.extra === 0 && tail?.extra === 0
    ? { signature: event.signature, values: [...head.values, ...tail.values] }
    : undefined;
}

/** `wrapped` lists the contracts known to wrap the chain's coin. */
export function effectsOfLogs(logs: SimulatedLog[], roles: ReadonlyMap<string, string>, wrapped: string[]): Observed[] {
  const roleName = (hash: unknown): string =>
    hash === zeroHash ? "DEFAULT_ADMIN_ROLE" : (roles.get(String(hash)) ?? shortHex(String(hash)));
  return logs.flatMap((log) => {
    const { signature = "", values = [] } = decodeLog(log) ?? {};
    const contract = log.address;
    // ERC-721 shares two events with ERC-20, but indexes the last field too.
    if (log.topics.length === 4 && signature.startsWith("Transfer(")) return nft(contract, values);
    if (log.topics.length === 4 && signature.startsWith("Approval(")) return [];
    if (WRAPPING.includes(signature) && wrapped.includes(contract)) {
      const [holder, amount] = values;
      return signature === WRAPPING[0]
        ? transfer(contract, "0x0", holder, amount)
        : transfer(contract, holder, "0x0", amount);
    }
    return READERS[signature]?.({ contract, roleName }, values) ?? [];
  });
}

/** The contracts that log a deposit or a withdrawal, of which some may wrap the chain's coin. */
export function possibleWrappers(logs: SimulatedLog[]): string[] {
  return [
    ...new Set(logs.filter((log) => WRAPPING.includes(decodeLog(log)?.signature ?? "")).map((log) => log.address)),
  ];
}
