//! Questions to a contract whose code has just been replaced, and may now lack anything.

use starknet::ContractAddress;
use starknet::syscalls::call_contract_syscall;

/// Whether the view `selector` exists and answers with the one felt `expected`.
pub fn answers(contract: ContractAddress, selector: felt252, expected: felt252) -> bool {
    match call_contract_syscall(contract, selector, [].span()) {
        Ok(answer) => answer == [expected].span(),
        Err(_) => false,
    }
}

/// Whether all these functions exist. Each must take arguments: it is called with none, so it
/// fails before it can do anything, and the reason shows whether it was found.
pub fn has_functions(contract: ContractAddress, selectors: Span<felt252>) -> bool {
    let mut found = true;
    for selector in selectors {
        found = match call_contract_syscall(contract, *selector, [].span()) {
            Ok(_) => false,
            Err(reason) => found && reason.len() != 0 && *reason[0] != 'ENTRYPOINT_NOT_FOUND',
        };
    }
    found
}
