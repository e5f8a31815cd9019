//! The treasury: a contract of its own, which governance owns.

#[starknet::contract]
pub mod Treasury {
    use core::num::traits::Zero;
    use starknet::ContractAddress;
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::access::upgradeable::UpgradeableComponent;
    use crate::treasury::investments::InvestmentsComponent;
    use crate::treasury::investments::InvestmentsComponent::InvestmentsInternal;
    use crate::treasury::transfers::TransfersComponent;
    use crate::treasury::transfers::TransfersComponent::TransfersInternal;

    component!(path: TransfersComponent, storage: transfers, event: TransfersEvent);
    component!(path: InvestmentsComponent, storage: investments, event: InvestmentsEvent);
    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);
    component!(path: UpgradeableComponent, storage: upgradeable, event: UpgradeableEvent);

    #[abi(embed_v0)]
    impl TransfersImpl = TransfersComponent::TransfersImpl<ContractState>;
    #[abi(embed_v0)]
    impl InvestmentsImpl = InvestmentsComponent::InvestmentsImpl<ContractState>;
    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;
    #[abi(embed_v0)]
    impl UpgradeableImpl = UpgradeableComponent::UpgradeableImpl<ContractState>;

    #[storage]
    struct Storage {
        #[substorage(v0)]
        transfers: TransfersComponent::Storage,
        #[substorage(v0)]
        investments: InvestmentsComponent::Storage,
        #[substorage(v0)]
        ownable: OwnableComponent::Storage,
        #[substorage(v0)]
        upgradeable: UpgradeableComponent::Storage,
    }

    // Flattened: as in Konoha's treasury, an event's own name is its first key.
    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        #[flat]
        TransfersEvent: TransfersComponent::Event,
        #[flat]
        InvestmentsEvent: InvestmentsComponent::Event,
        #[flat]
        OwnableEvent: OwnableComponent::Event,
        #[flat]
        UpgradeableEvent: UpgradeableComponent::Event,
    }

    /// All but `owner` may be zero.
    #[constructor]
    fn constructor(
        ref self: ContractState,
        owner: ContractAddress,
        amm: ContractAddress,
        zklend_market: ContractAddress,
        first_guardian: ContractAddress,
    ) {
        self.ownable.set_owner(owner);
        self.investments.initialize(amm, zklend_market);
        if first_guardian.is_non_zero() {
            self.transfers.appoint(first_guardian);
        }
    }
}
