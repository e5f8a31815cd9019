//! An airdrop of voting tokens, whose Merkle root a proposal of type 3 sets.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IAirdrop<TState> {
    /// Anyone may claim for `claimee`. `amount` is the total over all roots so far: the claimee
    /// receives what earlier claims have not paid.
    fn claim(ref self: TState, claimee: ContractAddress, amount: u128, proof: Array<felt252>);
    fn get_airdrop_root(self: @TState) -> felt252;
    fn get_airdrop_claimed(self: @TState, claimee: ContractAddress) -> u128;
}

#[starknet::component]
pub mod AirdropComponent {
    use starknet::ContractAddress;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use crate::distribution::merkle::{errors, root_of};
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;

    #[storage]
    pub struct Storage {
        airdrop_root: felt252,
        airdrop_claimed: Map<ContractAddress, u128>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Claimed: Claimed,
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
    > of super::IAirdrop<ComponentState<TContractState>> {
        fn claim(
            ref self: ComponentState<TContractState>,
            claimee: ContractAddress,
            amount: u128,
            proof: Array<felt252>,
        ) {
            let root = root_of(claimee, amount, proof.span());
            assert(root == self.airdrop_root.read(), errors::BAD_PROOF);
            let claimed = self.airdrop_claimed.read(claimee);
            assert(claimed < amount, errors::NOTHING_TO_CLAIM);
            self.airdrop_claimed.write(claimee, amount);
            let received = amount - claimed;
            get_dep_component!(@self, Votes).mint_votes(claimee, received);
            self.emit(Claimed { address: claimee, received });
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
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of AirdropInternal<TContractState> {
        fn set_root(ref self: ComponentState<TContractState>, root: felt252) {
            self.airdrop_root.write(root);
        }
    }
}
