//! A standalone contract that pays out one token against Merkle proofs.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IDistributor<TState> {
    /// Owner only. Earlier roots stay valid.
    fn add_root(ref self: TState, root: felt252);
    /// Anyone may claim for `claimee`. `amount` is the total over all roots so far.
    fn claim(ref self: TState, claimee: ContractAddress, amount: u128, proof: Span<felt252>);
    fn has_root(self: @TState, root: felt252) -> bool;
    fn get_claimed(self: @TState, claimee: ContractAddress) -> u128;
    fn get_token(self: @TState) -> ContractAddress;
}

#[starknet::contract]
pub mod Distributor {
    use starknet::ContractAddress;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::distribution::merkle::{errors, root_of};
    use crate::tokens::erc20;

    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);

    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;

    #[storage]
    struct Storage {
        token: ContractAddress,
        roots: Map<felt252, bool>,
        claimed: Map<ContractAddress, u128>,
        #[substorage(v0)]
        ownable: OwnableComponent::Storage,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        RootAdded: RootAdded,
        Claimed: Claimed,
        #[flat]
        OwnableEvent: OwnableComponent::Event,
    }

    #[derive(Drop, starknet::Event)]
    struct RootAdded {
        root: felt252,
    }

    #[derive(Drop, starknet::Event)]
    struct Claimed {
        address: ContractAddress,
        received: u128,
    }

    #[constructor]
    fn constructor(ref self: ContractState, token: ContractAddress, owner: ContractAddress) {
        self.token.write(token);
        self.ownable.set_owner(owner);
    }

    #[abi(embed_v0)]
    impl DistributorImpl of super::IDistributor<ContractState> {
        fn add_root(ref self: ContractState, root: felt252) {
            self.ownable.assert_owner();
            self.roots.write(root, true);
            self.emit(RootAdded { root });
        }

        fn claim(
            ref self: ContractState, claimee: ContractAddress, amount: u128, proof: Span<felt252>,
        ) {
            assert(self.roots.read(root_of(claimee, amount, proof)), errors::BAD_PROOF);
            let claimed = self.claimed.read(claimee);
            assert(claimed < amount, errors::NOTHING_TO_CLAIM);
            self.claimed.write(claimee, amount);
            let received = amount - claimed;
            erc20::send(self.token.read(), claimee, received.into());
            self.emit(Claimed { address: claimee, received });
        }

        fn has_root(self: @ContractState, root: felt252) -> bool {
            self.roots.read(root)
        }

        fn get_claimed(self: @ContractState, claimee: ContractAddress) -> u128 {
            self.claimed.read(claimee)
        }

        fn get_token(self: @ContractState) -> ContractAddress {
            self.token.read()
        }
    }
}
