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

/// An old token with six decimals, which has `balanceOf` and no `balance_of`. It only counts what
/// it has sent.
#[starknet::contract]
pub mod CamelToken {
    use starknet::ContractAddress;
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};

    #[storage]
    struct Storage {
        sent: u256,
    }

    #[external(v0)]
    fn decimals(self: @ContractState) -> u8 {
        6
    }

    #[external(v0)]
    fn balanceOf(self: @ContractState, account: ContractAddress) -> u256 {
        1000 - self.sent.read()
    }

    #[external(v0)]
    fn transfer(ref self: ContractState, recipient: ContractAddress, amount: u256) -> bool {
        self.sent.write(self.sent.read() + amount);
        true
    }
}

/// A proposal's class that replaces governance's code with the class that it is given.
#[starknet::contract]
pub mod ReplacingProposal {
    #[storage]
    struct Storage {}

    #[external(v0)]
    fn execute_arbitrary_proposal(ref self: ContractState, class: starknet::ClassHash) {
        starknet::syscalls::replace_class_syscall(class).unwrap();
    }
}

/// A later version of the treasury or the voting token, which keeps only its owner and `upgrade`.
#[starknet::contract]
pub mod OwnedShell {
    use crate::access::ownable::OwnableComponent;
    use crate::access::upgradeable::UpgradeableComponent;

    component!(path: OwnableComponent, storage: ownable, event: OwnableEvent);
    component!(path: UpgradeableComponent, storage: upgradeable, event: UpgradeableEvent);

    #[abi(embed_v0)]
    impl OwnableImpl = OwnableComponent::OwnableImpl<ContractState>;
    #[abi(embed_v0)]
    impl UpgradeableImpl = UpgradeableComponent::UpgradeableImpl<ContractState>;

    #[storage]
    struct Storage {
        #[substorage(v0)]
        ownable: OwnableComponent::Storage,
        #[substorage(v0)]
        upgradeable: UpgradeableComponent::Storage,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        OwnableEvent: OwnableComponent::Event,
        UpgradeableEvent: UpgradeableComponent::Event,
    }
}
