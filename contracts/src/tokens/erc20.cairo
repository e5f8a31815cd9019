//! The ERC-20 ledger under every token of the suite, and checked calls to outside tokens.

use starknet::{ContractAddress, get_contract_address};

#[starknet::interface]
pub trait IERC20<TState> {
    fn name(self: @TState) -> ByteArray;
    fn symbol(self: @TState) -> ByteArray;
    fn decimals(self: @TState) -> u8;
    fn total_supply(self: @TState) -> u256;
    fn balance_of(self: @TState, account: ContractAddress) -> u256;
    fn allowance(self: @TState, owner: ContractAddress, spender: ContractAddress) -> u256;
    fn transfer(ref self: TState, recipient: ContractAddress, amount: u256) -> bool;
    fn transfer_from(
        ref self: TState, sender: ContractAddress, recipient: ContractAddress, amount: u256,
    ) -> bool;
    fn approve(ref self: TState, spender: ContractAddress, amount: u256) -> bool;
    // Older wallets and protocols call these spellings.
    fn totalSupply(self: @TState) -> u256;
    fn balanceOf(self: @TState, account: ContractAddress) -> u256;
    fn transferFrom(
        ref self: TState, sender: ContractAddress, recipient: ContractAddress, amount: u256,
    ) -> bool;
}

#[starknet::interface]
pub trait IMintable<TState> {
    fn mint(ref self: TState, recipient: ContractAddress, amount: u256);
    fn burn(ref self: TState, recipient: ContractAddress, amount: u256);
}

pub mod errors {
    pub const ALLOWANCE_TOO_LOW: felt252 = 'Allowance too low';
    pub const BALANCE_TOO_LOW: felt252 = 'Balance too low';
    pub const NOT_TRANSFERABLE: felt252 = 'Token is not transferable';
    pub const TOKEN_REFUSED: felt252 = 'Token returned false';
    pub const ZERO_RECIPIENT: felt252 = 'Recipient is zero';
}

pub const DEFAULT_DECIMALS: u8 = 18;

/// This contract's balance of `token`.
pub fn held(token: ContractAddress) -> u256 {
    balance(token, get_contract_address())
}

/// Asks for `balance_of`, and then for the `balanceOf` of older tokens.
#[feature("safe_dispatcher")]
pub fn balance(token: ContractAddress, account: ContractAddress) -> u256 {
    let safe = IERC20SafeDispatcher { contract_address: token };
    match safe.balance_of(account) {
        Ok(amount) => amount,
        Err(_) => IERC20Dispatcher { contract_address: token }.balanceOf(account),
    }
}

/// Whether a call to a token with this selector lets another address spend the caller's balance.
pub fn grants_allowance(selector: felt252) -> bool {
    selector == selector!("approve")
        || selector == selector!("increase_allowance")
        || selector == selector!("increaseAllowance")
}

/// Some tokens answer `false` instead of reverting; these three never let that pass.
pub fn send(token: ContractAddress, recipient: ContractAddress, amount: u256) {
    let token = IERC20Dispatcher { contract_address: token };
    assert(token.transfer(recipient, amount), errors::TOKEN_REFUSED);
}

pub fn collect(token: ContractAddress, sender: ContractAddress, amount: u256) {
    let token = IERC20Dispatcher { contract_address: token };
    assert(token.transfer_from(sender, get_contract_address(), amount), errors::TOKEN_REFUSED);
}

pub fn allow(token: ContractAddress, spender: ContractAddress, amount: u256) {
    let token = IERC20Dispatcher { contract_address: token };
    assert(token.approve(spender, amount), errors::TOKEN_REFUSED);
}

#[starknet::component]
pub mod ERC20Component {
    use core::num::traits::Zero;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{ContractAddress, get_caller_address};
    use super::{DEFAULT_DECIMALS, errors};

    #[storage]
    pub struct Storage {
        token_name: ByteArray,
        token_symbol: ByteArray,
        pub token_decimals: Option<u8>,
        transferable: bool,
        supply: u256,
        balances: Map<ContractAddress, u256>,
        allowances: Map<(ContractAddress, ContractAddress), u256>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Transfer: Transfer,
        Approval: Approval,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Transfer {
        #[key]
        pub from: ContractAddress,
        #[key]
        pub to: ContractAddress,
        pub value: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Approval {
        #[key]
        pub owner: ContractAddress,
        #[key]
        pub spender: ContractAddress,
        pub value: u256,
    }

    #[embeddable_as(ERC20Impl)]
    impl ERC20<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of super::IERC20<ComponentState<TContractState>> {
        fn name(self: @ComponentState<TContractState>) -> ByteArray {
            self.token_name.read()
        }

        fn symbol(self: @ComponentState<TContractState>) -> ByteArray {
            self.token_symbol.read()
        }

        fn decimals(self: @ComponentState<TContractState>) -> u8 {
            self.token_decimals.read().unwrap_or(DEFAULT_DECIMALS)
        }

        fn total_supply(self: @ComponentState<TContractState>) -> u256 {
            self.supply.read()
        }

        fn balance_of(self: @ComponentState<TContractState>, account: ContractAddress) -> u256 {
            self.balances.read(account)
        }

        fn allowance(
            self: @ComponentState<TContractState>, owner: ContractAddress, spender: ContractAddress,
        ) -> u256 {
            self.allowances.read((owner, spender))
        }

        fn transfer(
            ref self: ComponentState<TContractState>, recipient: ContractAddress, amount: u256,
        ) -> bool {
            self.assert_transferable();
            self.move_tokens(get_caller_address(), recipient, amount);
            true
        }

        fn transfer_from(
            ref self: ComponentState<TContractState>,
            sender: ContractAddress,
            recipient: ContractAddress,
            amount: u256,
        ) -> bool {
            self.assert_transferable();
            let spender = get_caller_address();
            let allowed = self.allowances.read((sender, spender));
            assert(amount <= allowed, errors::ALLOWANCE_TOO_LOW);
            self.allowances.write((sender, spender), allowed - amount);
            self.move_tokens(sender, recipient, amount);
            true
        }

        fn approve(
            ref self: ComponentState<TContractState>, spender: ContractAddress, amount: u256,
        ) -> bool {
            self.assert_transferable();
            let owner = get_caller_address();
            self.allowances.write((owner, spender), amount);
            self.emit(Approval { owner, spender, value: amount });
            true
        }

        fn totalSupply(self: @ComponentState<TContractState>) -> u256 {
            Self::total_supply(self)
        }

        fn balanceOf(self: @ComponentState<TContractState>, account: ContractAddress) -> u256 {
            Self::balance_of(self, account)
        }

        fn transferFrom(
            ref self: ComponentState<TContractState>,
            sender: ContractAddress,
            recipient: ContractAddress,
            amount: u256,
        ) -> bool {
            Self::transfer_from(ref self, sender, recipient, amount)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of ERC20Internal<TContractState> {
        fn initialize(
            ref self: ComponentState<TContractState>,
            name: ByteArray,
            symbol: ByteArray,
            transferable: bool,
        ) {
            self.token_name.write(name);
            self.token_symbol.write(symbol);
            self.transferable.write(transferable);
        }

        fn issue(ref self: ComponentState<TContractState>, to: ContractAddress, value: u256) {
            self.supply.write(self.supply.read() + value);
            self.credit(to, value);
            self.emit(Transfer { from: Zero::zero(), to, value });
        }

        fn retire(ref self: ComponentState<TContractState>, from: ContractAddress, value: u256) {
            self.debit(from, value);
            self.supply.write(self.supply.read() - value);
            self.emit(Transfer { from, to: Zero::zero(), value });
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of Private<TContractState> {
        fn assert_transferable(self: @ComponentState<TContractState>) {
            assert(self.transferable.read(), errors::NOT_TRANSFERABLE);
        }

        fn move_tokens(
            ref self: ComponentState<TContractState>,
            from: ContractAddress,
            to: ContractAddress,
            value: u256,
        ) {
            self.debit(from, value);
            self.credit(to, value);
            self.emit(Transfer { from, to, value });
        }

        fn credit(ref self: ComponentState<TContractState>, account: ContractAddress, value: u256) {
            assert(account.is_non_zero(), errors::ZERO_RECIPIENT);
            self.balances.write(account, self.balances.read(account) + value);
        }

        fn debit(ref self: ComponentState<TContractState>, account: ContractAddress, value: u256) {
            let balance = self.balances.read(account);
            assert(value <= balance, errors::BALANCE_TOO_LOW);
            self.balances.write(account, balance - value);
        }
    }
}
