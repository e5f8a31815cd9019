//! A worked custom proposal: issue option tokens and list them on an options AMM.
//!
//! Register this class as a custom proposal type with `library_call` set. It then runs as
//! governance, which owns the AMM.

use starknet::ContractAddress;
use crate::examples::amm::Fixed;

/// Eleven felts, laid out as in Carmine's proposals.
#[derive(Copy, Drop, Serde)]
pub struct FutureOption {
    /// The long token's name, as a short string.
    pub name_long: felt252,
    /// The short token's name, as a short string.
    pub name_short: felt252,
    pub maturity: u64,
    pub strike_price: Fixed,
    /// 0 for a call, 1 for a put.
    pub option_type: felt252,
    pub lptoken_address: ContractAddress,
    pub quote_token_address: ContractAddress,
    pub base_token_address: ContractAddress,
    /// In percent.
    pub initial_volatility: Fixed,
}

#[starknet::interface]
pub trait IOptionDeployer<TState> {
    fn create_new_options(
        ref self: TState, amm_address: ContractAddress, options: Span<FutureOption>,
    );
    /// The same, under the name that Carmine's tools use.
    fn add_options(ref self: TState, amm_address: ContractAddress, options: Span<FutureOption>);
}

pub mod errors {
    pub const NO_OPTIONS: felt252 = 'No options given';
}

#[starknet::contract]
pub mod OptionDeployer {
    use core::poseidon::poseidon_hash_span;
    use starknet::syscalls::deploy_syscall;
    use starknet::{ContractAddress, SyscallResultTrait};
    use crate::examples::amm::{IOptionsDispatcher, IOptionsDispatcherTrait};
    use super::{FutureOption, errors};

    const LONG: felt252 = 0;
    const SHORT: felt252 = 1;

    // Anything stored here would be written into governance's own storage.
    #[storage]
    struct Storage {}

    #[abi(embed_v0)]
    impl OptionDeployerImpl of super::IOptionDeployer<ContractState> {
        fn create_new_options(
            ref self: ContractState, amm_address: ContractAddress, options: Span<FutureOption>,
        ) {
            assert(!options.is_empty(), errors::NO_OPTIONS);
            let amm = IOptionsDispatcher { contract_address: amm_address };
            for option in options {
                let option = *option;
                amm
                    .add_option_both_sides(
                        option.maturity,
                        option.strike_price,
                        option.quote_token_address,
                        option.base_token_address,
                        option.option_type,
                        option.lptoken_address,
                        issue_token(amm, option, option.name_long, LONG),
                        issue_token(amm, option, option.name_short, SHORT),
                        option.initial_volatility,
                    );
            }
        }

        fn add_options(
            ref self: ContractState, amm_address: ContractAddress, options: Span<FutureOption>,
        ) {
            self.create_new_options(amm_address, options);
        }
    }

    fn issue_token(
        amm: IOptionsDispatcher, option: FutureOption, name: felt252, side: felt252,
    ) -> ContractAddress {
        // Salted with the terms, so that options which share a name get different addresses.
        let mut terms = array![side];
        option.serialize(ref terms);
        let arguments = array![name, amm.contract_address.into()];
        let (address, _) = deploy_syscall(
            amm.get_option_token_class(), poseidon_hash_span(terms.span()), arguments.span(), false,
        )
            .unwrap_syscall();
        address
    }
}
