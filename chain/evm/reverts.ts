import { decodeErrorResult, type Hex, parseAbi, size } from "viem";

const ERRORS = parseAbi([
  "error AccessControlUnauthorizedAccount(address account, bytes32 neededRole)",
  "error AddressEmptyCode(address target)",
  "error ERC1967InvalidImplementation(address implementation)",
  "error ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed)",
  "error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed)",
  "error ERC20InvalidReceiver(address receiver)",
  "error ERC20InvalidSpender(address spender)",
  "error ERC5805FutureLookup(uint256 timepoint, uint48 clock)",
  "error ERC721InsufficientApproval(address operator, uint256 tokenId)",
  "error ERC721NonexistentToken(uint256 tokenId)",
  "error Empty()",
  "error EnforcedPause()",
  "error ExpectedPause()",
  "error FailedCall()",
  "error FailedInnerCall()",
  "error GovernorAlreadyCastVote(address voter)",
  "error GovernorAlreadyQueuedProposal(uint256 proposalId)",
  "error GovernorInsufficientProposerVotes(address proposer, uint256 votes, uint256 threshold)",
  "error GovernorInvalidProposalLength(uint256 targets, uint256 calldatas, uint256 values)",
  "error GovernorInvalidQuorumFraction(uint256 quorumNumerator, uint256 quorumDenominator)",
  "error GovernorInvalidVoteType()",
  "error GovernorInvalidVotingPeriod(uint256 votingPeriod)",
  "error GovernorNonexistentProposal(uint256 proposalId)",
  "error GovernorOnlyExecutor(address account)",
  "error GovernorProposalQueueingFailed(uint256 proposalId)",
  "error GovernorProposalQueueingNotRequired(uint256 proposalId)",
  "error GovernorQueueNotImplemented()",
  "error GovernorRestrictedProposer(address proposer)",
  "error GovernorUnexpectedProposalState(uint256 proposalId, uint8 current, bytes32 expectedStates)",
  "error GovernorUnmetDelay(uint256 proposalId, uint256 neededTimestamp)",
  "error InsufficientBalance(uint256 balance, uint256 needed)",
  "error InvalidInitialization()",
  "error OwnableInvalidOwner(address owner)",
  "error OwnableUnauthorizedAccount(address account)",
  "error QueueEmpty()",
  "error SafeERC20FailedOperation(address token)",
  "error TimelockInsufficientDelay(uint256 delay, uint256 minDelay)",
  "error TimelockUnauthorizedCaller(address caller)",
  "error TimelockUnexecutedPredecessor(bytes32 predecessorId)",
  "error TimelockUnexpectedOperationState(bytes32 operationId, bytes32 expectedStates)",
  "error UUPSUnauthorizedCallContext()",
]);

/** The reason given for an empty queue, which OpenZeppelin's versions report in three ways. */
export const EMPTY_QUEUE = "it takes from an empty list";
export const NO_REASON = "it reverts with no reason";
const MAX_REASON_LENGTH = 300;

const PANICS: Record<string, string> = {
  1: "an assertion fails",
  17: "a number overflows",
  18: "it divides by zero",
  33: "a value is outside its enum",
  49: EMPTY_QUEUE,
  50: "an index is out of bounds",
  65: "it runs out of memory",
};

const PROPOSAL_STATES = [
  "voting has not opened yet",
  "voting is still open",
  "the proposal was canceled",
  "voting is closed, and the proposal was rejected",
  "voting is closed, and the proposal has passed",
  "voting is closed, and the proposal is queued",
  "the proposal has expired",
  "the proposal was already executed",
];

/** OpenZeppelin 4.x reverts with text where 5.x has named errors. */
const MESSAGES: [RegExp, string][] = [
  [/^Governor\w*: vote already cast$/, "this account has already voted"],
  [/^Governor: vote not currently active$/, "voting is not open"],
  [/^Governor: proposer votes below proposal threshold$/, "this account has too few votes to propose"],
  [/^TimelockController: operation is not ready$/, "the timelock's delay has not passed"],
  [/^TimelockController: underlying transaction reverted$/, "one of its calls fails"],
];

const WORDS: Record<string, (args: readonly unknown[]) => string | undefined> = {
  Error: ([message]) =>
    MESSAGES.find(([pattern]) => pattern.test(String(message)))?.[1] ??
    (String(message).slice(0, MAX_REASON_LENGTH) || NO_REASON),
  Panic: ([code]) => PANICS[String(code)],
  Empty: () => EMPTY_QUEUE,
  QueueEmpty: () => EMPTY_QUEUE,
  AccessControlUnauthorizedAccount: ([account, role]) => `${account} lacks the role ${role}`,
  OwnableUnauthorizedAccount: ([account]) => `${account} is not the owner`,
  ERC20InsufficientBalance: ([sender]) => `${sender} does not hold enough of the token`,
  ERC20InsufficientAllowance: ([spender]) => `${spender} is not approved for that much of the token`,
  EnforcedPause: () => "the contract is paused",
  ExpectedPause: () => "the contract is not paused",
  FailedCall: () => "one of its calls fails",
  FailedInnerCall: () => "one of its calls fails",
  GovernorAlreadyCastVote: () => "this account has already voted",
  GovernorInsufficientProposerVotes: () => "this account has too few votes to propose",
  GovernorNonexistentProposal: () => "there is no such proposal",
  GovernorUnexpectedProposalState: ([, state]) => PROPOSAL_STATES[Number(state)],
  GovernorUnmetDelay: () => "the timelock's delay has not passed",
  // Bit 2 is the state Ready.
  TimelockUnexpectedOperationState: ([, expected]) =>
    BigInt(String(expected)) === 4n ? "the timelock's delay has not passed" : undefined,
};

/** Why a call reverted, from the bytes that it returned. The result may be chain text. */
export function revertReason(data: Hex): string {
  if (size(data) < 4) return NO_REASON;
  try {
    const { errorName, args = [] } = decodeErrorResult({ abi: ERRORS, data });
    const reason = WORDS[errorName]?.(args) ?? `${errorName}(${args.join(", ")})`;
    return reason.replace(/0x[0-9a-fA-F]{40}/g, (address) => address.toLowerCase());
  } catch {
    return `it reverts with the custom error ${data.slice(0, 10)}`;
  }
}
