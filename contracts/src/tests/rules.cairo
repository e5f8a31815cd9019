use crate::access::by_proposal::errors::NOT_A_PROPOSAL;
use crate::governance::proposals_interface::IProposalsDispatcherTrait;
use crate::governance::rules::{
    CustomProposalConfig, IRulesDispatcherTrait, IRulesSafeDispatcher, IRulesSafeDispatcherTrait,
    errors,
};
use crate::governance::upgrades::IUpgradesDispatcherTrait;
use super::setup::{DaoTrait, START, WEEK, act_as, emitted, felts, new_dao, refused};

const RULES: felt252 = selector!("RulesEvent");
const CONFIG: CustomProposalConfig = CustomProposalConfig {
    target: 'target', selector: 'selector', library_call: true, proposal_voting_time: 7200,
};

#[test]
fn new_params_bind_later_proposals_only() {
    let dao = new_dao();
    let earlier = dao.signal();
    dao.upgrades.apply_passed_proposal(dao.pass_custom(3, (25, 7200)));
    emitted(dao.address, (RULES, selector!("ProposalParamsSet")), (25, 7200));
    assert_eq!(dao.rules.get_default_proposal_params(), (25, 7200));

    for terms in [(earlier, 100_u128, WEEK), (dao.signal(), 250, 7200)].span() {
        let (id, quorum, seconds) = *terms;
        assert_eq!(dao.proposals.get_proposal_quorum(id), quorum);
        let details = dao.proposals.get_proposal_details(id);
        assert_eq!(details.proposal_vote_end_timestamp, START + seconds);
    }
}

#[test]
fn a_proposal_adds_a_custom_type() {
    let dao = new_dao();
    assert_eq!(felts(dao.rules.get_custom_proposal_type(20)), [0, 0, 0, 0].span());
    dao.upgrades.apply_passed_proposal(dao.pass_custom(4, CONFIG));
    let data = (20, 'target', 'selector', 1, 7200);
    emitted(dao.address, (RULES, selector!("CustomProposalTypeAdded")), data);
    assert_eq!(dao.rules.get_custom_proposal_type(20), CONFIG);
    assert_eq!(dao.rules.get_custom_proposal_type_count(), 21);
}

#[test]
fn only_a_proposal_changes_the_rules() {
    let safe = IRulesSafeDispatcher { contract_address: new_dao().address };
    refused(safe.set_default_proposal_params(10, 7200), NOT_A_PROPOSAL);
    refused(safe.add_custom_proposal_config(CONFIG), NOT_A_PROPOSAL);
}

#[test]
fn rules_stay_within_bounds() {
    let dao = new_dao();
    let safe = IRulesSafeDispatcher { contract_address: dao.address };
    act_as(dao.address);
    safe.set_default_proposal_params(1, 3600).unwrap();
    safe.set_default_proposal_params(50, 90 * 86400).unwrap();
    refused(safe.set_default_proposal_params(0, 7200), errors::BAD_QUORUM);
    refused(safe.set_default_proposal_params(51, 7200), errors::BAD_QUORUM);
    refused(safe.set_default_proposal_params(10, 3599), errors::BAD_VOTING_TIME);
    refused(safe.set_default_proposal_params(10, 90 * 86400 + 1), errors::BAD_VOTING_TIME);

    let bad = [
        (CustomProposalConfig { target: 0, ..CONFIG }, errors::BAD_TARGET),
        (CustomProposalConfig { target: -1, ..CONFIG }, errors::BAD_TARGET),
        (CustomProposalConfig { selector: 0, ..CONFIG }, errors::BAD_TARGET),
        (CustomProposalConfig { proposal_voting_time: 1, ..CONFIG }, errors::BAD_VOTING_TIME),
    ];
    for case in bad.span() {
        let (config, reason) = *case;
        refused(safe.add_custom_proposal_config(config), reason);
    }
}
