//! Putting a treasury's funds to work in an options AMM and a lending market.

use starknet::ContractAddress;

/// Everything but the views is for the owner only.
#[starknet::interface]
pub trait IInvestments<TState> {
    fn update_AMM_address(ref self: TState, new_amm_address: ContractAddress);
    fn provide_liquidity_to_carm_AMM(
        ref self: TState,
        pooled_token_addr: ContractAddress,
        quote_token_address: ContractAddress,
        base_token_address: ContractAddress,
        option_type: felt252,
        amount: u256,
    );
    fn withdraw_liquidity(
        ref self: TState,
        pooled_token_addr: ContractAddress,
        quote_token_address: ContractAddress,
        base_token_address: ContractAddress,
        option_type: felt252,
        lp_token_amount: u256,
    );
    fn update_zklend_address(ref self: TState, new_market_address: ContractAddress);
    fn deposit_to_zklend(ref self: TState, token: ContractAddress, amount: u256);
    fn withdraw_from_zklend(ref self: TState, token: ContractAddress, amount: u256);
    fn get_amm_address(self: @TState) -> ContractAddress;
    fn get_zklend_address(self: @TState) -> ContractAddress;
}

pub mod errors {
    pub const AMOUNT_TOO_LARGE: felt252 = 'Amount does not fit a felt';
    pub const NOT_A_NEW_ADDRESS: felt252 = 'Address is zero or unchanged';
    pub const PROTOCOL_NOT_SET: felt252 = 'Protocol address is not set';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
}

#[starknet::component]
pub mod InvestmentsComponent {
    use core::num::traits::Zero;
    use starknet::ContractAddress;
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::tokens::erc20;
    use crate::treasury::protocols::{
        ILendingMarketDispatcher, ILendingMarketDispatcherTrait, ILiquidityPoolsDispatcher,
        ILiquidityPoolsDispatcherTrait,
    };
    use crate::treasury::transfers::assert_affordable;
    use super::errors;

    #[storage]
    pub struct Storage {
        amm_address: ContractAddress,
        zklend_address: ContractAddress,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        AMMAddressUpdated: AMMAddressUpdated,
        LiquidityProvided: LiquidityProvided,
        LiquidityWithdrawn: LiquidityWithdrawn,
        ZklendAddressUpdated: ZklendAddressUpdated,
        LiquidityProvidedToZklend: LiquidityProvidedToZklend,
        LiquidityWithdrawnFromZklend: LiquidityWithdrawnFromZklend,
    }

    #[derive(Drop, starknet::Event)]
    pub struct AMMAddressUpdated {
        pub previous_address: ContractAddress,
        pub new_amm_address: ContractAddress,
    }

    #[derive(Drop, starknet::Event)]
    pub struct LiquidityProvided {
        pub quote_token_address: ContractAddress,
        pub base_token_address: ContractAddress,
        pub option_type: felt252,
        pub amount: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct LiquidityWithdrawn {
        pub quote_token_address: ContractAddress,
        pub base_token_address: ContractAddress,
        pub option_type: felt252,
        pub lp_token_amount: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct ZklendAddressUpdated {
        pub previous_address: ContractAddress,
        pub new_market_address: ContractAddress,
    }

    #[derive(Drop, starknet::Event)]
    pub struct LiquidityProvidedToZklend {
        pub token_address: ContractAddress,
        pub amount: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct LiquidityWithdrawnFromZklend {
        pub token_address: ContractAddress,
        pub amount: u256,
    }

    #[embeddable_as(InvestmentsImpl)]
    impl Investments<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Owner: OwnableComponent::HasComponent<TContractState>,
    > of super::IInvestments<ComponentState<TContractState>> {
        fn update_AMM_address(
            ref self: ComponentState<TContractState>, new_amm_address: ContractAddress,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            let previous_address = self.amm_address.read();
            assert_new(previous_address, new_amm_address);
            self.amm_address.write(new_amm_address);
            self.emit(AMMAddressUpdated { previous_address, new_amm_address });
        }

        fn provide_liquidity_to_carm_AMM(
            ref self: ComponentState<TContractState>,
            pooled_token_addr: ContractAddress,
            quote_token_address: ContractAddress,
            base_token_address: ContractAddress,
            option_type: felt252,
            amount: u256,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            let amm = required(self.amm_address.read());
            assert_affordable(pooled_token_addr, amount);
            erc20::allow(pooled_token_addr, amm, amount);
            ILiquidityPoolsDispatcher { contract_address: amm }
                .deposit_liquidity(
                    pooled_token_addr, quote_token_address, base_token_address, option_type, amount,
                );
            // What the protocol did not take now, it may not take later.
            erc20::allow(pooled_token_addr, amm, 0);
            let event = LiquidityProvided {
                quote_token_address, base_token_address, option_type, amount,
            };
            self.emit(event);
        }

        fn withdraw_liquidity(
            ref self: ComponentState<TContractState>,
            pooled_token_addr: ContractAddress,
            quote_token_address: ContractAddress,
            base_token_address: ContractAddress,
            option_type: felt252,
            lp_token_amount: u256,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            let amm = required(self.amm_address.read());
            assert(lp_token_amount != 0, errors::ZERO_AMOUNT);
            ILiquidityPoolsDispatcher { contract_address: amm }
                .withdraw_liquidity(
                    pooled_token_addr,
                    quote_token_address,
                    base_token_address,
                    option_type,
                    lp_token_amount,
                );
            let event = LiquidityWithdrawn {
                quote_token_address, base_token_address, option_type, lp_token_amount,
            };
            self.emit(event);
        }

        fn update_zklend_address(
            ref self: ComponentState<TContractState>, new_market_address: ContractAddress,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            let previous_address = self.zklend_address.read();
            assert_new(previous_address, new_market_address);
            self.zklend_address.write(new_market_address);
            self.emit(ZklendAddressUpdated { previous_address, new_market_address });
        }

        fn deposit_to_zklend(
            ref self: ComponentState<TContractState>, token: ContractAddress, amount: u256,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            let market = required(self.zklend_address.read());
            assert_affordable(token, amount);
            erc20::allow(token, market, amount);
            ILendingMarketDispatcher { contract_address: market }.deposit(token, as_felt(amount));
            erc20::allow(token, market, 0);
            self.emit(LiquidityProvidedToZklend { token_address: token, amount });
        }

        fn withdraw_from_zklend(
            ref self: ComponentState<TContractState>, token: ContractAddress, amount: u256,
        ) {
            get_dep_component!(@self, Owner).assert_owner();
            let market = required(self.zklend_address.read());
            assert(amount != 0, errors::ZERO_AMOUNT);
            ILendingMarketDispatcher { contract_address: market }.withdraw(token, as_felt(amount));
            self.emit(LiquidityWithdrawnFromZklend { token_address: token, amount });
        }

        fn get_amm_address(self: @ComponentState<TContractState>) -> ContractAddress {
            self.amm_address.read()
        }

        fn get_zklend_address(self: @ComponentState<TContractState>) -> ContractAddress {
            self.zklend_address.read()
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of InvestmentsInternal<TContractState> {
        /// Either may be zero until the owner sets it.
        fn initialize(
            ref self: ComponentState<TContractState>, amm: ContractAddress, zklend: ContractAddress,
        ) {
            self.amm_address.write(amm);
            self.zklend_address.write(zklend);
        }
    }

    fn assert_new(previous: ContractAddress, next: ContractAddress) {
        assert(next.is_non_zero() && next != previous, errors::NOT_A_NEW_ADDRESS);
    }

    fn required(protocol: ContractAddress) -> ContractAddress {
        assert(protocol.is_non_zero(), errors::PROTOCOL_NOT_SET);
        protocol
    }

    fn as_felt(amount: u256) -> felt252 {
        amount.try_into().expect(errors::AMOUNT_TOO_LARGE)
    }
}
