//! A small stand-in for zkLend's market: it holds deposits and pays no interest.
//!
//! The real market has refused deposits and withdrawals since February 2025.

pub mod errors {
    pub const DEPOSIT_TOO_LOW: felt252 = 'Deposit too low';
}

#[starknet::contract]
pub mod ExampleLendingMarket {
    use starknet::storage::{Map, StorageMapReadAccess, StorageMapWriteAccess};
    use starknet::{ContractAddress, get_caller_address};
    use crate::tokens::erc20;
    use crate::treasury::protocols::ILendingMarket;
    use super::errors;

    #[storage]
    struct Storage {
        /// By lender and token.
        deposits: Map<(ContractAddress, ContractAddress), u256>,
    }

    #[abi(embed_v0)]
    impl LendingMarketImpl of ILendingMarket<ContractState> {
        fn deposit(ref self: ContractState, token: ContractAddress, amount: felt252) {
            let lender = get_caller_address();
            let amount: u256 = amount.into();
            erc20::collect(token, lender, amount);
            self.deposits.write((lender, token), self.deposits.read((lender, token)) + amount);
        }

        fn withdraw(ref self: ContractState, token: ContractAddress, amount: felt252) {
            let lender = get_caller_address();
            let amount: u256 = amount.into();
            let deposit = self.deposits.read((lender, token));
            assert(amount <= deposit, errors::DEPOSIT_TOO_LOW);
            self.deposits.write((lender, token), deposit - amount);
            erc20::send(token, lender, amount);
        }
    }
}
