import type { AccountIntentName } from "../governance/intent.ts";

/** How pages and chats speak of each thing that an account can do with its tokens. */
export const INTENT_WORDS: Record<AccountIntentName, { title: string; remedy: string; done: string }> = {
  delegate: {
    title: "Delegate your votes",
    remedy: "Activate your voting power",
    done: "Your delegation is on chain. It does not change the votes that are already open.",
  },
  undelegate: { title: "Take back your votes", remedy: "Take back your votes", done: "Your votes are yours again." },
  stake: { title: "Stake your tokens", remedy: "Stake to get votes", done: "Your tokens are staked." },
  unstake: {
    title: "Unstake your tokens",
    remedy: "Unstake, to stake again",
    done: "Your tokens are back in your wallet.",
  },
  claim: { title: "Claim your tokens", remedy: "Claim your tokens", done: "Your tokens have been claimed." },
};
