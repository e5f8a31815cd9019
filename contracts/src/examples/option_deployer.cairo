//! A worked custom proposal: issue option tokens and list them on an options AMM.
//!
//! Register this class as a custom proposal type with `library_call` set. It then runs as
//! governance, which owns the AMM. Of the AMM it needs only Carmine's `add_option_both_sides`.

use starknet::{ClassHash, ContractAddress};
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

/// Carmine's proposals have no argument for the tokens' class. The build script writes the hash of
/// the compiled `OptionToken` here.
#[cfg(not(test))]
fn option_token_class() -> ClassHash {
    0x59a77b26f0042352a1e393934d26402a821c2da78dd062c73239bc7589a5e01.try_into().unwrap()
}

#[cfg(test)]
fn option_token_class() -> ClassHash {
    crate::examples::option_token::OptionToken::TEST_CLASS_HASH
}

#[starknet::contract]
pub mod OptionDeployer {
    use core::poseidon::poseidon_hash_span;
    use starknet::syscalls::deploy_syscall;
    use starknet::{ContractAddress, SyscallResultTrait};
    use crate::examples::amm::{IOptionsDispatcher, IOptionsDispatcherTrait};
    use crate::examples::option_token::{LONG, SHORT};
    use super::{FutureOption, errors, option_token_class};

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
                        issue_token(amm_address, option, option.name_long, LONG),
                        issue_token(amm_address, option, option.name_short, SHORT),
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
        amm: ContractAddress, option: FutureOption, name: felt252, side: u8,
    ) -> ContractAddress {
        let arguments = array![
            name, 'OPT', amm.into(), option.quote_token_address.into(),
            option.base_token_address.into(), option.option_type, option.strike_price.mag.into(),
            option.maturity.into(), side.into(),
        ];
        // Salted with all the terms, so that it is the AMM that refuses an option listed twice.
        let mut terms = array![];
        option.serialize(ref terms);
        let salt = poseidon_hash_span(terms.span());
        let (address, _) = deploy_syscall(option_token_class(), salt, arguments.span(), false)
            .unwrap_syscall();
        address
    }
}
