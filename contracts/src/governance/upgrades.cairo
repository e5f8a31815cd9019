//! Applying passed proposals, and the limits on what they may do.

#[starknet::interface]
pub trait IUpgrades<TState> {
    /// Anyone may call it, once per passed proposal, after its delay and within its window.
    /// If the proposal's own call fails, so does this one, and it can be tried again.
    fn apply_passed_proposal(ref self: TState, prop_id: felt252);
    fn is_proposal_applied(self: @TState, prop_id: felt252) -> bool;
    /// The proposals that can be applied now.
    fn get_appliable_proposals(self: @TState) -> Span<felt252>;
}

/// The function that an arbitrary proposal's class must have. It runs as governance itself, with
/// the proposal's calldata as its arguments.
pub const ARBITRARY_SELECTOR: felt252 = selector!("execute_arbitrary_proposal");

pub mod errors {
    pub const ALREADY_APPLIED: felt252 = 'Proposal already applied';
    pub const EXPIRED: felt252 = 'Proposal has expired';
    pub const GRANTS_TOO_LARGE: felt252 = 'Grants exceed the voting supply';
    pub const IN_DELAY: felt252 = 'Delay has not ended';
    pub const MEMBERS_FUNDS: felt252 = 'Call spends stakes or reserve';
    pub const NOT_PASSED: felt252 = 'Proposal has not passed';
    pub const QUORUM_OUT_OF_REACH: felt252 = 'Grant puts quorum out of reach';
    pub const SAME_BLOCK: felt252 = 'Proposal made in this block';
    pub const VOTING_TOKEN_CALL: felt252 = 'Call would change voting power';
    pub const WOULD_FREEZE: felt252 = 'Class would freeze governance';
}

#[starknet::component]
pub mod UpgradesComponent {
    use starknet::account::Call;
    use starknet::storage::{StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess};
    use starknet::syscalls::{call_contract_syscall, library_call_syscall, replace_class_syscall};
    use starknet::{SyscallResultTrait, get_block_number, get_contract_address};
    use crate::access::probe;
    use crate::distribution::airdrop::AirdropComponent;
    use crate::distribution::airdrop::AirdropComponent::AirdropInternal;
    use crate::governance::proposals::ProposalsComponent;
    use crate::governance::proposals::ProposalsComponent::{Proposal, ProposalsInternal};
    use crate::governance::proposals_interface::errors::CANCELLED;
    use crate::governance::proposals_interface::{ProposalState, kind};
    use crate::governance::reserve::ReserveComponent;
    use crate::governance::reserve::ReserveComponent::ReserveInternal;
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::rules::{CustomProposalConfigTrait, RulesComponent};
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::erc20;
    use super::{ARBITRARY_SELECTOR, errors};

    #[storage]
    pub struct Storage {}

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
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of super::IUpgrades<ComponentState<TContractState>> {
        fn apply_passed_proposal(ref self: ComponentState<TContractState>, prop_id: felt252) {
            let mut proposals = get_dep_component_mut!(ref self, Proposals);
            assert_ready(proposals.state_of(prop_id));
            let proposal = proposals.known(prop_id);
            // For a proposal made before the safeguards, this is all that stops a flash loan.
            assert(proposal.block < get_block_number(), errors::SAME_BLOCK);
            // Marked before any outside code runs, so that code cannot apply it again.
            proposals.proposal_applied.write(prop_id, true);

            let supply = get_dep_component!(@self, Votes).voting_supply();
            let granted = get_dep_component!(@self, Reserve).unminted_grants.read();
            self.execute(prop_id, proposal);
            self.assert_grants_bounded(prop_id, supply, granted);
            let upgrade_type = proposal.to_upgrade;
            self.emit(Upgraded { prop_id: prop_id.try_into().unwrap(), upgrade_type });
        }

        fn is_proposal_applied(self: @ComponentState<TContractState>, prop_id: felt252) -> bool {
            let proposals = get_dep_component!(self, Proposals);
            proposals.assert_known(prop_id);
            proposals.proposal_applied.read(prop_id)
        }

        fn get_appliable_proposals(self: @ComponentState<TContractState>) -> Span<felt252> {
            get_dep_component!(self, Proposals).in_state(ProposalState::Ready)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Proposals: ProposalsComponent::HasComponent<TContractState>,
        impl Rules: RulesComponent::HasComponent<TContractState>,
        impl Airdrop: AirdropComponent::HasComponent<TContractState>,
        impl Reserve: ReserveComponent::HasComponent<TContractState>,
        impl Votes: VotesComponent::HasComponent<TContractState>,
    > of UpgradesInternal<TContractState> {
        fn execute(ref self: ComponentState<TContractState>, prop_id: felt252, proposal: Proposal) {
            let Proposal { payload, to_upgrade, supply, .. } = proposal;
            let proposals = get_dep_component!(@self, Proposals);
            // Submission checked each payload, so the conversions cannot fail.
            if to_upgrade == kind::GOVERNANCE_CLASS {
                replace_class_syscall(payload.try_into().unwrap()).unwrap_syscall();
                self.assert_still_governs();
            } else if to_upgrade == kind::AIRDROP_ROOT {
                let mut airdrop = get_dep_component_mut!(ref self, Airdrop);
                airdrop.open_with_default_cap(payload, supply);
            } else if to_upgrade == kind::CUSTOM {
                let config = get_dep_component!(@self, Rules)
                    .known_type(payload.try_into().unwrap());
                let calldata = proposals.calldata_of(prop_id);
                if config.library_call {
                    self.run_class(config.target, config.selector, calldata);
                } else {
                    self.make_calls(config.as_calls(calldata));
                }
            } else if to_upgrade == kind::ARBITRARY {
                self.run_class(payload, ARBITRARY_SELECTOR, proposals.calldata_of(prop_id));
            } else if to_upgrade == kind::CALLS {
                self.make_calls(proposals.calls_of(prop_id));
            }
        }

        fn run_class(
            self: @ComponentState<TContractState>,
            class: felt252,
            selector: felt252,
            calldata: Span<felt252>,
        ) {
            library_call_syscall(class.try_into().unwrap(), selector, calldata).unwrap_syscall();
            self.assert_still_governs();
        }

        /// Governance owns the voting token and holds its members' floating tokens, so calls to
        /// those two are limited.
        fn make_calls(self: @ComponentState<TContractState>, calls: Span<Call>) {
            let voting_token = get_dep_component!(self, Votes).snapshots().contract_address;
            for call in calls {
                let call = *call;
                if call.to == voting_token {
                    assert(call.selector == selector!("upgrade"), errors::VOTING_TOKEN_CALL);
                    make_call(call);
                    self.assert_still_governs();
                } else if get_dep_component!(self, Reserve).is_in_custody(call.to) {
                    assert(!erc20::grants_allowance(call.selector), errors::MEMBERS_FUNDS);
                    let before = erc20::held(call.to);
                    make_call(call);
                    assert(erc20::held(call.to) >= before, errors::MEMBERS_FUNDS);
                } else {
                    make_call(call);
                }
            }
        }

        /// Checks that the code now at governance's address, and at its voting token's, can still
        /// take a proposal through. This catches a wrong class, not one written to deceive.
        #[inline(never)]
        fn assert_still_governs(self: @ComponentState<TContractState>) {
            let this = get_contract_address();
            let count = get_dep_component!(self, Proposals).proposal_count.read();
            let token = get_dep_component!(self, Votes).snapshots().contract_address;
            let steps = [
                selector!("submit_proposal"), selector!("vote"), selector!("apply_passed_proposal"),
            ];
            let weights = [selector!("power_of"), selector!("power_at")];
            assert(
                probe::answers(this, selector!("get_proposal_count"), count.into())
                    && probe::answers(this, selector!("get_governance_token_address"), token.into())
                    && probe::has_functions(this, steps.span())
                    && probe::answers(token, selector!("owner"), this.into())
                    && probe::has_functions(token, weights.span()),
                errors::WOULD_FREEZE,
            );
        }

        /// Grantees may never vote, yet their votes raise the quorum. So a proposal that adds
        /// grants may at most double the supply, and its own yes votes must reach the quorum that
        /// holds once every grant is minted. `supply` and `granted` are from before it ran.
        fn assert_grants_bounded(
            self: @ComponentState<TContractState>, prop_id: felt252, supply: u128, granted: u128,
        ) {
            let future_supply = get_dep_component!(self, Votes).voting_supply()
                + get_dep_component!(self, Reserve).unminted_grants.read();
            if future_supply > supply + granted {
                assert(future_supply - supply <= supply, errors::GRANTS_TOO_LARGE);
                let (yes, _) = get_dep_component!(self, Proposals).tallies.read(prop_id);
                let future_quorum = get_dep_component!(self, Rules).quorum_of(future_supply);
                assert(yes >= future_quorum, errors::QUORUM_OUT_OF_REACH);
            }
        }
    }

    fn assert_ready(state: ProposalState) {
        let refusal = match state {
            ProposalState::Ready => { return; },
            ProposalState::Open | ProposalState::Rejected => errors::NOT_PASSED,
            ProposalState::Scheduled => errors::IN_DELAY,
            ProposalState::Applied => errors::ALREADY_APPLIED,
            ProposalState::Cancelled => CANCELLED,
            ProposalState::Expired => errors::EXPIRED,
        };
        core::panic_with_felt252(refusal);
    }

    fn make_call(call: Call) {
        call_contract_syscall(call.to, call.selector, call.calldata).unwrap_syscall();
    }
}
