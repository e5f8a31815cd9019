//! A worked arbitrary proposal: deploy a Merkle distributor, fund it from the treasury and add
//! its root.
//!
//! An arbitrary proposal takes no calldata, so its terms are constants and voters approve them
//! with the class hash. Copy this file, and change `ROOT` and `TOTAL`.

use starknet::ClassHash;

/// Two leaves: 600 tokens for 0xa11ce and 400 for 0xb0b.
pub const ROOT: felt252 = 0x4048725206df828974efd2ee0fe808bd2066a065d83adba2ecd9bbc9eb42fb6;
pub const TOTAL: u256 = 1_000_000_000_000_000_000_000;

/// The build script checks this against the compiled `Distributor`.
#[cfg(not(test))]
fn distributor_class() -> ClassHash {
    0x2e114040f439a67b1d4ab88613f5e05fc23a31aaa316c27b755aa1ef4ab2d5f.try_into().unwrap()
}

#[cfg(test)]
fn distributor_class() -> ClassHash {
    crate::distribution::distributor::Distributor::TEST_CLASS_HASH
}

#[starknet::contract]
pub mod DistributionProposal {
    use starknet::syscalls::deploy_syscall;
    use starknet::{ContractAddress, SyscallResultTrait, get_contract_address};
    use crate::distribution::distributor::{IDistributorDispatcher, IDistributorDispatcherTrait};
    use crate::governance::contract::{IGovernanceDispatcher, IGovernanceDispatcherTrait};
    use crate::governance::staking::{IStakingDispatcher, IStakingDispatcherTrait};
    use crate::governance::upgrades::IArbitraryProposal;
    use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
    use super::{ROOT, TOTAL, distributor_class};

    // Anything stored here would be written into governance's own storage.
    #[storage]
    struct Storage {}

    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        DistributorDeployed: DistributorDeployed,
    }

    #[derive(Drop, starknet::Event)]
    struct DistributorDeployed {
        address: ContractAddress,
    }

    #[abi(embed_v0)]
    impl ArbitraryProposalImpl of IArbitraryProposal<ContractState> {
        fn execute_arbitrary_proposal(ref self: ContractState) {
            // This runs by library call, so "this contract" is governance.
            let governance = get_contract_address();
            let token = IStakingDispatcher { contract_address: governance }
                .get_floating_token_address();
            let treasury = IGovernanceDispatcher { contract_address: governance }
                .get_treasury_address();

            let arguments = array![token.into(), governance.into()];
            let (address, _) = deploy_syscall(distributor_class(), ROOT, arguments.span(), false)
                .unwrap_syscall();
            ITransfersDispatcher { contract_address: treasury }
                .send_tokens_to_address(address, TOTAL, token);
            IDistributorDispatcher { contract_address: address }.add_root(ROOT);
            self.emit(DistributorDeployed { address });
        }
    }
}
