use crate::access::by_proposal::errors::NOT_A_PROPOSAL;
use crate::governance::lifecycle::ILifecycleDispatcherTrait;
use crate::governance::proposals_interface::IProposalsDispatcherTrait;
use crate::governance::rules::{
    CustomProposalConfig, IRulesDispatcherTrait, IRulesSafeDispatcher, IRulesSafeDispatcherTrait,
    errors,
};
use crate::governance::safeguards::errors::{
    BAD_DELAY, BAD_MIN_QUORUM, BAD_PROPOSAL_LIMIT, BAD_WINDOW,
};
use crate::governance::safeguards::{ISafeguardsSafeDispatcher, ISafeguardsSafeDispatcherTrait};
use crate::governance::upgrades::IUpgradesDispatcherTrait;
use super::setup::{
    DAY, DELAY, DaoTrait, SAFEGUARDS, START, WEEK, act_as, emitted, emitted_last, felts, new_dao,
    refused,
};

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

    let now = starknet::get_block_timestamp();
    for terms in [(earlier, 100_u128, START + WEEK), (dao.signal(), 250, now + 7200)].span() {
        let (id, quorum, deadline) = *terms;
        assert_eq!(dao.proposals.get_proposal_quorum(id), quorum);
        let details = dao.proposals.get_proposal_details(id);
        assert_eq!(details.proposal_vote_end_timestamp, deadline);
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

#[test]
fn safeguards_change_by_proposal_within_bounds_and_bind_later_proposals_only() {
    let dao = new_dao();
    let safe = ISafeguardsSafeDispatcher { contract_address: dao.address };
    assert_eq!(safe.get_safeguards().unwrap(), SAFEGUARDS);
    refused(safe.set_safeguards(3600, 86400, 1, 1), NOT_A_PROPOSAL);
    act_as(dao.address);
    refused(safe.set_safeguards(3599, 86400, 1, 1), BAD_DELAY);
    refused(safe.set_safeguards(30 * 86400 + 1, 86400, 1, 1), BAD_DELAY);
    refused(safe.set_safeguards(3600, 86399, 1, 1), BAD_WINDOW);
    refused(safe.set_safeguards(3600, 90 * 86400 + 1, 1, 1), BAD_WINDOW);
    refused(safe.set_safeguards(3600, 86400, 0, 1), BAD_MIN_QUORUM);
    refused(safe.set_safeguards(3600, 86400, 501, 1), BAD_MIN_QUORUM);
    refused(safe.set_safeguards(3600, 86400, 1, 0), BAD_PROPOSAL_LIMIT);
    refused(safe.set_safeguards(3600, 86400, 1, 21), BAD_PROPOSAL_LIMIT);

    let earlier = dao.signal();
    super::setup::forget_events(dao.address);
    act_as(dao.address);
    safe.set_safeguards(3600, 86400, 500, 2).unwrap();
    let keys = (selector!("SafeguardsEvent"), selector!("SafeguardsSet"));
    emitted_last(dao.address, keys, (3600, 86400, 500, 2));
    assert_eq!(dao.lifecycle.get_proposal(earlier).executable_at, START + WEEK + DELAY);
    let later = dao.lifecycle.get_proposal(dao.signal());
    let ready = START + WEEK + 3600;
    assert_eq!((later.executable_at, later.expires_at, later.quorum), (ready, ready + DAY, 500));
}
