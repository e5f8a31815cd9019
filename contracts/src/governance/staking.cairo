//! Locking floating tokens for voting tokens.

use starknet::ContractAddress;

#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub struct Stake {
    pub amount_staked: u128,
    pub amount_voting_token: u128,
    pub start_date: u64,
    pub length: u64,
    pub withdrawn: bool,
}

#[starknet::interface]
pub trait IStaking<TState> {
    /// Locks `amount` approved floating tokens for `length` seconds, a point on the curve.
    fn stake(ref self: TState, length: u64, amount: u128) -> u32;
    /// After the lock, burns the stake's voting tokens and returns the token that was staked.
    fn unstake(ref self: TState, id: u32);
    /// Swaps voting tokens that no stake minted for floating ones from the reserve, one for one.
    fn unstake_airdrop(ref self: TState, amount: u128);
    /// By proposal. The rate is voting tokens per 100 floating ones; zero removes the point.
    fn set_curve_point(ref self: TState, length: u64, conversion_rate: u16);
    /// By proposal. Earlier stakes keep the token they were made in.
    fn set_floating_token_address(ref self: TState, address: ContractAddress);
    fn get_floating_token_address(self: @TState) -> ContractAddress;
    fn get_curve_point(self: @TState, length: u64) -> u16;
    /// The floating tokens held here that belong to no stake.
    fn get_reserve(self: @TState) -> u256;
    /// All zeros past the address's last stake.
    fn get_stake(self: @TState, address: ContractAddress, stake_id: u32) -> Stake;
    /// As in Konoha, the voting tokens of stakes still locked. Votes count `get_voting_power`.
    fn get_total_voting_power(self: @TState, address: ContractAddress) -> u128;
}

pub mod errors {
    pub const ALREADY_WITHDRAWN: felt252 = 'Stake already withdrawn';
    pub const NOT_ON_CURVE: felt252 = 'Length is not on the curve';
    pub const RESERVE_TOO_LOW: felt252 = 'Reserve too low';
    pub const STAKE_TOO_SMALL: felt252 = 'Stake would mint no votes';
    pub const STILL_LOCKED: felt252 = 'Stake is still locked';
    pub const UNKNOWN_STAKE: felt252 = 'Unknown stake';
    pub const UNLOCKED_TOO_LOW: felt252 = 'Unlocked balance too low';
    pub const WRONG_AMOUNT_RECEIVED: felt252 = 'Token delivered another amount';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
    pub const ZERO_LENGTH: felt252 = 'Length is zero';
    pub const ZERO_TOKEN: felt252 = 'Token is zero';
}

#[starknet::component]
pub mod StakingComponent {
    use core::num::traits::{SaturatingSub, Zero};
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{ContractAddress, get_block_timestamp, get_caller_address};
    use crate::access::by_proposal::assert_by_proposal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::erc20;
    use super::{Stake, errors};

    #[storage]
    pub struct Storage {
        floating_token: ContractAddress,
        curve: Map<u64, u16>,
        stake_count: Map<ContractAddress, u32>,
        stakes: Map<(ContractAddress, u32), Stake>,
        stake_tokens: Map<(ContractAddress, u32), ContractAddress>,
        /// By user: the voting tokens that open stakes minted.
        staked_votes: Map<ContractAddress, u128>,
        /// By token: what open stakes are owed.
        owed_to_stakers: Map<ContractAddress, u256>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Staked: Staked,
        Unstaked: Unstaked,
        UnstakedAirdrop: UnstakedAirdrop,
        CurvePointSet: CurvePointSet,
        FloatingTokenSet: FloatingTokenSet,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Staked {
        pub user: ContractAddress,
        pub stake_id: u32,
        pub amount: u128,
        pub amount_voting_token: u128,
        pub start_date: u64,
        pub length: u64,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Unstaked {
        pub user: ContractAddress,
        pub stake_id: u32,
        pub amount: u128,
        pub amount_voting_token: u128,
        pub start_date: u64,
        pub length: u64,
    }

    #[derive(Drop, starknet::Event)]
    pub struct UnstakedAirdrop {
        pub user: ContractAddress,
        pub amount: u128,
    }

    #[derive(Drop, starknet::Event)]
    pub struct CurvePointSet {
        pub length: u64,
        pub conversion_rate: u16,
    }

    #[derive(Drop, starknet::Event)]
    pub struct FloatingTokenSet {
        pub address: ContractAddress,
    }

    #[embeddable_as(StakingImpl)]
    impl Staking<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of super::IStaking<ComponentState<TContractState>> {
        fn stake(ref self: ComponentState<TContractState>, length: u64, amount: u128) -> u32 {
            let rate = self.curve.read(length);
            assert(rate != 0, errors::NOT_ON_CURVE);
            let amount_voting_token = amount * rate.into() / 100;
            assert(amount_voting_token != 0, errors::STAKE_TOO_SMALL);

            let user = get_caller_address();
            let token = self.floating_token.read();
            // Owed before it arrives, so that a token which calls back never sees it as reserve.
            self.owed_to_stakers.write(token, self.owed_to_stakers.read(token) + amount.into());
            let before = erc20::held(token);
            erc20::collect(token, user, amount.into());
            // A token that takes a fee would leave the last staker unpaid.
            assert(erc20::held(token) == before + amount.into(), errors::WRONG_AMOUNT_RECEIVED);

            let stake_id = self.stake_count.read(user);
            let start_date = get_block_timestamp();
            let stake = Stake {
                amount_staked: amount, amount_voting_token, start_date, length, withdrawn: false,
            };
            self.stake_count.write(user, stake_id + 1);
            self.stakes.write((user, stake_id), stake);
            self.stake_tokens.write((user, stake_id), token);
            self.staked_votes.write(user, self.staked_votes.read(user) + amount_voting_token);
            get_dep_component!(@self, Votes).mint_votes(user, amount_voting_token);
            self.emit(Staked { user, stake_id, amount, amount_voting_token, start_date, length });
            stake_id
        }

        fn unstake(ref self: ComponentState<TContractState>, id: u32) {
            let user = get_caller_address();
            assert(id < self.stake_count.read(user), errors::UNKNOWN_STAKE);
            let stake = self.stakes.read((user, id));
            assert(!stake.withdrawn, errors::ALREADY_WITHDRAWN);
            assert(!is_locked(stake), errors::STILL_LOCKED);

            let Stake {
                amount_staked: amount, amount_voting_token, start_date, length, ..,
            } = stake;
            get_dep_component!(@self, Votes).burn_votes(user, amount_voting_token);
            self.stakes.write((user, id), Stake { withdrawn: true, ..stake });
            self.staked_votes.write(user, self.staked_votes.read(user) - amount_voting_token);
            let token = self.stake_tokens.read((user, id));
            erc20::send(token, user, amount.into());
            // Owed until it has left, for the same reason as in `stake`.
            self.owed_to_stakers.write(token, self.owed_to_stakers.read(token) - amount.into());
            let stake_id = id;
            self.emit(Unstaked { user, stake_id, amount, amount_voting_token, start_date, length });
        }

        fn unstake_airdrop(ref self: ComponentState<TContractState>, amount: u128) {
            assert(amount != 0, errors::ZERO_AMOUNT);
            let user = get_caller_address();
            let votes = get_dep_component!(@self, Votes);
            let unlocked = votes.voting_balance(user).saturating_sub(self.staked_votes.read(user));
            assert(amount <= unlocked, errors::UNLOCKED_TOO_LOW);
            assert(Self::get_reserve(@self) >= amount.into(), errors::RESERVE_TOO_LOW);

            votes.burn_votes(user, amount);
            let token = self.floating_token.read();
            erc20::send(token, user, amount.into());
            // A token that calls back before it moves the balance could spend one reserve twice.
            assert(erc20::held(token) >= self.owed_to_stakers.read(token), errors::RESERVE_TOO_LOW);
            self.emit(UnstakedAirdrop { user, amount });
        }

        fn set_curve_point(
            ref self: ComponentState<TContractState>, length: u64, conversion_rate: u16,
        ) {
            assert_by_proposal();
            self.set_point(length, conversion_rate);
        }

        fn set_floating_token_address(
            ref self: ComponentState<TContractState>, address: ContractAddress,
        ) {
            assert_by_proposal();
            self.set_floating_token(address);
        }

        fn get_floating_token_address(self: @ComponentState<TContractState>) -> ContractAddress {
            self.floating_token.read()
        }

        fn get_curve_point(self: @ComponentState<TContractState>, length: u64) -> u16 {
            self.curve.read(length)
        }

        fn get_reserve(self: @ComponentState<TContractState>) -> u256 {
            let token = self.floating_token.read();
            erc20::held(token).saturating_sub(self.owed_to_stakers.read(token))
        }

        fn get_stake(
            self: @ComponentState<TContractState>, address: ContractAddress, stake_id: u32,
        ) -> Stake {
            self.stakes.read((address, stake_id))
        }

        fn get_total_voting_power(
            self: @ComponentState<TContractState>, address: ContractAddress,
        ) -> u128 {
            let mut total = 0;
            for id in 0..self.stake_count.read(address) {
                let stake = self.stakes.read((address, id));
                if is_locked(stake) {
                    total += stake.amount_voting_token;
                }
            }
            total
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of StakingInternal<TContractState> {
        fn set_point(ref self: ComponentState<TContractState>, length: u64, conversion_rate: u16) {
            // With no lock at all, a flash loan could vote.
            assert(length != 0, errors::ZERO_LENGTH);
            self.curve.write(length, conversion_rate);
            self.emit(CurvePointSet { length, conversion_rate });
        }

        fn set_floating_token(ref self: ComponentState<TContractState>, address: ContractAddress) {
            assert(address.is_non_zero(), errors::ZERO_TOKEN);
            self.floating_token.write(address);
            self.emit(FloatingTokenSet { address });
        }
    }

    fn is_locked(stake: Stake) -> bool {
        get_block_timestamp() - stake.start_date < stake.length
    }
}
