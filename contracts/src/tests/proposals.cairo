use starknet::ContractAddress;
use starknet::testing::set_block_timestamp;
use crate::governance::lifecycle::ILifecycleDispatcherTrait;
use crate::governance::proposals_interface::{
    IProposalsDispatcherTrait, IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait, errors,
    kind, status,
};
use crate::governance::rules::errors::UNKNOWN_CUSTOM_TYPE;
use crate::governance::rules::{CustomProposalConfig, IRulesDispatcherTrait};
use crate::governance::votes::IVotesDispatcherTrait;
use super::setup::{
    ALICE, BOB, DAY, Dao, DaoTrait, EVE, MONTH, STAKER, START, STRANGER, WEEK, act_as, emitted_last,
    felts, new_dao, refused,
};

const PROPOSED: (felt252, felt252) = (selector!("ProposalsEvent"), selector!("Proposed"));

fn setup() -> (Dao, IProposalsSafeDispatcher) {
    let dao = new_dao();
    (dao, IProposalsSafeDispatcher { contract_address: dao.address })
}

fn delegate(dao: Dao, from: ContractAddress, to: ContractAddress, amount: u128) {
    act_as(from);
    dao.votes.delegate_vote(to, array![], amount);
}

fn text(length: u32) -> ByteArray {
    let mut text = "";
    for _ in 0..length {
        text.append_byte('x');
    }
    text
}

#[test]
fn a_proposal_records_its_terms() {
    let dao = new_dao();
    assert_eq!(dao.proposals.submit_proposal('hello', kind::SIGNAL), 0);
    emitted_last(dao.address, PROPOSED, (0, 'hello', 4));
    assert_eq!(felts(dao.proposals.get_proposal_details(0)), felts(('hello', 4, START + WEEK)));
    assert_eq!(dao.proposals.get_proposal_status(0), status::OPEN);
    assert_eq!(dao.proposals.get_proposal_proposer(0), ALICE);
    assert_eq!(dao.proposals.get_proposal_supply(0), 1000);
    assert_eq!(dao.proposals.get_proposal_quorum(0), 100);
    assert_eq!(dao.proposals.get_vote_counts(0), (0, 0));
    assert_eq!(dao.proposals.get_proposal_text(0), ("", ""));
    assert!(dao.proposals.get_custom_proposal_calldata(0).is_empty());
    assert_eq!(dao.proposals.get_proposal_count(), 1);
}

#[test]
fn quorum_rounds_up() {
    let dao = new_dao();
    dao.stake(STAKER, MONTH, 1);
    assert_eq!(dao.proposals.get_proposal_quorum(dao.signal()), 101);
}

#[test]
fn proposing_takes_one_two_hundredth_of_the_supply() {
    let (dao, safe) = setup();
    act_as(STRANGER);
    refused(safe.submit_proposal(1, kind::SIGNAL), errors::BELOW_THRESHOLD);
    act_as(EVE);
    refused(safe.submit_proposal(1, kind::SIGNAL), errors::BELOW_THRESHOLD);
    refused(safe.submit_custom_proposal(0, [].span()), errors::BELOW_THRESHOLD);
    refused(safe.submit_described_proposal(1, kind::SIGNAL, "a", "b"), errors::BELOW_THRESHOLD);
    refused(safe.submit_described_custom_proposal(0, [].span(), "a", "b"), errors::BELOW_THRESHOLD);
    delegate(dao, BOB, EVE, 1);
    act_as(EVE);
    assert_eq!(dao.proposals.submit_proposal(1, kind::SIGNAL), 0);
}

#[test]
fn refuses_a_proposal_that_could_never_be_applied() {
    let (_, safe) = setup();
    for to_upgrade in [0, 2, kind::CUSTOM, kind::CALLS, 8].span() {
        refused(safe.submit_proposal(1, *to_upgrade), errors::BAD_KIND);
    }
    for to_upgrade in [kind::GOVERNANCE_CLASS, kind::ARBITRARY].span() {
        refused(safe.submit_proposal(0, *to_upgrade), errors::BAD_CLASS_HASH);
        refused(safe.submit_proposal(-1, *to_upgrade), errors::BAD_CLASS_HASH);
    }
    refused(safe.submit_custom_proposal(20, [].span()), UNKNOWN_CUSTOM_TYPE);
}

#[test]
fn a_custom_proposal_keeps_its_calldata() {
    let dao = new_dao();
    assert_eq!(dao.proposals.submit_custom_proposal(3, [20, 7200].span()), 0);
    emitted_last(dao.address, PROPOSED, (0, 3, 5));
    dao.proposals.submit_custom_proposal(1, ['other'].span());
    assert_eq!(dao.proposals.get_custom_proposal_calldata(0), [20, 7200].span());
    assert_eq!(dao.proposals.get_custom_proposal_calldata(1), ['other'].span());
    assert_eq!(felts(dao.proposals.get_proposal_details(0)), felts((3, 5, START + WEEK)));
}

#[test]
fn a_custom_type_can_have_its_own_voting_time() {
    let dao = new_dao();
    act_as(dao.address);
    let config = CustomProposalConfig {
        target: 1, selector: 1, library_call: false, proposal_voting_time: 7200,
    };
    let quick = dao.rules.add_custom_proposal_config(config);
    act_as(ALICE);
    dao.proposals.submit_custom_proposal(quick, [].span());
    assert_eq!(dao.proposals.get_proposal_details(0).proposal_vote_end_timestamp, START + 7200);
}

#[test]
fn a_proposal_can_carry_a_title_and_a_description() {
    let (dao, safe) = setup();
    let id = dao.proposals.submit_described_proposal(9, kind::SIGNAL, text(256), text(8192));
    emitted_last(dao.address, PROPOSED, (0, 9, 4));
    assert_eq!(dao.proposals.get_proposal_text(id), (text(256), text(8192)));

    assert_eq!(dao.proposals.submit_described_custom_proposal(1, [5].span(), "Guard", "Why"), 1);
    emitted_last(dao.address, PROPOSED, (1, 1, 5));
    assert_eq!(dao.proposals.get_proposal_text(1), ("Guard", "Why"));
    assert_eq!(dao.proposals.get_custom_proposal_calldata(1), [5].span());

    refused(safe.submit_described_proposal(9, kind::SIGNAL, text(257), ""), errors::TEXT_TOO_LONG);
    let long = safe.submit_described_custom_proposal(1, [].span(), "", text(8193));
    refused(long, errors::TEXT_TOO_LONG);
}

#[test]
fn an_unknown_id_is_an_error_everywhere() {
    let (dao, safe) = setup();
    dao.signal();
    for id in [1, 0x100000000, -1].span() {
        refused(safe.vote(*id, 1), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_proposal_status(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_proposal_details(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_vote_counts(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_user_voted(ALICE, *id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_voting_power_on(ALICE, *id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_proposal_proposer(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_proposal_quorum(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_proposal_supply(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_custom_proposal_calldata(*id), errors::UNKNOWN_PROPOSAL);
        refused(safe.get_proposal_text(*id), errors::UNKNOWN_PROPOSAL);
    }
}

#[test]
fn live_proposals_are_the_undecided_ones() {
    let dao = new_dao();
    assert!(dao.proposals.get_live_proposals().is_empty());
    dao.signal();
    set_block_timestamp(START + DAY);
    dao.pass(dao.signal());
    dao.signal();
    assert_eq!(dao.proposals.get_live_proposals(), [0, 2].span());
    set_block_timestamp(START + WEEK);
    assert_eq!(dao.proposals.get_live_proposals(), [2].span());
}

#[test]
fn a_proposer_has_a_bounded_number_of_open_proposals() {
    let (dao, safe) = setup();
    let first = dao.signal();
    for _ in 1..super::setup::SAFEGUARDS.max_open_proposals {
        dao.signal();
    }
    refused(safe.submit_proposal(1, kind::SIGNAL), errors::TOO_MANY_OPEN);
    refused(safe.submit_custom_proposal(0, [].span()), errors::TOO_MANY_OPEN);
    dao.lifecycle.cancel_proposal(first);
    dao.signal();
    refused(safe.submit_proposal(1, kind::SIGNAL), errors::TOO_MANY_OPEN);
    act_as(BOB);
    safe.submit_proposal(1, kind::SIGNAL).unwrap();
    set_block_timestamp(START + WEEK);
    assert_eq!(dao.signal(), 7);
}
