//! One side of one option, as a token that its AMM mints and burns.

pub mod errors {
    pub const BAD_NAME: felt252 = 'Name is not a short string';
}

#[starknet::contract]
pub mod OptionToken {
    use starknet::ContractAddress;
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::tokens::erc20::ERC20Component::ERC20Internal;
    use crate::tokens::erc20::{ERC20Component, IMintable};
    use super::errors;

    component!(path: ERC20Component, storage: erc20, event: ERC20Event);
    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);

    #[abi(embed_v0)]
    impl ERC20Impl = ERC20Component::ERC20Impl<ContractState>;
    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;

    #[storage]
    struct Storage {
        #[substorage(v0)]
        erc20: ERC20Component::Storage,
        #[substorage(v0)]
        ownable: OwnableComponent::Storage,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        #[flat]
        ERC20Event: ERC20Component::Event,
        #[flat]
        OwnableEvent: OwnableComponent::Event,
    }

    #[constructor]
    fn constructor(ref self: ContractState, name: felt252, amm: ContractAddress) {
        self.erc20.initialize(from_short_string(name), "OPT", true);
        self.ownable.set_owner(amm);
    }

    #[abi(embed_v0)]
    impl MintableImpl of IMintable<ContractState> {
        fn mint(ref self: ContractState, recipient: ContractAddress, amount: u256) {
            self.ownable.assert_owner();
            self.erc20.issue(recipient, amount);
        }

        fn burn(ref self: ContractState, recipient: ContractAddress, amount: u256) {
            self.ownable.assert_owner();
            self.erc20.retire(recipient, amount);
        }
    }

    fn from_short_string(word: felt252) -> ByteArray {
        let mut length = 0;
        let mut rest: u256 = word.into();
        while rest != 0 {
            rest /= 256;
            length += 1;
        }
        assert(length <= 31, errors::BAD_NAME);
        let mut text: ByteArray = "";
        text.append_word(word, length);
        text
    }
}
