//! Contracts that misbehave on purpose.

use starknet::ContractAddress;

/// A proposal's class that applies proposal 0 from inside its own application.
#[starknet::contract]
pub mod ReentrantProposal {
    use starknet::get_contract_address;
    use crate::governance::upgrades::{IUpgradesDispatcher, IUpgradesDispatcherTrait};

    #[storage]
    struct Storage {}

    #[external(v0)]
    fn execute_arbitrary_proposal(ref self: ContractState) {
        IUpgradesDispatcher { contract_address: get_contract_address() }.apply_passed_proposal(0);
    }
}

#[starknet::interface]
pub trait IOddToken<TState> {
    /// Makes the next `transfer` call `target` before it answers.
    fn call_back(ref self: TState, target: ContractAddress, selector: felt252, argument: felt252);
}

/// A token whose balances never move, whatever its transfers answer.
#[starknet::contract]
pub mod OddToken {
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use starknet::syscalls::call_contract_syscall;
    use starknet::{ContractAddress, SyscallResultTrait};

    #[storage]
    struct Storage {
        answer: bool,
        callback: Option<(ContractAddress, felt252, felt252)>,
    }

    #[constructor]
    fn constructor(ref self: ContractState, answer: bool) {
        self.answer.write(answer);
    }

    #[abi(embed_v0)]
    impl OddTokenImpl of super::IOddToken<ContractState> {
        fn call_back(
            ref self: ContractState, target: ContractAddress, selector: felt252, argument: felt252,
        ) {
            self.callback.write(Some((target, selector, argument)));
        }
    }

    #[external(v0)]
    fn balance_of(self: @ContractState, account: ContractAddress) -> u256 {
        1000
    }

    #[external(v0)]
    fn transfer(ref self: ContractState, recipient: ContractAddress, amount: u256) -> bool {
        if let Some((target, selector, argument)) = self.callback.read() {
            self.callback.write(None);
            call_contract_syscall(target, selector, [argument].span()).unwrap_syscall();
        }
        self.answer.read()
    }

    #[external(v0)]
    fn transfer_from(
        ref self: ContractState, sender: ContractAddress, recipient: ContractAddress, amount: u256,
    ) -> bool {
        self.answer.read()
    }

    #[external(v0)]
    fn approve(ref self: ContractState, spender: ContractAddress, amount: u256) -> bool {
        self.answer.read()
    }
}

/// An AMM and a lending market that accept a deposit and take nothing.
#[starknet::contract]
pub mod IdleProtocol {
    use starknet::ContractAddress;

    #[storage]
    struct Storage {}

    #[external(v0)]
    fn deposit(ref self: ContractState, token: ContractAddress, amount: felt252) {}

    #[external(v0)]
    fn deposit_liquidity(ref self: ContractState, pool: [felt252; 4], amount: u256) {}
}
