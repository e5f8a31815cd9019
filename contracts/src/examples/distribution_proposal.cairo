//! A worked arbitrary proposal: deploy a Merkle distributor, fund it from the treasury and add
//! its root.
//!
//! Submit it with `submit_arbitrary_proposal`. It computes the root and the total from its list of
//! recipients, so voters see everyone who is paid. `govcrier airdrop` gives the proofs for a list.

use starknet::{ClassHash, ContractAddress};

#[derive(Copy, Drop, Serde)]
pub struct Recipient {
    pub address: ContractAddress,
    pub amount: u128,
}

#[starknet::interface]
pub trait IDistributionProposal<TState> {
    /// `distributor_class` is a declared `Distributor`.
    fn execute_arbitrary_proposal(
        ref self: TState,
        distributor_class: ClassHash,
        token: ContractAddress,
        recipients: Span<Recipient>,
    );
}

pub mod errors {
    pub const BAD_RECIPIENT: felt252 = 'Recipient is zero or repeated';
    pub const NO_RECIPIENTS: felt252 = 'No recipients given';
}

#[starknet::contract]
pub mod DistributionProposal {
    use core::dict::Felt252Dict;
    use core::num::traits::Zero;
    use starknet::syscalls::deploy_syscall;
    use starknet::{
        ClassHash, ContractAddress, SyscallResultTrait, get_contract_address, get_tx_info,
    };
    use crate::distribution::distributor::{IDistributorDispatcher, IDistributorDispatcherTrait};
    use crate::distribution::merkle::{leaf, tree_root};
    use crate::governance::reserve::{IReserveDispatcher, IReserveDispatcherTrait};
    use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
    use super::{Recipient, errors};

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
    impl DistributionProposalImpl of super::IDistributionProposal<ContractState> {
        fn execute_arbitrary_proposal(
            ref self: ContractState,
            distributor_class: ClassHash,
            token: ContractAddress,
            recipients: Span<Recipient>,
        ) {
            let (root, total) = root_and_total(recipients);
            // This runs by library call, so "this contract" is governance.
            let governance = get_contract_address();
            let treasury = IReserveDispatcher { contract_address: governance }
                .get_treasury_address();

            // The transaction is in the salt so that the same list can be paid again.
            let salt = root + get_tx_info().transaction_hash;
            let arguments = array![token.into(), governance.into()];
            let (address, _) = deploy_syscall(distributor_class, salt, arguments.span(), false)
                .unwrap_syscall();
            ITransfersDispatcher { contract_address: treasury }
                .send_tokens_to_address(address, total, token);
            IDistributorDispatcher { contract_address: address }.add_root(root);
            self.emit(DistributorDeployed { address });
        }
    }

    /// An address can claim only its largest leaf, so a second one would strand tokens.
    fn root_and_total(recipients: Span<Recipient>) -> (felt252, u256) {
        assert(!recipients.is_empty(), errors::NO_RECIPIENTS);
        let mut seen: Felt252Dict<bool> = Default::default();
        let mut leaves = array![];
        let mut total: u256 = 0;
        for recipient in recipients {
            let Recipient { address, amount } = *recipient;
            assert(address.is_non_zero() && !seen.get(address.into()), errors::BAD_RECIPIENT);
            seen.insert(address.into(), true);
            leaves.append(leaf(address, amount));
            total += amount.into();
        }
        (tree_root(leaves.span()), total)
    }
}
