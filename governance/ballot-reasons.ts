/**
 * Why a holder whose tokens give it no votes cannot vote on a proposal that is open, and what still helps. `holding` is
 * such as "holds 500 GOV, not delegated".
 */
export function tooLateToActivate(holding: string, remedy: "Activate" | "Stake" = "Activate"): string {
  return `it ${holding}. ${remedy} them once to vote on future proposals. It is too late for this one`;
}
