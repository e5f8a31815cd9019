import { parseAbi } from "viem";

export const SPACE_ABI = parseAbi([
  "function nextProposalId() view returns (uint256)",
  "function proposals(uint256 id) view returns (address author, uint32 start, address executor, uint32 minEnd, uint32 maxEnd, uint8 finalization, bytes32 payloadHash, uint256 strategyBits)",
  "function votePower(uint256 id, uint8 choice) view returns (uint256)",
  "function voteRegistry(uint256 id, address voter) view returns (uint256)",
  "function getProposalStatus(uint256 id) view returns (uint8)",
  "function activeVotingStrategies() view returns (uint256)",
  "function votingStrategies(uint8 index) view returns (address addr, bytes params)",
  "function authenticators(address authenticator) view returns (uint256)",
  "function vote(address voter, uint256 id, uint8 choice, (uint8 index, bytes params)[] strategies, string uri)",
]);

/** What the Avatar and Timelock execution strategies have between them. */
export const EXECUTOR_ABI = parseAbi([
  "function getStrategyType() view returns (string)",
  "function quorum() view returns (uint256)",
  "function target() view returns (address)",
  "function proposalExecutionTime(bytes32 payloadHash) view returns (uint256)",
]);

/** A voting strategy's getter, and those of the tokens that the OZVotes and Comp strategies read. */
export const POWER_ABI = parseAbi([
  "function getVotingPower(uint32 blockNumber, address voter, bytes params, bytes userParams) view returns (uint256)",
  "function getVotes(address account) view returns (uint256)",
  "function getCurrentVotes(address account) view returns (uint256)",
  "function balanceOf(address account) view returns (uint256)",
  "function delegates(address account) view returns (address)",
]);
