// Voting strategies and authenticators on Starknet. Their addresses differ by network, so they are known by their ABI.
import { hash } from "starknet";
import { z } from "zod";
import { unlessRefused } from "../../../chain/errors.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { StarknetChain } from "../../../chain/starknet/types.ts";
import {
  CHOICES,
  type Strategy,
  type StrategyKind,
  type Voting,
  type WhitelistEntry,
  type Words,
} from "../../snapshot-x/space.ts";
import { balanceOf } from "../common/balances.ts";
import { viewsOf } from "../common/contract.ts";
import { delegationSource } from "../common/delegations.ts";
import { invoke } from "../common/invoke.ts";
import { readStrategy } from "./events.ts";

export const MAINNET = "0x534e5f4d41494e";
const MAINNET_AUTHENTICATOR = "0x687b57bc5459d05d9575483be8ed8e623c379484fdb1aad18b073ffd4602099";
const IMPL = z.object({ type: z.literal("impl"), name: z.string() });

export function u256(value: bigint): bigint[] {
  return [value % 2n ** 128n, value >> 128n];
}

export function span(words: Words): Words {
  return [toHex(BigInt(words.length)), ...words];
}

/** Starknet's addresses are hashes of 251 bits, so one that fits in 160 bits, and needs most of them, is Ethereum's. */
function isEthereumAddress(address: string): boolean {
  return BigInt(address) < 2n ** 160n && BigInt(address) >= 2n ** 96n;
}

/** A `UserAddress`. */
function user(address: string): bigint[] {
  return [isEthereumAddress(address) ? 1n : 0n, BigInt(address)];
}

function leafFelts({ type, address, votingPower }: WhitelistEntry): bigint[] {
  return [BigInt(type), address, ...u256(votingPower)];
}

/** The names of the interfaces' implementations in a contract's ABI, such as "StarkTxAuthenticator". */
async function implementationsAt(chain: StarknetChain, address: string): Promise<string> {
  const classHash = await unlessRefused(chain.classHashAt(address, "latest"));
  const abi = classHash === undefined ? [] : (await chain.contractClass(classHash)).abi;
  return abi.flatMap((entry) => IMPL.safeParse(entry).data?.name ?? []).join(" ");
}

function kindOf({ params: [token] }: Strategy, implementations: string): StrategyKind {
  if (/StorageProof|EvmSlot|EthBalanceOf/i.test(implementations)) return { kind: "storage-proof" };
  if (/MerkleWhitelist/i.test(implementations)) return { kind: "whitelist" };
  return token && /ERC20Votes/i.test(implementations) ? { kind: "token", token } : { kind: "other" };
}

export function connectVoting(chain: StarknetChain, address: string): Voting {
  const view = viewsOf(chain, address);

  async function tokenPower(token: string, voter: string, point: number | undefined): Promise<bigint | undefined> {
    const tokenView = viewsOf(chain, token);
    // The token refuses to look up the present second.
    const isPast = point !== undefined && point < (await chain.head()).timestamp;
    const asked = isPast
      ? tokenView("get_past_votes", [BigInt(voter), BigInt(point)], "latest")
      : tokenView("get_votes", [BigInt(voter)], "latest");
    return (await unlessRefused(asked))?.u256();
  }

  return {
    hasVoted: async (id, voter) =>
      (await view("vote_registry", [...u256(BigInt(id)), ...user(voter)], "latest")).felt() !== 0n,
    activeStrategyBits: async () => (await view("active_voting_strategies", [], "latest")).u256(),
    async strategy(index) {
      const strategy = readStrategy(await view("voting_strategies", [BigInt(index)], "latest"));
      return { index, ...strategy, ...kindOf(strategy, await implementationsAt(chain, strategy.address)) };
    },
    async holding(token, holder) {
      if (isEthereumAddress(holder)) return undefined;
      const [balance, delegate] = await Promise.all([
        unlessRefused(balanceOf(chain, token, holder, "latest")),
        unlessRefused(viewsOf(chain, token)("delegates", [BigInt(holder)], "latest")),
      ]);
      return balance === undefined || !delegate ? undefined : { balance, delegate: delegate.hex() };
    },
    delegateCall: (token, delegatee) => invoke(token, "delegate", { delegatee }),
    delegations: (token) => delegationSource(chain, token),
    async power(strategy, voter, point) {
      if (strategy.kind === "token") return isEthereumAddress(voter) ? 0n : tokenPower(strategy.token, voter, point);
      if (strategy.kind === "storage-proof") return isEthereumAddress(voter) ? undefined : 0n;
      const time = point ?? (await chain.head()).timestamp - 1;
      const calldata = [BigInt(time), ...user(voter), ...span(strategy.params).map(BigInt), 0n];
      return (await unlessRefused(viewsOf(chain, strategy.address)("get_voting_power", calldata, "latest")))?.u256();
    },
    isRemoteVoter: isEthereumAddress,

    whitelist: {
      leaf: (entry) => BigInt(hash.computeHashOnElements(leafFelts(entry))),
      sortsLeaves: false,
      parent: (smaller, larger) => BigInt(hash.computePedersenHash(larger, smaller)),
      userParams: (entry, proof) => [...leafFelts(entry).map(toHex), ...span(proof.map(toHex))],
    },

    officialAuthenticator: async () => ((await chain.chainId()) === MAINNET ? MAINNET_AUTHENTICATOR : undefined),
    async takesTransactions(authenticator) {
      if ((await view("authenticators", [BigInt(authenticator)], "latest")).felt() === 0n) return false;
      return (
        authenticator === MAINNET_AUTHENTICATOR ||
        /\bStarkTxAuthenticator\b/.test(await implementationsAt(chain, authenticator))
      );
    },
    voteCall({ authenticator, voter, id, choice, strategies }) {
      const support = BigInt(CHOICES.indexOf(choice));
      const named = [
        toHex(BigInt(strategies.length)),
        ...strategies.flatMap(({ index, params }) => [toHex(BigInt(index)), ...span(params)]),
      ];
      return {
        to: authenticator,
        entrypoint: "authenticate_vote",
        calldata: [address, voter ?? "0x0", ...[...u256(BigInt(id)), support].map(toHex), ...named, ...span([])],
        args: {
          space: address,
          voter: voter ?? "YOUR_ADDRESS",
          proposal_id: id,
          choice: String(support),
          user_voting_strategies: named.join(", "),
          metadata_uri: "",
        },
      };
    },
  };
}
