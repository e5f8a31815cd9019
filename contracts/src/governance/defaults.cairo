//! The custom proposal types that a new deployment starts with. Proposals can add more.

use starknet::ContractAddress;

/// The target and selector of each custom proposal type. The first four are in Konoha's order.
pub fn custom_types(
    governance: ContractAddress, treasury: ContractAddress, voting_token: ContractAddress,
) -> Span<(ContractAddress, felt252)> {
    array![
        (treasury, selector!("add_transfer")), (treasury, selector!("add_guardian")),
        (treasury, selector!("remove_guardian")),
        (governance, selector!("set_default_proposal_params")),
        (governance, selector!("add_custom_proposal_config")),
        (governance, selector!("set_curve_point")),
        (governance, selector!("set_floating_token_address")),
        (governance, selector!("add_vesting_milestone")),
        (governance, selector!("add_linear_vesting_schedule")),
        (treasury, selector!("send_tokens_to_address")), (treasury, selector!("cancel_transfer")),
        (treasury, selector!("update_AMM_address")),
        (treasury, selector!("provide_liquidity_to_carm_AMM")),
        (treasury, selector!("withdraw_liquidity")), (treasury, selector!("update_zklend_address")),
        (treasury, selector!("deposit_to_zklend")), (treasury, selector!("withdraw_from_zklend")),
        (treasury, selector!("upgrade")), (treasury, selector!("transfer_ownership")),
        (voting_token, selector!("upgrade")),
    ]
        .span()
}
