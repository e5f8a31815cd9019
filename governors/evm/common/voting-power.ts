import { type Address, zeroAddress } from "viem";
import { canonical } from "../../../chain/evm/address.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import { formatAmount } from "../../../governance/format.ts";
import type { Ballot, Proposal, VotingPower } from "../../../governance/model.ts";
import { GOVERNOR_ABI, TOKEN_ABI } from "./abi.ts";
import type { Clock } from "./clock.ts";
import { detailsOf } from "./dialect.ts";
import type { Setup } from "./profile.ts";
import { statusAt } from "./proposal.ts";

/** Tokens vote only through a delegate, which is no one until the holder names one, and only as of a snapshot. */
export async function readVotingPower(
  setup: Setup,
  account: Address,
  proposals: Proposal[],
  head: BlockHeader,
  clock: Clock,
): Promise<VotingPower> {
  const { chain, dialect, previewer } = setup;
  const at = head.number;
  const { token, tokenAddress } = await setup.profile();
  const votes = tokenAddress && contractAt(chain, tokenAddress, TOKEN_ABI, at);
  const [counted, current, balance = 0n, delegation, supply, threshold] = await Promise.all([
    dialect.votesAt(account, clock.now - 1, tokenAddress, at),
    votes?.find("getVotes", account).then((found) => found ?? votes.find("getCurrentVotes", account)),
    votes?.find("balanceOf", account),
    votes?.find("delegates", account),
    votes?.find("totalSupply"),
    contractAt(chain, setup.address, GOVERNOR_ABI, at).find("proposalThreshold"),
  ]);
  // A governor only answers for the past, so the token tells of a change in the latest block.
  const power = current ?? counted;
  const delegate = delegation && canonical(delegation);
  const own = delegate === account ? balance : 0n;

  let idle: string | undefined;
  if (balance > 0n && delegate && delegate !== account) {
    const to = delegate === zeroAddress ? undefined : await previewer.name(delegate, await setup.previewContext(at));
    idle = `holds ${formatAmount(balance, token)}, ${to ? `delegated to ${to}` : "not delegated"}`;
  }

  async function ballotOf(proposal: Proposal): Promise<Ballot> {
    const [status, vote] = await Promise.all([
      statusAt(setup, proposal.id, at),
      dialect.voteOf(BigInt(proposal.id), account, at),
    ]);
    if (vote) return { state: "voted", ...vote };
    const refuse = (reason: string): Ballot => ({ state: "cannot-vote", reason });
    if (status === "pending")
      return refuse(`voting has not opened yet${power === 0n && idle ? `, and it ${idle}` : ""}`);
    if (status !== "active") return refuse(status === "canceled" ? "the proposal was canceled" : "voting has ended");
    const weight = await dialect.votesAt(
      account,
      Math.min(detailsOf(proposal).snapshot, clock.now - 1),
      tokenAddress,
      at,
    );
    if (weight > 0n) return { state: "can-vote", weight };
    if (power > 0n) return refuse("its votes were acquired after the snapshot");
    return refuse(idle ? `it ${idle}` : "it had no votes at the snapshot");
  }

  const advice =
    delegate === zeroAddress
      ? " Tokens count only once delegated, even to their holder, and only for later snapshots."
      : "";
  return {
    address: account,
    power,
    token,
    parts: [
      ...(votes ? [{ label: "Balance", amount: balance }] : []),
      ...(delegate && power > own ? [{ label: "Delegated to it", amount: power - own }] : []),
    ],
    notes: idle ? [`It ${idle}.${advice}`] : [],
    supply,
    proposing:
      threshold === undefined
        ? undefined
        : { allowed: dialect.thresholdIsExclusive ? power > threshold : power >= threshold, threshold },
    ballots: Object.fromEntries(await Promise.all(proposals.map(async (each) => [each.id, await ballotOf(each)]))),
  };
}
