import { parseAbi } from "viem";

/** What OpenZeppelin's Governor took over from Bravo unchanged, and the getters that forks of either may have. */
export const GOVERNOR_ABI = parseAbi([
  "function state(uint256 proposalId) view returns (uint8)",
  "function timelock() view returns (address)",
  "function proposalThreshold() view returns (uint256)",
  "function proposals(uint256 proposalId) view returns (uint256 id, address proposer, uint256 eta, uint256 startBlock, uint256 endBlock, uint256 forVotes, uint256 againstVotes, uint256 abstainVotes, bool canceled, bool executed)",
  "function getReceipt(uint256 proposalId, address voter) view returns (bool hasVoted, uint8 support, uint256 votes)",
  "function token() view returns (address)",
  "function comp() view returns (address)",
  "function uni() view returns (address)",
  "function CLOCK_MODE() view returns (string)",
  "function COUNTING_MODE() view returns (string)",
]);

/** ERC-5805, and the older names of COMP and its forks. */
export const TOKEN_ABI = parseAbi([
  "function balanceOf(address account) view returns (uint256)",
  "function totalSupply() view returns (uint256)",
  "function delegates(address account) view returns (address)",
  "function getVotes(address account) view returns (uint256)",
  "function getCurrentVotes(address account) view returns (uint256)",
  "function getPriorVotes(address account, uint256 blockNumber) view returns (uint256)",
]);

/** Compound's Timelock, which OpenZeppelin's Governor can use too. */
export const COMPOUND_TIMELOCK_ABI = parseAbi([
  "function GRACE_PERIOD() view returns (uint256)",
  "function queuedTransactions(bytes32 txHash) view returns (bool)",
]);
