//! An airdrop of voting tokens, with a Merkle root and a cap that the treasury funds in advance.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IAirdrop<TState> {
    /// Only `claimee` may call it, so that nobody can mint votes to idle addresses. `amount` is the
    /// total over all roots so far: the claimee receives what earlier claims have not paid.
    fn claim(ref self: TState, claimee: ContractAddress, amount: u128, proof: Array<felt252>);
    /// By proposal. Claims on `root` can mint `cap` votes in all, and as many floating tokens leave
    /// the treasury now. What is left of the last airdrop goes back. Zero for both ends the
    /// airdrop.
    fn set_airdrop(ref self: TState, root: felt252, cap: u128);
    fn get_airdrop_root(self: @TState) -> felt252;
    /// What is left of the cap.
    fn get_airdrop_remaining(self: @TState) -> u128;
    fn get_airdrop_claimed(self: @TState, claimee: ContractAddress) -> u128;
}

/// A root that comes with no cap gets one part in this many of the voting supply.
pub const DEFAULT_CAP_SHARE: u128 = 10;

pub mod errors {
    pub const CAP_REACHED: felt252 = 'Airdrop cap reached';
    pub const NOT_CLAIMEE: felt252 = 'Only the claimee may claim';
}

#[starknet::component]
pub mod AirdropComponent {
    use core::cmp::min;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{ContractAddress, get_caller_address};
    use crate::access::by_proposal::assert_by_proposal;
    use crate::distribution::merkle::errors::{BAD_PROOF, NOTHING_TO_CLAIM};
    use crate::distribution::merkle::root_of;
    use crate::governance::reserve::ReserveComponent;
    use crate::governance::reserve::ReserveComponent::ReserveInternal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::erc20;
    use super::{DEFAULT_CAP_SHARE, errors};

    #[storage]
    pub struct Storage {
        airdrop_root: felt252,
        airdrop_claimed: Map<ContractAddress, u128>,
        /// False for a root that was set before the upgrade that brought caps.
        airdrop_funded: bool,
        airdrop_remaining: u128,
        airdrop_era: u32,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Claimed: Claimed,
        AirdropSet: AirdropSet,
    }

    #[derive(Drop, starknet::Event)]
    pub struct AirdropSet {
        pub root: felt252,
        pub cap: u128,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Claimed {
        pub address: ContractAddress,
        pub received: u128,
    }

    #[embeddable_as(AirdropImpl)]
    impl Airdrop<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of super::IAirdrop<ComponentState<TContractState>> {
        fn claim(
            ref self: ComponentState<TContractState>,
            claimee: ContractAddress,
            amount: u128,
            proof: Array<felt252>,
        ) {
            assert(get_caller_address() == claimee, errors::NOT_CLAIMEE);
            let root = root_of(claimee, amount, proof.span());
            assert(root == self.airdrop_root.read(), BAD_PROOF);
            if !self.airdrop_funded.read() {
                self.open_with_default_cap(root, get_dep_component!(@self, Votes).voting_supply());
            }
            let claimed = self.airdrop_claimed.read(claimee);
            assert(claimed < amount, NOTHING_TO_CLAIM);
            self.airdrop_claimed.write(claimee, amount);
            let received = amount - claimed;
            let remaining = self.airdrop_remaining.read();
            assert(received <= remaining, errors::CAP_REACHED);
            self.airdrop_remaining.write(remaining - received);

            let era = self.airdrop_era.read();
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.release_grant(claimee, era, received);
            get_dep_component!(@self, Votes).mint_votes(claimee, received);
            self.emit(Claimed { address: claimee, received });
        }

        fn set_airdrop(ref self: ComponentState<TContractState>, root: felt252, cap: u128) {
            assert_by_proposal();
            self.close();
            self.open(root, cap);
        }

        fn get_airdrop_remaining(self: @ComponentState<TContractState>) -> u128 {
            self.airdrop_remaining.read()
        }

        fn get_airdrop_root(self: @ComponentState<TContractState>) -> felt252 {
            self.airdrop_root.read()
        }

        fn get_airdrop_claimed(
            self: @ComponentState<TContractState>, claimee: ContractAddress,
        ) -> u128 {
            self.airdrop_claimed.read(claimee)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of AirdropInternal<TContractState> {
        /// The cap is a share of `supply`, or all that the treasury holds if that is less.
        fn open_with_default_cap(
            ref self: ComponentState<TContractState>, root: felt252, supply: u128,
        ) {
            self.close();
            let reserve = get_dep_component!(@self, Reserve);
            let funds = erc20::balance(reserve.floating_token.read(), reserve.treasury.read());
            let cap = if root == 0 {
                0
            } else {
                min(funds, (supply / DEFAULT_CAP_SHARE).into()).low
            };
            self.open(root, cap);
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
    > of Private<TContractState> {
        fn close(ref self: ComponentState<TContractState>) {
            let (era, remaining) = (self.airdrop_era.read(), self.airdrop_remaining.read());
            self.airdrop_remaining.write(0);
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            reserve.refund_grant(era, remaining);
        }

        fn open(ref self: ComponentState<TContractState>, root: felt252, cap: u128) {
            self.airdrop_funded.write(true);
            let mut reserve = get_dep_component_mut!(ref self, Reserve);
            let era = reserve.current_era.read();
            reserve.fund_grant(era, cap);
            self.airdrop_root.write(root);
            self.airdrop_remaining.write(cap);
            self.airdrop_era.write(era);
            self.emit(AirdropSet { root, cap });
        }
    }
}
