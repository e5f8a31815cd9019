//! Cancelling a proposal, and one view of all its terms and its state.

use starknet::ContractAddress;
use crate::governance::proposals_interface::ProposalState;

#[derive(Copy, Debug, Drop, PartialEq, Serde)]
pub struct ProposalView {
    pub state: ProposalState,
    pub payload: felt252,
    pub to_upgrade: u64,
    pub proposer: ContractAddress,
    pub block: u64,
    pub ends_at: u64,
    /// The end of the delay. Zero for a proposal made before the safeguards, which has none.
    pub executable_at: u64,
    /// The end of the window. Zero for a proposal made before the safeguards, which has none.
    pub expires_at: u64,
    pub supply: u128,
    pub quorum: u128,
    /// False for a proposal made before the safeguards: no votes count toward its quorum too.
    pub quorum_counts_only_yes: bool,
    pub yes: u128,
    pub no: u128,
    /// A guardian cannot cancel such a proposal.
    pub only_removes_guardians: bool,
    /// Zero unless it is cancelled. Governance's own address means a later proposal.
    pub cancelled_by: ContractAddress,
}

#[starknet::interface]
pub trait ILifecycle<TState> {
    /// Ends a proposal that is open, scheduled or ready. These may call it:
    /// - its proposer, or a later proposal;
    /// - a guardian of the treasury, until the delay ends, unless it only removes guardians;
    /// - anyone, while it is open, if its proposer no longer has the power that making it took.
    ///   Otherwise one holder could lend the same votes to one new proposer after another.
    fn cancel_proposal(ref self: TState, prop_id: felt252);
    fn get_proposal(self: @TState, prop_id: felt252) -> ProposalView;
}

pub mod errors {
    pub const DELAY_OVER: felt252 = 'Delay has ended';
    pub const FINISHED: felt252 = 'Proposal is finished';
    pub const GUARDIAN_REMOVAL: felt252 = 'Cannot veto a guardian removal';
    pub const NOT_ALLOWED: felt252 = 'Not the proposer or a guardian';
}

#[starknet::component]
pub mod LifecycleComponent {
    use starknet::storage::{StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess};
    use starknet::{ContractAddress, get_block_timestamp, get_caller_address, get_contract_address};
    use crate::access::ownable::{IOwnableDispatcher, IOwnableDispatcherTrait};
    use crate::governance::proposals::ProposalsComponent;
    use crate::governance::proposals::ProposalsComponent::{
        Proposal, ProposalTrait, ProposalsInternal, may_propose,
    };
    use crate::governance::proposals_interface::{ProposalState, kind};
    use crate::governance::reserve::ReserveComponent;
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::rules::{CustomProposalConfigTrait, RulesComponent};
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::snapshots::ISnapshotsDispatcherTrait;
    use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
    use super::{ProposalView, errors};

    #[storage]
    pub struct Storage {}

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        ProposalCancelled: ProposalCancelled,
    }

    #[derive(Drop, starknet::Event)]
    pub struct ProposalCancelled {
        pub prop_id: felt252,
        pub by: ContractAddress,
    }

    #[embeddable_as(LifecycleImpl)]
    impl Lifecycle<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Proposals: ProposalsComponent::HasComponent<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of super::ILifecycle<ComponentState<TContractState>> {
        fn cancel_proposal(ref self: ComponentState<TContractState>, prop_id: felt252) {
            let proposal = Self::get_proposal(@self, prop_id);
            let unfinished = match proposal.state {
                ProposalState::Open | ProposalState::Scheduled | ProposalState::Ready => true,
                _ => false,
            };
            assert(unfinished, errors::FINISHED);
            let by = get_caller_address();
            if by != proposal.proposer
                && by != get_contract_address()
                && !self.is_abandoned(proposal) {
                assert(self.is_guardian(by), errors::NOT_ALLOWED);
                assert(!proposal.only_removes_guardians, errors::GUARDIAN_REMOVAL);
                assert(get_block_timestamp() < proposal.executable_at, errors::DELAY_OVER);
            }
            let mut proposals = get_dep_component_mut!(ref self, Proposals);
            proposals.proposal_cancelled_by.write(prop_id, by);
            self.emit(ProposalCancelled { prop_id, by });
        }

        #[inline(never)]
        fn get_proposal(self: @ComponentState<TContractState>, prop_id: felt252) -> ProposalView {
            let proposals = get_dep_component!(self, Proposals);
            let terms = proposals.known(prop_id);
            let (yes, no) = proposals.tallies.read(prop_id);
            ProposalView {
                state: proposals.state_of(prop_id),
                payload: terms.payload,
                to_upgrade: terms.to_upgrade,
                proposer: terms.proposer,
                block: terms.block,
                ends_at: terms.ends_at,
                executable_at: terms.executable_at,
                expires_at: terms.expires_at,
                supply: terms.supply,
                quorum: terms.quorum,
                quorum_counts_only_yes: terms.has_safeguards(),
                yes,
                no,
                only_removes_guardians: self.only_removes_guardians(prop_id, terms),
                cancelled_by: proposals.proposal_cancelled_by.read(prop_id),
            }
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Proposals: ProposalsComponent::HasComponent<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of Private<TContractState> {
        fn is_abandoned(self: @ComponentState<TContractState>, proposal: ProposalView) -> bool {
            let snapshots = get_dep_component!(self, Votes).snapshots();
            proposal.state == ProposalState::Open
                && !may_propose(snapshots.power_of(proposal.proposer), proposal.supply)
        }

        /// Once the treasury has another owner, no proposal can remove its guardians, so they lose
        /// their veto here.
        fn is_guardian(self: @ComponentState<TContractState>, address: ContractAddress) -> bool {
            let contract_address = get_dep_component!(self, Reserve).treasury.read();
            ITransfersDispatcher { contract_address }.is_guardian(address)
                && IOwnableDispatcher { contract_address }.owner() == get_contract_address()
        }

        /// Any other call in the list brings the veto back, or a removal could shield a payment.
        fn only_removes_guardians(
            self: @ComponentState<TContractState>, prop_id: felt252, terms: Proposal,
        ) -> bool {
            let calls = if terms.to_upgrade == kind::CALLS {
                get_dep_component!(self, Proposals).calls_of(prop_id)
            } else if terms.to_upgrade == kind::CUSTOM {
                let custom_type = terms.payload.try_into().unwrap();
                get_dep_component!(self, Rules).known_type(custom_type).as_calls([].span())
            } else {
                [].span()
            };
            let treasury = get_dep_component!(self, Reserve).treasury.read();
            let mut only = !calls.is_empty();
            for call in calls {
                only = only
                    && *call.to == treasury
                    && *call.selector == selector!("remove_guardian");
            }
            only
        }
    }
}
