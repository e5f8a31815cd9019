//! The floating tokens that governance holds for others, and whose they are.
//!
//! They are of three kinds: stakes, funds set aside for grants that are not minted yet, and the
//! reserve, which redeems unlocked votes one for one. A grant is a vesting milestone or an airdrop.
//!
//! Each change of the floating token starts a new era. Votes redeem in the token of their own era.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IReserve<TState> {
    fn get_treasury_address(self: @TState) -> ContractAddress;
    /// As `get_reserve`, for the floating token or an earlier one.
    fn get_reserve_of(self: @TState, token: ContractAddress) -> u256;
    /// The votes that are granted and funded, but not yet vested or claimed.
    fn get_unminted_grants(self: @TState) -> u128;
}

pub mod errors {
    pub const RESERVE_TOO_LOW: felt252 = 'Reserve too low';
    pub const WRONG_AMOUNT_RECEIVED: felt252 = 'Token delivered another amount';
}

#[starknet::component]
pub mod ReserveComponent {
    use core::cmp::min;
    use core::num::traits::{SaturatingSub, Zero};
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{ContractAddress, get_contract_address};
    use crate::tokens::erc20;
    use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
    use super::errors;

    #[storage]
    pub struct Storage {
        pub treasury: ContractAddress,
        pub floating_token: ContractAddress,
        pub current_era: u32,
        /// By era, for those that have ended.
        former_tokens: Map<u32, ContractAddress>,
        /// By token.
        owed_to_stakers: Map<ContractAddress, u256>,
        /// By token.
        owed_to_grantees: Map<ContractAddress, u128>,
        pub unminted_grants: u128,
        /// By holder and era, from era 1 on. A holder's other unlocked votes are of era 0.
        unlocked_votes: Map<(ContractAddress, u32), u128>,
    }

    #[embeddable_as(ReserveImpl)]
    impl Reserve<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of super::IReserve<ComponentState<TContractState>> {
        fn get_treasury_address(self: @ComponentState<TContractState>) -> ContractAddress {
            self.treasury.read()
        }

        fn get_reserve_of(self: @ComponentState<TContractState>, token: ContractAddress) -> u256 {
            self.reserve_of(token)
        }

        fn get_unminted_grants(self: @ComponentState<TContractState>) -> u128 {
            self.unminted_grants.read()
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of ReserveInternal<TContractState> {
        fn switch_token(ref self: ComponentState<TContractState>, token: ContractAddress) {
            let previous = self.floating_token.read();
            if previous.is_non_zero() {
                let era = self.current_era.read();
                self.former_tokens.write(era, previous);
                self.current_era.write(era + 1);
            }
            self.floating_token.write(token);
        }

        fn reserve_of(self: @ComponentState<TContractState>, token: ContractAddress) -> u256 {
            erc20::held(token).saturating_sub(self.owed(token))
        }

        /// Whether governance may hold some of `token` for others.
        fn is_in_custody(self: @ComponentState<TContractState>, token: ContractAddress) -> bool {
            let mut found = self.owed_to_stakers.read(token) != 0;
            for era in 0..self.current_era.read() + 1 {
                found = found || self.token_of(era) == token;
            }
            found
        }

        /// Takes a stake in the floating token, and returns that token.
        fn collect_stake(
            ref self: ComponentState<TContractState>, staker: ContractAddress, amount: u256,
        ) -> ContractAddress {
            let token = self.floating_token.read();
            // Owed before it arrives, so that a token which calls back never sees it as reserve.
            self.owed_to_stakers.write(token, self.owed_to_stakers.read(token) + amount);
            let before = erc20::held(token);
            erc20::collect(token, staker, amount);
            // A token that takes a fee would leave the last staker unpaid.
            assert(erc20::held(token) == before + amount, errors::WRONG_AMOUNT_RECEIVED);
            token
        }

        fn repay_stake(
            ref self: ComponentState<TContractState>,
            staker: ContractAddress,
            token: ContractAddress,
            amount: u256,
        ) {
            erc20::send(token, staker, amount);
            // Owed until it has left, for the same reason as in `collect_stake`.
            self.owed_to_stakers.write(token, self.owed_to_stakers.read(token) - amount);
        }

        /// Moves one token for each granted vote out of the treasury, and sets them aside.
        fn fund_grant(ref self: ComponentState<TContractState>, era: u32, votes: u128) {
            if votes == 0 {
                return;
            }
            let token = self.token_of(era);
            self.owed_to_grantees.write(token, self.owed_to_grantees.read(token) + votes);
            self.unminted_grants.write(self.unminted_grants.read() + votes);
            let before = erc20::held(token);
            ITransfersDispatcher { contract_address: self.treasury.read() }
                .send_tokens_to_address(get_contract_address(), votes.into(), token);
            assert(erc20::held(token) == before + votes.into(), errors::WRONG_AMOUNT_RECEIVED);
        }

        /// Returns the funds of a grant that will never be minted to the treasury.
        fn refund_grant(ref self: ComponentState<TContractState>, era: u32, votes: u128) {
            if votes != 0 {
                erc20::send(self.token_of(era), self.treasury.read(), votes.into());
                self.close_grant(era, votes);
            }
        }

        /// Adds a grant's funds to the reserve. The caller mints its votes.
        fn release_grant(
            ref self: ComponentState<TContractState>,
            grantee: ContractAddress,
            era: u32,
            votes: u128,
        ) {
            self.close_grant(era, votes);
            if era != 0 {
                let key = (grantee, era);
                self.unlocked_votes.write(key, self.unlocked_votes.read(key) + votes);
            }
        }

        /// Pays for `amount` of the `unlocked` votes that `holder` had, oldest era first. The
        /// caller burns them.
        fn redeem(
            ref self: ComponentState<TContractState>,
            holder: ContractAddress,
            unlocked: u128,
            amount: u128,
        ) {
            let later_eras = 1..self.current_era.read() + 1;
            let mut of_first_era = unlocked;
            for era in later_eras.clone() {
                of_first_era -= self.unlocked_votes.read((holder, era));
            }
            let mut payments = array![(0, min(amount, of_first_era))];
            let mut left = amount.saturating_sub(of_first_era);
            for era in later_eras {
                let votes = self.unlocked_votes.read((holder, era));
                let part = min(left, votes);
                self.unlocked_votes.write((holder, era), votes - part);
                payments.append((era, part));
                left -= part;
            }
            // Tokens are called last, so that one which calls back finds the books up to date.
            for (era, part) in payments {
                if part != 0 {
                    self.pay_from_reserve(self.token_of(era), holder, part.into());
                }
            }
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of Private<TContractState> {
        fn token_of(self: @ComponentState<TContractState>, era: u32) -> ContractAddress {
            if era == self.current_era.read() {
                self.floating_token.read()
            } else {
                self.former_tokens.read(era)
            }
        }

        fn owed(self: @ComponentState<TContractState>, token: ContractAddress) -> u256 {
            self.owed_to_stakers.read(token) + self.owed_to_grantees.read(token).into()
        }

        fn close_grant(ref self: ComponentState<TContractState>, era: u32, votes: u128) {
            let token = self.token_of(era);
            self.owed_to_grantees.write(token, self.owed_to_grantees.read(token) - votes);
            self.unminted_grants.write(self.unminted_grants.read() - votes);
        }

        fn pay_from_reserve(
            self: @ComponentState<TContractState>,
            token: ContractAddress,
            holder: ContractAddress,
            amount: u256,
        ) {
            assert(self.reserve_of(token) >= amount, errors::RESERVE_TOO_LOW);
            erc20::send(token, holder, amount);
            // A token that calls back before it moves the balance could spend one reserve twice.
            assert(erc20::held(token) >= self.owed(token), errors::RESERVE_TOO_LOW);
        }
    }
}
