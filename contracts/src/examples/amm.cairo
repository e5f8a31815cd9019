//! A small stand-in for Carmine's options AMM: it lists options and holds liquidity, and does not
//! trade. Like the real one, it checks each option token's terms before it lists it.

use starknet::{ClassHash, ContractAddress};

/// A signed number in units of 2^-64.
#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub struct Fixed {
    pub mag: u128,
    pub sign: bool,
}

#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub struct Listing {
    pub maturity: u64,
    pub strike_price: Fixed,
    pub quote_token_address: ContractAddress,
    pub base_token_address: ContractAddress,
    pub option_type: felt252,
    pub lptoken_address: ContractAddress,
    pub long_token: ContractAddress,
    pub short_token: ContractAddress,
    pub volatility: Fixed,
}

#[starknet::interface]
pub trait IOptions<TState> {
    /// Owner only.
    fn add_option_both_sides(
        ref self: TState,
        maturity: u64,
        strike_price: Fixed,
        quote_token_address: ContractAddress,
        base_token_address: ContractAddress,
        option_type: felt252,
        lptoken_address: ContractAddress,
        option_token_address_long: ContractAddress,
        option_token_address_short: ContractAddress,
        initial_volatility: Fixed,
    );
    fn get_options(self: @TState) -> Span<Listing>;
    /// For the `OptionDeployer` of version 0.1.0 alone. Carmine's AMM has no such view.
    fn get_option_token_class(self: @TState) -> ClassHash;
}

pub mod errors {
    pub const ALREADY_LISTED: felt252 = 'Option already listed';
    pub const BAD_OPTION_TYPE: felt252 = 'Option type must be 0 or 1';
    pub const EXPIRED: felt252 = 'Maturity is in the past';
    pub const NOT_POSITIVE: felt252 = 'Strike or volatility not > 0';
    pub const SHARES_TOO_LOW: felt252 = 'Pool shares too low';
    pub const TERMS_DIFFER: felt252 = 'Option token has other terms';
}

#[starknet::contract]
pub mod ExampleAmm {
    use core::poseidon::poseidon_hash_span;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{ClassHash, ContractAddress, get_block_timestamp, get_caller_address};
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::examples::option_token::{
        IOptionTermsDispatcher, IOptionTermsDispatcherTrait, LONG, SHORT,
    };
    use crate::tokens::erc20;
    use crate::treasury::protocols::ILiquidityPools;
    use super::{Fixed, Listing, errors};

    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);

    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;

    #[storage]
    struct Storage {
        option_token_class: ClassHash,
        listing_count: u32,
        listings: Map<u32, Listing>,
        listed: Map<felt252, bool>,
        /// By provider, pooled token and pool. A share is worth one token.
        shares: Map<(ContractAddress, ContractAddress, felt252), u256>,
        #[substorage(v0)]
        ownable: OwnableComponent::Storage,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        OptionListed: OptionListed,
        #[flat]
        OwnableEvent: OwnableComponent::Event,
    }

    #[derive(Drop, starknet::Event)]
    struct OptionListed {
        long_token: ContractAddress,
        short_token: ContractAddress,
    }

    #[constructor]
    fn constructor(ref self: ContractState, owner: ContractAddress, option_token_class: ClassHash) {
        self.ownable.set_owner(owner);
        self.option_token_class.write(option_token_class);
    }

    #[abi(embed_v0)]
    impl OptionsImpl of super::IOptions<ContractState> {
        fn add_option_both_sides(
            ref self: ContractState,
            maturity: u64,
            strike_price: Fixed,
            quote_token_address: ContractAddress,
            base_token_address: ContractAddress,
            option_type: felt252,
            lptoken_address: ContractAddress,
            option_token_address_long: ContractAddress,
            option_token_address_short: ContractAddress,
            initial_volatility: Fixed,
        ) {
            self.ownable.assert_owner();
            assert(maturity > get_block_timestamp(), errors::EXPIRED);
            assert(
                is_positive(strike_price) && is_positive(initial_volatility), errors::NOT_POSITIVE,
            );
            let pool = pool_id(quote_token_address, base_token_address, option_type);
            let key = poseidon_hash_span([pool, maturity.into(), strike_price.mag.into()].span());
            assert(!self.listed.read(key), errors::ALREADY_LISTED);
            self.listed.write(key, true);

            let (long_token, short_token) = (option_token_address_long, option_token_address_short);
            for (contract_address, side) in array![(long_token, LONG), (short_token, SHORT)] {
                let token = IOptionTermsDispatcher { contract_address };
                assert(
                    token.option_type().into() == option_type
                        && token.strike_price() == strike_price
                        && token.maturity() == maturity
                        && token.side() == side,
                    errors::TERMS_DIFFER,
                );
            }
            let listing = Listing {
                maturity,
                strike_price,
                quote_token_address,
                base_token_address,
                option_type,
                lptoken_address,
                long_token,
                short_token,
                volatility: initial_volatility,
            };
            let count = self.listing_count.read();
            self.listing_count.write(count + 1);
            self.listings.write(count, listing);
            self.emit(OptionListed { long_token, short_token });
        }

        fn get_options(self: @ContractState) -> Span<Listing> {
            let mut listings = array![];
            for i in 0..self.listing_count.read() {
                listings.append(self.listings.read(i));
            }
            listings.span()
        }

        fn get_option_token_class(self: @ContractState) -> ClassHash {
            self.option_token_class.read()
        }
    }

    #[abi(embed_v0)]
    impl LiquidityPoolsImpl of ILiquidityPools<ContractState> {
        fn deposit_liquidity(
            ref self: ContractState,
            pooled_token_addr: ContractAddress,
            quote_token_address: ContractAddress,
            base_token_address: ContractAddress,
            option_type: felt252,
            amount: u256,
        ) {
            let provider = get_caller_address();
            let pool = pool_id(quote_token_address, base_token_address, option_type);
            let key = (provider, pooled_token_addr, pool);
            erc20::collect(pooled_token_addr, provider, amount);
            self.shares.write(key, self.shares.read(key) + amount);
        }

        fn withdraw_liquidity(
            ref self: ContractState,
            pooled_token_addr: ContractAddress,
            quote_token_address: ContractAddress,
            base_token_address: ContractAddress,
            option_type: felt252,
            lp_token_amount: u256,
        ) {
            let provider = get_caller_address();
            let pool = pool_id(quote_token_address, base_token_address, option_type);
            let key = (provider, pooled_token_addr, pool);
            let shares = self.shares.read(key);
            assert(lp_token_amount <= shares, errors::SHARES_TOO_LOW);
            self.shares.write(key, shares - lp_token_amount);
            erc20::send(pooled_token_addr, provider, lp_token_amount);
        }
    }

    fn pool_id(quote: ContractAddress, base: ContractAddress, option_type: felt252) -> felt252 {
        assert(option_type == 0 || option_type == 1, errors::BAD_OPTION_TYPE);
        poseidon_hash_span([quote.into(), base.into(), option_type].span())
    }

    fn is_positive(number: Fixed) -> bool {
        number.mag != 0 && !number.sign
    }
}
