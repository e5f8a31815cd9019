//! One side of one option, as a token that its AMM mints and burns.
//!
//! Its constructor and its views of the option's terms are those that Carmine's AMM expects.

use starknet::ContractAddress;
use crate::examples::amm::Fixed;

pub const LONG: u8 = 0;
pub const SHORT: u8 = 1;

#[starknet::interface]
pub trait IOptionTerms<TState> {
    fn quote_token_address(self: @TState) -> ContractAddress;
    fn base_token_address(self: @TState) -> ContractAddress;
    /// 0 for a call, 1 for a put.
    fn option_type(self: @TState) -> u8;
    fn strike_price(self: @TState) -> Fixed;
    fn maturity(self: @TState) -> u64;
    /// `LONG` or `SHORT`.
    fn side(self: @TState) -> u8;
}

pub mod errors {
    pub const BAD_NAME: felt252 = 'Name is not a short string';
    pub const BAD_STRIKE: felt252 = 'Strike does not fit a u128';
}

#[starknet::contract]
pub mod OptionToken {
    use starknet::ContractAddress;
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::tokens::erc20::ERC20Component::ERC20Internal;
    use crate::tokens::erc20::{ERC20Component, IMintable};
    use super::{Fixed, errors};

    component!(path: ERC20Component, storage: erc20, event: ERC20Event);
    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);

    #[abi(embed_v0)]
    impl ERC20Impl = ERC20Component::ERC20Impl<ContractState>;
    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;

    #[storage]
    struct Storage {
        quote_token: ContractAddress,
        base_token: ContractAddress,
        option_type: u8,
        strike: u128,
        maturity: u64,
        side: u8,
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

    /// `owner` is the AMM, and `strike_price` is in units of 2^-64.
    #[constructor]
    fn constructor(
        ref self: ContractState,
        name: felt252,
        symbol: felt252,
        owner: ContractAddress,
        quote_token_address: ContractAddress,
        base_token_address: ContractAddress,
        option_type: u8,
        strike_price: felt252,
        maturity: u64,
        side: u8,
    ) {
        self.erc20.initialize(from_short_string(name), from_short_string(symbol), true);
        self.ownable.set_owner(owner);
        self.quote_token.write(quote_token_address);
        self.base_token.write(base_token_address);
        self.option_type.write(option_type);
        self.strike.write(strike_price.try_into().expect(errors::BAD_STRIKE));
        self.maturity.write(maturity);
        self.side.write(side);
    }

    #[abi(embed_v0)]
    impl OptionTermsImpl of super::IOptionTerms<ContractState> {
        fn quote_token_address(self: @ContractState) -> ContractAddress {
            self.quote_token.read()
        }

        fn base_token_address(self: @ContractState) -> ContractAddress {
            self.base_token.read()
        }

        fn option_type(self: @ContractState) -> u8 {
            self.option_type.read()
        }

        fn strike_price(self: @ContractState) -> Fixed {
            Fixed { mag: self.strike.read(), sign: false }
        }

        fn maturity(self: @ContractState) -> u64 {
            self.maturity.read()
        }

        fn side(self: @ContractState) -> u8 {
            self.side.read()
        }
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
