//! The token that trades and is staked. Its supply is fixed and nobody owns it.

#[starknet::contract]
pub mod FloatingToken {
    use starknet::ContractAddress;
    use crate::tokens::erc20::ERC20Component;
    use crate::tokens::erc20::ERC20Component::ERC20Internal;

    component!(path: ERC20Component, storage: erc20, event: ERC20Event);

    #[abi(embed_v0)]
    impl ERC20Impl = ERC20Component::ERC20Impl<ContractState>;

    #[storage]
    struct Storage {
        #[substorage(v0)]
        erc20: ERC20Component::Storage,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        #[flat]
        ERC20Event: ERC20Component::Event,
    }

    #[constructor]
    fn constructor(
        ref self: ContractState,
        name: ByteArray,
        symbol: ByteArray,
        allocations: Span<(ContractAddress, u128)>,
    ) {
        self.erc20.initialize(name, symbol, true);
        for allocation in allocations {
            let (recipient, amount) = *allocation;
            if amount != 0 {
                self.erc20.issue(recipient, amount.into());
            }
        }
    }
}
