// Voting strategies and authenticators on an EVM chain.
import {
  concat,
  encodeAbiParameters,
  encodeFunctionData,
  type Hex,
  keccak256,
  numberToHex,
  parseAbiParameters,
  size,
  slice,
  toFunctionSelector,
  zeroAddress,
} from "viem";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { EvmChain } from "../../../chain/evm/types.ts";
import { CHOICES, type StrategyKind, type Voting, type WhitelistEntry } from "../../snapshot-x/space.ts";
import { delegationSource } from "../common/delegations.ts";
import { transactionCall } from "../common/transaction.ts";
import { POWER_ABI, SPACE_ABI } from "./abi.ts";

/** Snapshot deploys its EthTx authenticator at this address on every chain that it serves. */
const OFFICIAL_AUTHENTICATOR = "0xba06e6ccb877c332181a6867c05c8b746a21aed1";
const AUTHENTICATE = "authenticate(address target, bytes4 functionSelector, bytes data)";
const MEMBER = parseAbiParameters("address, uint96");
const MEMBER_PROOF = parseAbiParameters("bytes32[], (address, uint96)");

const word = (value: bigint): Hex => numberToHex(value, { size: 32 });
const member = ({ address, votingPower }: WhitelistEntry): [Hex, bigint] => [
  numberToHex(address, { size: 20 }),
  votingPower,
];

export function connectVoting(chain: EvmChain, address: string): Voting {
  const space = contractAt(chain, address, SPACE_ABI, "latest");
  const getters = (contract: string) => contractAt(chain, contract, POWER_ABI, "latest");
  const currentBlock = async (): Promise<number> => chain.numberSeenByContracts(await chain.head());

  /**
   * Tells the kind of a voting strategy. A token strategy's parameter is the bare address. A whitelist's is a root, and
   * it answers only with a proof.
   */
  async function kindOf(strategy: string, params: Hex): Promise<StrategyKind> {
    if (size(params) === 20) return { kind: "token", token: params };
    if (size(params) !== 32) return { kind: "other" };
    const answer = await getters(strategy).find("getVotingPower", await currentBlock(), zeroAddress, params, "0x");
    return { kind: answer === undefined ? "whitelist" : "other" };
  }

  /** The strategy reads the block before the one that it is given, and so would miss a delegation just made. */
  async function votesToday(token: string, voter: Hex): Promise<bigint | undefined> {
    return (await getters(token).find("getVotes", voter)) ?? getters(token).find("getCurrentVotes", voter);
  }

  return {
    hasVoted: async (id, voter) => (await space.get("voteRegistry", BigInt(id), voter as Hex)) !== 0n,
    activeStrategyBits: () => space.get("activeVotingStrategies"),
    async strategy(index) {
      const [strategy, params] = await space.get("votingStrategies", index);
      return {
        index,
        address: strategy.toLowerCase(),
        params: [params],
        ...(await kindOf(strategy.toLowerCase(), params)),
      };
    },
    async holding(token, holder) {
      const [balance, delegate] = await Promise.all([
        getters(token).find("balanceOf", holder as Hex),
        getters(token).find("delegates", holder as Hex),
      ]);
      return balance === undefined || !delegate ? undefined : { balance, delegate: delegate.toLowerCase() };
    },
    delegateCall: (token, delegatee) => transactionCall(token, "delegate(address delegatee)", [delegatee]),
    delegations: (token) => delegationSource(chain, token),
    async power(strategy, voter, point) {
      const today =
        strategy.kind === "token" && point === undefined ? await votesToday(strategy.token, voter as Hex) : undefined;
      if (today !== undefined) return today;
      const block = point ?? (await currentBlock());
      return getters(strategy.address).find("getVotingPower", block, voter as Hex, strategy.params[0] as Hex, "0x");
    },
    isRemoteVoter: () => false,

    // OpenZeppelin's standard Merkle tree.
    whitelist: {
      leaf: (entry) => BigInt(keccak256(keccak256(encodeAbiParameters(MEMBER, member(entry))))),
      sortsLeaves: true,
      parent: (smaller, larger) => BigInt(keccak256(concat([word(smaller), word(larger)]))),
      userParams: (entry, proof) => [encodeAbiParameters(MEMBER_PROOF, [proof.map(word), member(entry)])],
    },

    officialAuthenticator: async () =>
      (await chain.code(OFFICIAL_AUTHENTICATOR, "latest")) === "0x" ? undefined : OFFICIAL_AUTHENTICATOR,
    async takesTransactions(authenticator) {
      if ((await space.get("authenticators", authenticator as Hex)) === 0n) return false;
      // The authenticators that take signatures have an `authenticate` with more arguments, and so another selector.
      const selector = toFunctionSelector(`function ${AUTHENTICATE}`).slice(2);
      return authenticator === OFFICIAL_AUTHENTICATOR || (await chain.code(authenticator, "latest")).includes(selector);
    },
    voteCall({ authenticator, voter = zeroAddress, id, choice, strategies }) {
      const named = strategies.map(({ index, params: [params = "0x"] }) => ({ index, params: params as Hex }));
      const args = [voter as Hex, BigInt(id), CHOICES.indexOf(choice), named, ""] as const;
      const vote = encodeFunctionData({ abi: SPACE_ABI, functionName: "vote", args });
      return transactionCall(authenticator, AUTHENTICATE, [address, slice(vote, 0, 4), slice(vote, 4)]);
    },
  };
}
