//! The token that votes. It cannot be transferred, and only governance mints and burns it.

pub mod errors {
    pub const SUPPLY_TOO_LARGE: felt252 = 'Voting supply exceeds u128';
}

#[starknet::contract]
pub mod VotingToken {
    use starknet::ContractAddress;
    use starknet::storage::StoragePointerWriteAccess;
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::access::upgradeable::UpgradeableComponent;
    use crate::tokens::erc20::ERC20Component::ERC20Internal;
    use crate::tokens::erc20::{ERC20Component, IMintable};
    use crate::tokens::snapshots::SnapshotsComponent;
    use crate::tokens::snapshots::SnapshotsComponent::SnapshotsInternal;
    use super::errors;

    component!(path: ERC20Component, storage: erc20, event: ERC20Event);
    component!(path: SnapshotsComponent, storage: snapshots, event: SnapshotsEvent);
    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);
    component!(path: UpgradeableComponent, storage: upgradeable, event: UpgradeableEvent);

    #[abi(embed_v0)]
    impl ERC20Impl = ERC20Component::ERC20Impl<ContractState>;
    #[abi(embed_v0)]
    impl SnapshotsImpl = SnapshotsComponent::SnapshotsImpl<ContractState>;
    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;
    #[abi(embed_v0)]
    impl UpgradeableImpl = UpgradeableComponent::UpgradeableImpl<ContractState>;

    #[storage]
    struct Storage {
        #[substorage(v0)]
        erc20: ERC20Component::Storage,
        #[substorage(v0)]
        snapshots: SnapshotsComponent::Storage,
        #[substorage(v0)]
        ownable: OwnableComponent::Storage,
        #[substorage(v0)]
        upgradeable: UpgradeableComponent::Storage,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        #[flat]
        ERC20Event: ERC20Component::Event,
        #[flat]
        SnapshotsEvent: SnapshotsComponent::Event,
        #[flat]
        OwnableEvent: OwnableComponent::Event,
        #[flat]
        UpgradeableEvent: UpgradeableComponent::Event,
    }

    #[constructor]
    fn constructor(
        ref self: ContractState,
        name: ByteArray,
        symbol: ByteArray,
        owner: ContractAddress,
        decimals: u8,
    ) {
        self.erc20.initialize(name, symbol, false);
        self.erc20.token_decimals.write(Some(decimals));
        self.ownable.set_owner(owner);
    }

    #[abi(embed_v0)]
    impl MintableImpl of IMintable<ContractState> {
        fn mint(ref self: ContractState, recipient: ContractAddress, amount: u256) {
            self.ownable.assert_owner();
            // Tallies are u128, so no vote can overflow one.
            assert((self.erc20.total_supply() + amount).high == 0, errors::SUPPLY_TOO_LARGE);
            self.erc20.issue(recipient, amount);
            self.snapshots.add_power(recipient, amount.low);
        }

        fn burn(ref self: ContractState, recipient: ContractAddress, amount: u256) {
            self.ownable.assert_owner();
            self.snapshots.take_own_power(recipient, amount.low);
            // No balance has a high half, so this refuses an amount that does.
            self.erc20.retire(recipient, amount);
        }
    }
}
