//! Applying passed proposals.

#[starknet::interface]
pub trait IUpgrades<TState> {
    /// Anyone may call it, once per passed proposal, from the block after the one that made it.
    /// If the proposal's own call fails, so does this one, and it can be applied later.
    fn apply_passed_proposal(ref self: TState, prop_id: felt252);
    fn is_proposal_applied(self: @TState, prop_id: felt252) -> bool;
    /// The proposals that have passed and are not applied yet.
    fn get_appliable_proposals(self: @TState) -> Span<felt252>;
}

/// What the class of an arbitrary proposal implements. It runs as governance itself.
#[starknet::interface]
pub trait IArbitraryProposal<TState> {
    fn execute_arbitrary_proposal(ref self: TState);
}

pub mod errors {
    pub const ALREADY_APPLIED: felt252 = 'Proposal already applied';
    pub const NOT_PASSED: felt252 = 'Proposal has not passed';
    pub const SAME_BLOCK: felt252 = 'Proposal made in this block';
}

#[starknet::component]
pub mod UpgradesComponent {
    use starknet::storage::{Map, StorageMapReadAccess, StorageMapWriteAccess};
    use starknet::syscalls::{call_contract_syscall, library_call_syscall, replace_class_syscall};
    use starknet::{SyscallResultTrait, get_block_number};
    use crate::distribution::airdrop::AirdropComponent;
    use crate::distribution::airdrop::AirdropComponent::AirdropInternal;
    use crate::governance::proposals::ProposalsComponent;
    use crate::governance::proposals::ProposalsComponent::{Proposal, ProposalsInternal};
    use crate::governance::proposals_interface::{kind, status};
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::rules::{CustomProposalConfig, RulesComponent};
    use super::{IArbitraryProposalDispatcherTrait, IArbitraryProposalLibraryDispatcher, errors};

    #[storage]
    pub struct Storage {
        proposal_applied: Map<felt252, bool>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Upgraded: Upgraded,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Upgraded {
        pub prop_id: u64,
        pub upgrade_type: u64,
    }

    #[embeddable_as(UpgradesImpl)]
    impl Upgrades<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Proposals: ProposalsComponent::HasComponent<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Airdrop: AirdropComponent::HasComponent<TContractState>,
    > of super::IUpgrades<ComponentState<TContractState>> {
        fn apply_passed_proposal(ref self: ComponentState<TContractState>, prop_id: felt252) {
            let proposals = get_dep_component!(@self, Proposals);
            assert(proposals.status_of(prop_id) == status::PASSED, errors::NOT_PASSED);
            assert(!self.proposal_applied.read(prop_id), errors::ALREADY_APPLIED);
            let Proposal { payload, to_upgrade, block, .. } = proposals.known(prop_id);
            // Or one transaction could borrow a majority, stake it, pass a proposal early and
            // repay the loan with what that proposal takes.
            assert(block < get_block_number(), errors::SAME_BLOCK);
            // Marked before any outside code runs, so that code cannot apply it again.
            self.proposal_applied.write(prop_id, true);

            // Submission checked each payload, so the conversions cannot fail.
            if to_upgrade == kind::GOVERNANCE_CLASS {
                replace_class_syscall(payload.try_into().unwrap()).unwrap_syscall();
            } else if to_upgrade == kind::AIRDROP_ROOT {
                let mut airdrop = get_dep_component_mut!(ref self, Airdrop);
                airdrop.set_root(payload);
            } else if to_upgrade == kind::CUSTOM {
                let rules = get_dep_component!(@self, Rules);
                call(rules.known_type(payload.try_into().unwrap()), proposals.calldata_of(prop_id));
            } else if to_upgrade == kind::ARBITRARY {
                IArbitraryProposalLibraryDispatcher { class_hash: payload.try_into().unwrap() }
                    .execute_arbitrary_proposal();
            }
            self.emit(Upgraded { prop_id: prop_id.try_into().unwrap(), upgrade_type: to_upgrade });
        }

        fn is_proposal_applied(self: @ComponentState<TContractState>, prop_id: felt252) -> bool {
            get_dep_component!(self, Proposals).assert_known(prop_id);
            self.proposal_applied.read(prop_id)
        }

        fn get_appliable_proposals(self: @ComponentState<TContractState>) -> Span<felt252> {
            let mut ids = array![];
            for id in get_dep_component!(self, Proposals).with_status(status::PASSED) {
                if !self.proposal_applied.read(*id) {
                    ids.append(*id);
                }
            }
            ids.span()
        }
    }

    fn call(config: CustomProposalConfig, calldata: Span<felt252>) {
        let result = if config.library_call {
            library_call_syscall(config.target.try_into().unwrap(), config.selector, calldata)
        } else {
            call_contract_syscall(config.target.try_into().unwrap(), config.selector, calldata)
        };
        result.unwrap_syscall();
    }
}
