//! Voting power and its history.
//!
//! An account's power is its balance, less what it delegates, plus what is delegated to it, so the
//! powers always add up to the supply. History is counted in snapshots rather than in seconds:
//! a change made after a snapshot stays out of it even within the same block.

use starknet::ContractAddress;

#[starknet::interface]
pub trait ISnapshots<TState> {
    /// Owner only. Freezes everyone's present power under the number returned.
    fn take_snapshot(ref self: TState) -> u64;
    /// Owner only. Lends power out of `from`'s own balance; borrowed power cannot be lent on.
    fn delegate(ref self: TState, from: ContractAddress, to: ContractAddress, amount: u128);
    /// Owner only.
    fn undelegate(ref self: TState, from: ContractAddress, to: ContractAddress, amount: u128);
    fn power_of(self: @TState, account: ContractAddress) -> u128;
    fn power_at(self: @TState, account: ContractAddress, snapshot: u64) -> u128;
    fn delegation(self: @TState, from: ContractAddress, to: ContractAddress) -> u128;
    fn delegated_by(self: @TState, account: ContractAddress) -> u128;
    fn delegated_to(self: @TState, account: ContractAddress) -> u128;
}

pub mod errors {
    pub const BAD_DELEGATE: felt252 = 'Delegate is zero or yourself';
    pub const DELEGATION_TOO_LOW: felt252 = 'More than was delegated';
    pub const FREE_BALANCE_TOO_LOW: felt252 = 'Undelegated balance too low';
    pub const UNKNOWN_SNAPSHOT: felt252 = 'Unknown snapshot';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
}

#[starknet::component]
pub mod SnapshotsComponent {
    use core::num::traits::Zero;
    use starknet::ContractAddress;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use super::errors;

    /// `power` holds from snapshot `since` until the account's next checkpoint.
    #[derive(Copy, Drop, starknet::Store)]
    pub struct Checkpoint {
        since: u64,
        power: u128,
    }

    #[storage]
    pub struct Storage {
        next_snapshot: u64,
        checkpoint_count: Map<ContractAddress, u64>,
        checkpoints: Map<(ContractAddress, u64), Checkpoint>,
        delegations: Map<(ContractAddress, ContractAddress), u128>,
        lent: Map<ContractAddress, u128>,
        borrowed: Map<ContractAddress, u128>,
    }

    #[embeddable_as(SnapshotsImpl)]
    impl Snapshots<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Owner: OwnableComponent::HasComponent<TContractState>,
    > of super::ISnapshots<ComponentState<TContractState>> {
        fn take_snapshot(ref self: ComponentState<TContractState>) -> u64 {
            get_dep_component!(@self, Owner).assert_owner();
            let snapshot = self.next_snapshot.read();
            self.next_snapshot.write(snapshot + 1);
            snapshot
        }

        fn delegate(
            ref self: ComponentState<TContractState>,
            from: ContractAddress,
            to: ContractAddress,
            amount: u128,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            assert(to.is_non_zero() && to != from, errors::BAD_DELEGATE);
            assert(amount != 0, errors::ZERO_AMOUNT);
            self.take_own_power(from, amount);
            self.add_power(to, amount);
            self.delegations.write((from, to), self.delegations.read((from, to)) + amount);
            self.lent.write(from, self.lent.read(from) + amount);
            self.borrowed.write(to, self.borrowed.read(to) + amount);
        }

        fn undelegate(
            ref self: ComponentState<TContractState>,
            from: ContractAddress,
            to: ContractAddress,
            amount: u128,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            assert(amount != 0, errors::ZERO_AMOUNT);
            let delegated = self.delegations.read((from, to));
            assert(amount <= delegated, errors::DELEGATION_TOO_LOW);
            self.delegations.write((from, to), delegated - amount);
            self.lent.write(from, self.lent.read(from) - amount);
            self.borrowed.write(to, self.borrowed.read(to) - amount);
            self.record(to, self.latest(to) - amount);
            self.add_power(from, amount);
        }

        fn power_of(self: @ComponentState<TContractState>, account: ContractAddress) -> u128 {
            self.latest(account)
        }

        fn power_at(
            self: @ComponentState<TContractState>, account: ContractAddress, snapshot: u64,
        ) -> u128 {
            assert(snapshot < self.next_snapshot.read(), errors::UNKNOWN_SNAPSHOT);
            // Bisection, so that nobody can price a voter out by piling up checkpoints on them.
            let mut low = 0;
            let mut high = self.checkpoint_count.read(account);
            let mut power = 0;
            while low != high {
                let middle = (low + high) / 2;
                let checkpoint = self.checkpoints.read((account, middle));
                if checkpoint.since <= snapshot {
                    power = checkpoint.power;
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            power
        }

        fn delegation(
            self: @ComponentState<TContractState>, from: ContractAddress, to: ContractAddress,
        ) -> u128 {
            self.delegations.read((from, to))
        }

        fn delegated_by(self: @ComponentState<TContractState>, account: ContractAddress) -> u128 {
            self.lent.read(account)
        }

        fn delegated_to(self: @ComponentState<TContractState>, account: ContractAddress) -> u128 {
            self.borrowed.read(account)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of SnapshotsInternal<TContractState> {
        fn add_power(
            ref self: ComponentState<TContractState>, account: ContractAddress, amount: u128,
        ) {
            self.record(account, self.latest(account) + amount);
        }

        /// Refuses to touch power that is lent out or borrowed.
        fn take_own_power(
            ref self: ComponentState<TContractState>, account: ContractAddress, amount: u128,
        ) {
            let power = self.latest(account);
            assert(amount <= power - self.borrowed.read(account), errors::FREE_BALANCE_TOO_LOW);
            self.record(account, power - amount);
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of Private<TContractState> {
        fn latest(self: @ComponentState<TContractState>, account: ContractAddress) -> u128 {
            let count = self.checkpoint_count.read(account);
            if count == 0 {
                return 0;
            }
            self.checkpoints.read((account, count - 1)).power
        }

        fn record(ref self: ComponentState<TContractState>, account: ContractAddress, power: u128) {
            let since = self.next_snapshot.read();
            let mut count = self.checkpoint_count.read(account);
            // A checkpoint that no snapshot has seen yet is overwritten.
            if count == 0 || self.checkpoints.read((account, count - 1)).since != since {
                count += 1;
                self.checkpoint_count.write(account, count);
            }
            self.checkpoints.write((account, count - 1), Checkpoint { since, power });
        }
    }
}
