//! Lets a contract's owner replace its code.

#[starknet::interface]
pub trait IUpgradeable<TState> {
    /// Refuses a class that has another owner, or that could not be upgraded again.
    fn upgrade(ref self: TState, new_class_hash: starknet::ClassHash);
}

pub mod errors {
    pub const NOT_UPGRADEABLE: felt252 = 'Class would lock out the owner';
    pub const ZERO_CLASS: felt252 = 'Class hash is zero';
}

#[starknet::component]
pub mod UpgradeableComponent {
    use core::num::traits::Zero;
    use starknet::syscalls::replace_class_syscall;
    use starknet::{ClassHash, SyscallResultTrait, get_caller_address, get_contract_address};
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::access::probe;
    use super::errors;

    #[storage]
    pub struct Storage {}

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Upgraded: Upgraded,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Upgraded {
        pub class_hash: ClassHash,
    }

    #[embeddable_as(UpgradeableImpl)]
    impl Upgradeable<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Owner: OwnableComponent::HasComponent<TContractState>,
    > of super::IUpgradeable<ComponentState<TContractState>> {
        fn upgrade(ref self: ComponentState<TContractState>, new_class_hash: ClassHash) {
            get_dep_component!(@self, Owner).assert_owner();
            assert(new_class_hash.is_non_zero(), errors::ZERO_CLASS);
            replace_class_syscall(new_class_hash).unwrap_syscall();
            let this = get_contract_address();
            assert(
                probe::answers(this, selector!("owner"), get_caller_address().into())
                    && probe::has_functions(this, [selector!("upgrade")].span()),
                errors::NOT_UPGRADEABLE,
            );
            self.emit(Upgraded { class_hash: new_class_hash });
        }
    }
}
