//! The guard on a governance contract's own settings.

use starknet::{get_caller_address, get_contract_address};

pub mod errors {
    pub const NOT_A_PROPOSAL: felt252 = 'Only a passed proposal may call';
}

/// Governance calls its own guarded entry points only while it applies a passed proposal.
pub fn assert_by_proposal() {
    assert(get_caller_address() == get_contract_address(), errors::NOT_A_PROPOSAL);
}
