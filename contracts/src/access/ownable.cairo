//! One owner, handed over in two steps so that a mistyped address loses nothing.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IOwnable<TState> {
    fn owner(self: @TState) -> ContractAddress;
    fn pending_owner(self: @TState) -> ContractAddress;
    /// Owner only. Offering to zero withdraws an earlier offer.
    fn transfer_ownership(ref self: TState, new_owner: ContractAddress);
    fn accept_ownership(ref self: TState);
}

pub mod errors {
    pub const NOT_OWNER: felt252 = 'Caller is not the owner';
    pub const NOT_PENDING_OWNER: felt252 = 'Caller is not the pending owner';
    pub const ZERO_OWNER: felt252 = 'Owner is zero';
}

#[starknet::component]
pub mod OwnableComponent {
    use core::num::traits::Zero;
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use starknet::{ContractAddress, get_caller_address};
    use super::errors;

    #[storage]
    pub struct Storage {
        current_owner: ContractAddress,
        offered_owner: ContractAddress,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        OwnershipTransferred: OwnershipTransferred,
        OwnershipTransferStarted: OwnershipTransferStarted,
    }

    #[derive(Drop, starknet::Event)]
    pub struct OwnershipTransferred {
        #[key]
        pub previous_owner: ContractAddress,
        #[key]
        pub new_owner: ContractAddress,
    }

    #[derive(Drop, starknet::Event)]
    pub struct OwnershipTransferStarted {
        #[key]
        pub previous_owner: ContractAddress,
        #[key]
        pub new_owner: ContractAddress,
    }

    #[embeddable_as(OwnableImpl)]
    impl Ownable<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of super::IOwnable<ComponentState<TContractState>> {
        fn owner(self: @ComponentState<TContractState>) -> ContractAddress {
            self.current_owner.read()
        }

        fn pending_owner(self: @ComponentState<TContractState>) -> ContractAddress {
            self.offered_owner.read()
        }

        fn transfer_ownership(
            ref self: ComponentState<TContractState>, new_owner: ContractAddress,
        ) {
            self.assert_owner();
            self.offered_owner.write(new_owner);
            let previous_owner = self.current_owner.read();
            self.emit(OwnershipTransferStarted { previous_owner, new_owner });
        }

        fn accept_ownership(ref self: ComponentState<TContractState>) {
            let caller = get_caller_address();
            assert(caller == self.offered_owner.read(), errors::NOT_PENDING_OWNER);
            self.offered_owner.write(Zero::zero());
            self.set_owner(caller);
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of OwnableInternal<TContractState> {
        fn set_owner(ref self: ComponentState<TContractState>, new_owner: ContractAddress) {
            assert(new_owner.is_non_zero(), errors::ZERO_OWNER);
            let previous_owner = self.current_owner.read();
            self.current_owner.write(new_owner);
            self.emit(OwnershipTransferred { previous_owner, new_owner });
        }

        fn is_owner(self: @ComponentState<TContractState>, address: ContractAddress) -> bool {
            address == self.current_owner.read()
        }

        fn assert_owner(self: @ComponentState<TContractState>) {
            assert(self.is_owner(get_caller_address()), errors::NOT_OWNER);
        }
    }
}
