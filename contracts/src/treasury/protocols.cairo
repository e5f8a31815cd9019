//! The parts of outside protocols that the treasury calls.

use starknet::ContractAddress;

/// The liquidity pools of Carmine's options AMM.
#[starknet::interface]
pub trait ILiquidityPools<TState> {
    fn deposit_liquidity(
        ref self: TState,
        pooled_token_addr: ContractAddress,
        quote_token_address: ContractAddress,
        base_token_address: ContractAddress,
        option_type: felt252,
        amount: u256,
    );
    fn withdraw_liquidity(
        ref self: TState,
        pooled_token_addr: ContractAddress,
        quote_token_address: ContractAddress,
        base_token_address: ContractAddress,
        option_type: felt252,
        lp_token_amount: u256,
    );
}

/// zkLend's market, which counts amounts in felts.
#[starknet::interface]
pub trait ILendingMarket<TState> {
    fn deposit(ref self: TState, token: ContractAddress, amount: felt252);
    fn withdraw(ref self: TState, token: ContractAddress, amount: felt252);
}
