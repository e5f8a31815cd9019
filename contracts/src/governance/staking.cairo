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
    /// Anyone may call it after the lock: it burns the stake's votes beyond one for each token.
    /// Where the staker has delegated them, they are taken back from `delegates`, in that order.
    /// It burns what it can reach, so a long list of delegates can be split over several calls.
    fn end_boost(
        ref self: TState, staker: ContractAddress, stake_id: u32, delegates: Span<ContractAddress>,
    );
    /// Swaps voting tokens that no stake minted for floating ones from the reserve, one for one.
    fn unstake_airdrop(ref self: TState, amount: u128);
    /// By proposal. The rate is voting tokens per 100 floating ones; zero removes the point.
    /// A rate above 100 needs a lock at least as long as a boost's warm-up.
    fn set_curve_point(ref self: TState, length: u64, conversion_rate: u16);
    /// By proposal. Earlier stakes, grants and unlocked votes keep their own token.
    fn set_floating_token_address(ref self: TState, address: ContractAddress);
    fn get_floating_token_address(self: @TState) -> ContractAddress;
    fn get_curve_point(self: @TState, length: u64) -> u16;
    /// The floating tokens held here that redeem unlocked votes.
    fn get_reserve(self: @TState) -> u256;
    /// All zeros past the address's last stake.
    fn get_stake(self: @TState, address: ContractAddress, stake_id: u32) -> Stake;
    /// As in Konoha, the voting tokens of stakes still locked. Votes count `get_voting_power`.
    fn get_total_voting_power(self: @TState, address: ContractAddress) -> u128;
}

pub mod errors {
    pub const ALREADY_WITHDRAWN: felt252 = 'Stake already withdrawn';
    pub const BOOST_DELEGATED: felt252 = 'Boost is delegated';
    pub const LOCK_TOO_SHORT: felt252 = 'Lock too short for a boost';
    pub const NO_BOOST: felt252 = 'Stake has no boost';
    pub const NOT_ON_CURVE: felt252 = 'Length is not on the curve';
    pub const STAKE_TOO_SMALL: felt252 = 'Stake would mint no votes';
    pub const STILL_LOCKED: felt252 = 'Stake is still locked';
    pub const UNKNOWN_STAKE: felt252 = 'Unknown stake';
    pub const UNLOCKED_TOO_LOW: felt252 = 'Unlocked balance too low';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
    pub const ZERO_LENGTH: felt252 = 'Length is zero';
    pub const ZERO_TOKEN: felt252 = 'Token is zero';
}

#[starknet::component]
pub mod StakingComponent {
    use core::cmp::min;
    use core::num::traits::{SaturatingSub, Zero};
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
    };
    use starknet::{ContractAddress, get_block_timestamp, get_caller_address};
    use crate::access::by_proposal::assert_by_proposal;
    use crate::governance::boosts::BoostsComponent::BoostsInternal;
    use crate::governance::boosts::{BoostsComponent, WARMUP_SECONDS};
    use crate::governance::proposals::ProposalsComponent;
    use crate::governance::reserve::ReserveComponent;
    use crate::governance::reserve::ReserveComponent::ReserveInternal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::snapshots::ISnapshotsDispatcherTrait;
    use super::{Stake, errors};

    #[storage]
    pub struct Storage {
        curve: Map<u64, u16>,
        stake_count: Map<ContractAddress, u32>,
        stakes: Map<(ContractAddress, u32), Stake>,
        stake_tokens: Map<(ContractAddress, u32), ContractAddress>,
        /// By user: the voting tokens that open stakes minted.
        staked_votes: Map<ContractAddress, u128>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Staked: Staked,
        Unstaked: Unstaked,
        UnstakedAirdrop: UnstakedAirdrop,
        CurvePointSet: CurvePointSet,
        FloatingTokenSet: FloatingTokenSet,
        BoostEnded: BoostEnded,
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

    #[derive(Drop, starknet::Event)]
    pub struct BoostEnded {
        pub user: ContractAddress,
        pub stake_id: u32,
        pub burned: u128,
    }

    #[embeddable_as(StakingImpl)]
    impl Staking<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
        impl Boosts: BoostsComponent::HasComponent<TContractState>,
        impl Proposals: ProposalsComponent::HasComponent<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of super::IStaking<ComponentState<TContractState>> {
        fn stake(ref self: ComponentState<TContractState>, length: u64, amount: u128) -> u32 {
            let rate = self.curve.read(length);
            assert(rate != 0, errors::NOT_ON_CURVE);
            assert_lock_covers_warmup(length, rate);
            let amount_voting_token = amount * rate.into() / 100;
            assert(amount_voting_token != 0, errors::STAKE_TOO_SMALL);

            let user = get_caller_address();
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            let token = reserve.collect_stake(user, amount.into());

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
            if amount_voting_token > amount {
                let next_proposal = get_dep_component!(@self, Proposals).proposal_count.read();
                let mut boosts = get_dep_component_mut!(ref self, Boosts);
                boosts.add_boost(user, amount_voting_token - amount, next_proposal);
            }
            self.emit(Staked { user, stake_id, amount, amount_voting_token, start_date, length });
            stake_id
        }

        fn unstake(ref self: ComponentState<TContractState>, id: u32) {
            let user = get_caller_address();
            let stake = self.ended_stake(user, id);
            let Stake {
                amount_staked: amount, amount_voting_token, start_date, length, ..,
            } = stake;
            self.burn(user, amount_voting_token);
            self.stakes.write((user, id), Stake { withdrawn: true, ..stake });
            self.staked_votes.write(user, self.staked_votes.read(user) - amount_voting_token);
            let token = self.stake_tokens.read((user, id));
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.repay_stake(user, token, amount.into());
            let stake_id = id;
            self.emit(Unstaked { user, stake_id, amount, amount_voting_token, start_date, length });
        }

        fn end_boost(
            ref self: ComponentState<TContractState>,
            staker: ContractAddress,
            stake_id: u32,
            delegates: Span<ContractAddress>,
        ) {
            let stake = self.ended_stake(staker, stake_id);
            let boost = stake.amount_voting_token.saturating_sub(stake.amount_staked);
            assert(boost != 0, errors::NO_BOOST);
            let burned = self.take_back(staker, boost, delegates);
            assert(burned != 0, errors::BOOST_DELEGATED);

            self.burn(staker, burned);
            let amount_voting_token = stake.amount_voting_token - burned;
            self.stakes.write((staker, stake_id), Stake { amount_voting_token, ..stake });
            self.staked_votes.write(staker, self.staked_votes.read(staker) - burned);
            self.emit(BoostEnded { user: staker, stake_id, burned });
        }

        fn unstake_airdrop(ref self: ComponentState<TContractState>, amount: u128) {
            assert(amount != 0, errors::ZERO_AMOUNT);
            let user = get_caller_address();
            let votes = get_dep_component!(@self, Votes);
            let unlocked = votes.voting_balance(user).saturating_sub(self.staked_votes.read(user));
            assert(amount <= unlocked, errors::UNLOCKED_TOO_LOW);
            self.burn(user, amount);
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.redeem(user, unlocked, amount);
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
            get_dep_component!(self, Reserve).floating_token.read()
        }

        fn get_curve_point(self: @ComponentState<TContractState>, length: u64) -> u16 {
            self.curve.read(length)
        }

        fn get_reserve(self: @ComponentState<TContractState>) -> u256 {
            let reserve = get_dep_component!(self, Reserve);
            reserve.reserve_of(reserve.floating_token.read())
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
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of StakingInternal<TContractState> {
        fn set_point(ref self: ComponentState<TContractState>, length: u64, conversion_rate: u16) {
            // With no lock at all, a flash loan could vote.
            assert(length != 0, errors::ZERO_LENGTH);
            assert_lock_covers_warmup(length, conversion_rate);
            self.curve.write(length, conversion_rate);
            self.emit(CurvePointSet { length, conversion_rate });
        }

        fn set_floating_token(ref self: ComponentState<TContractState>, address: ContractAddress) {
            assert(address.is_non_zero(), errors::ZERO_TOKEN);
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.switch_token(address);
            self.emit(FloatingTokenSet { address });
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
        impl Boosts: BoostsComponent::HasComponent<TContractState>,
    > of Private<TContractState> {
        /// A stake whose lock has ended and that is not withdrawn. Refuses any other.
        fn ended_stake(
            self: @ComponentState<TContractState>, staker: ContractAddress, id: u32,
        ) -> Stake {
            assert(id < self.stake_count.read(staker), errors::UNKNOWN_STAKE);
            let stake = self.stakes.read((staker, id));
            assert(!stake.withdrawn, errors::ALREADY_WITHDRAWN);
            assert(!is_locked(stake), errors::STILL_LOCKED);
            stake
        }

        fn burn(self: @ComponentState<TContractState>, holder: ContractAddress, amount: u128) {
            let votes = get_dep_component!(self, Votes);
            votes.burn_votes(holder, amount);
            votes.assert_keeps(holder, get_dep_component!(self, Boosts).warming_now(holder));
        }

        /// Withdraws delegations until `wanted` of the staker's votes can be burned. Returns how
        /// many can, which is fewer if `delegates` do not hold enough.
        fn take_back(
            ref self: ComponentState<TContractState>,
            staker: ContractAddress,
            wanted: u128,
            delegates: Span<ContractAddress>,
        ) -> u128 {
            let warming = get_dep_component!(@self, Boosts).warming_now(staker);
            let mut votes = get_dep_component_mut!(ref self, Votes);
            let mut free = min(wanted, votes.undelegated_balance(staker) - warming);
            for delegate in delegates {
                let amount = min(wanted - free, votes.snapshots().delegation(staker, *delegate));
                if amount != 0 {
                    votes.undelegate(staker, *delegate, amount);
                    free += amount;
                }
            }
            free
        }
    }

    fn assert_lock_covers_warmup(length: u64, rate: u16) {
        assert(rate <= 100 || length >= WARMUP_SECONDS, errors::LOCK_TOO_SHORT);
    }

    fn is_locked(stake: Stake) -> bool {
        get_block_timestamp() - stake.start_date < stake.length
    }
}
