import { decodeShortString, selectorOf, toHex } from "../../chain/starknet/felt.ts";
import { shortHex } from "../../governance/format.ts";

// Selectors and roles are hashes of names, so a name can only be recovered from a list.

const words = (text: string): string[] => text.trim().split(/\s+/);

const FUNCTIONS = words(`
  transfer transfer_from approve increase_allowance decrease_allowance set_approval_for_all safe_transfer_from
  mint burn permissioned_mint permissioned_burn delegate
  upgrade upgrade_to upgrade_and_call replace_class_hash upgrade_nft replace_to add_new_implementation
  set_implementation set_implementation_hash initializer initialize pause unpause
  transfer_ownership renounce_ownership accept_ownership set_owner set_admin grant_role revoke_role renounce_role
  add_guardian remove_guardian
  add_transfer send_tokens_to_address cancel_transfer execute_pending_by_id update_AMM_address
  provide_liquidity_to_carm_AMM withdraw_liquidity deposit_to_zklend withdraw_from_zklend deposit withdraw
  stake stake_amount unstake withdraw_amount set_curve_point set_floating_token_address
  update_zklend_address add_root claim vest add_vesting_milestone add_linear_vesting_schedule add_new_stream cancel_stream
  add_options create_new_options add_option add_option_both_sides add_lptoken set_trading_halt
  set_default_proposal_params add_custom_proposal_config execute_arbitrary_proposal apply_passed_proposal
  reconfigure set_voting_delay set_voting_period set_proposal_threshold update_quorum_numerator update_timelock
  update_delay schedule schedule_batch execute execute_batch relay cancel propose vote __execute__
  withdraw_protocol_fees withdraw_all_protocol_fees clear_core_protocol_fee reclaim_core set_call_points refund
  send_message_to_l1 set_safeguards set_airdrop revoke_vesting cancel_proposal
`).flatMap((name) => [name, name.replace(/(?<=[a-z])_([a-z])/g, (_, letter: string) => letter.toUpperCase())]);

const ROLES = [
  ...words(`
    ADMIN PROPOSER EXECUTOR CANCELLER TIMELOCK_ADMIN MINTER BURNER PAUSER UNPAUSER UPGRADER OPERATOR GUARDIAN
    MANAGER GOVERNOR OWNER KEEPER ORACLE RELAYER TREASURER
  `).flatMap((name) => [`${name}_ROLE`, name]),
  ...words(`
    GOVERNANCE_ADMIN APP_GOVERNOR APP_ROLE_ADMIN OPERATOR TOKEN_ADMIN UPGRADE_GOVERNOR SECURITY_ADMIN SECURITY_AGENT
  `).map((name) => `ROLE_${name}`),
];

/** Hashes the list when it is first needed, not at start-up. */
function byHash(names: string[]): (hash: bigint) => string | undefined {
  let index: Map<bigint, string> | undefined;
  return (hash) => {
    index ??= new Map(names.map((name) => [BigInt(selectorOf(name)), name]));
    return index.get(hash);
  };
}

export const knownFunction = byHash(FUNCTIONS);
const hashedRole = byHash(ROLES);

export function knownRole(role: bigint): string | undefined {
  return role === 0n ? "DEFAULT_ADMIN_ROLE" : hashedRole(role);
}

/** A role by its name, the text that it spells, or its short form. */
export function roleName(id: bigint): string {
  const text = id > 0xffffn ? decodeShortString(id) : undefined;
  return knownRole(id) ?? (text ? `role "${text}"` : `role ${shortHex(toHex(id))}`);
}
