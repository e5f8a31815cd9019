import { type Address, zeroAddress } from "viem";
import { createCache } from "../../../chain/cache.ts";
import { canonical } from "../../../chain/evm/address.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { At } from "../../../chain/evm/types.ts";
import type { Token } from "../../../governance/model.ts";
import type { EvmPreviewContext } from "../../../previews/evm/types.ts";
import { GOVERNOR_ABI } from "./abi.ts";
import type { Dialect, EvmGovernorOptions } from "./dialect.ts";

/** What a governor keeps for life, unless its code is replaced. */
export interface Profile {
  token: Token;
  /** Undefined where the governor does not say, and `token` is a stand-in. */
  tokenAddress?: Address;
  clock: "blocks" | "seconds";
  /** The parts of the tally that count toward quorum. */
  quorumOf: ("for" | "against" | "abstain")[];
}

/** A governor's options and dialect, with what every part of it needs to ask. */
export interface Setup extends EvmGovernorOptions {
  address: Address;
  dialect: Dialect;
  profile(): Promise<Profile>;
  /** Never cached: a proposal can replace it, and a reorg can undo that. */
  timelock(at: At): Promise<Address | undefined>;
  previewContext(at: At): Promise<EvmPreviewContext>;
}

const PROFILE_LIFE_MS = 10 * 60_000;

const given = (address: string | undefined): Address | undefined =>
  address && address !== zeroAddress ? canonical(address) : undefined;

export function createSetup(options: EvmGovernorOptions, dialect: Dialect): Setup {
  const { chain, previewer, settings } = options;
  const address = canonical(options.address);
  const cache = createCache<Promise<Profile>>(1, PROFILE_LIFE_MS);

  async function readProfile(): Promise<Profile> {
    const governor = contractAt(chain, address, GOVERNOR_ABI, "latest");
    const [clockMode, countingMode, ...tokens] = await Promise.all([
      governor.find("CLOCK_MODE"),
      governor.find("COUNTING_MODE"),
      governor.find("token"),
      governor.find("comp"),
      governor.find("uni"),
    ]);
    const tokenAddress = [settings.voting_token, ...tokens].map(given).find(Boolean);
    // Both modes are written as query strings (ERC-6372). "quorum=bravo", like Bravo itself, counts yes votes alone.
    const counted = new URLSearchParams(countingMode).get("quorum")?.split(",") ?? [];
    return {
      token: tokenAddress ? await previewer.token(tokenAddress) : { address, symbol: "votes", decimals: 18 },
      tokenAddress,
      clock: new URLSearchParams(clockMode).get("mode") === "timestamp" ? "seconds" : "blocks",
      quorumOf: ["for", ...(["against", "abstain"] as const).filter((part) => counted.includes(part))],
    };
  }

  const profile = (): Promise<Profile> => cache("", readProfile);
  const timelock = async (at: At): Promise<Address | undefined> =>
    given(await contractAt(chain, address, GOVERNOR_ABI, at).find("timelock"));

  async function previewContext(at: At): Promise<EvmPreviewContext> {
    const [{ token, clock }, executor = address] = await Promise.all([profile(), timelock(at)]);
    const labels = { [executor]: "the timelock", [address]: "the governor" };
    const payer = dialect.paysFromGovernor ? address : undefined;
    return { at, governor: address, executor, payer, votingToken: token, clock, labels };
  }

  return { ...options, address, dialect, profile, timelock, previewContext };
}
