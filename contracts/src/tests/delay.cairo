//! The delay, the window and cancelling.

use starknet::testing::set_block_timestamp;
use crate::access::ownable::{IOwnableDispatcher, IOwnableDispatcherTrait};
use crate::governance::lifecycle::{
    ILifecycleDispatcherTrait, ILifecycleSafeDispatcher, ILifecycleSafeDispatcherTrait, errors,
};
use crate::governance::proposals_interface::errors::CANCELLED;
use crate::governance::proposals_interface::{
    IProposalsDispatcherTrait, IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait,
    ProposalState, opinion, status,
};
use crate::governance::upgrades::errors::{EXPIRED, IN_DELAY};
use crate::governance::upgrades::{
    IUpgradesDispatcherTrait, IUpgradesSafeDispatcher, IUpgradesSafeDispatcherTrait,
};
use crate::governance::votes::IVotesDispatcherTrait;
use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
use super::setup::{
    ADD_TRANSFER, ALICE, BOB, CAROL, DAY, DELAY, Dao, DaoTrait, FUNDS, GUARDIAN, REMOVE_GUARDIAN,
    SEND_TOKENS, SET_PARAMS, START, STRANGER, WEEK, WINDOW, act_as, balance, call, emitted_last,
    felts, new_dao, refused,
};

const READY: u64 = START + WEEK + DELAY;

fn setup() -> (Dao, IUpgradesSafeDispatcher, ILifecycleSafeDispatcher) {
    let dao = new_dao();
    let contract_address = dao.address;
    (
        dao,
        IUpgradesSafeDispatcher { contract_address },
        ILifecycleSafeDispatcher { contract_address },
    )
}

#[test]
fn an_early_pass_waits_for_the_deadline_and_then_the_delay() {
    let (dao, upgrades, _) = setup();
    let id = dao.pass(dao.propose(SEND_TOKENS, (ALICE, FUNDS, dao.floating_token)));
    let terms = (
        SEND_TOKENS, 5, ALICE, 0, (START + WEEK, READY, READY + WINDOW), (1000, 100, true),
    );
    let view = (ProposalState::Scheduled, terms, (801, 0), false, 0);
    assert_eq!(felts(dao.lifecycle.get_proposal(id)), felts(view));
    refused(upgrades.apply_passed_proposal(id), IN_DELAY);
    set_block_timestamp(READY - 1);
    refused(upgrades.apply_passed_proposal(id), IN_DELAY);
    assert!(dao.upgrades.get_appliable_proposals().is_empty());
    set_block_timestamp(READY);
    upgrades.apply_passed_proposal(id).unwrap();
    assert_eq!(balance(dao.floating_token, ALICE), FUNDS);
}

#[test]
fn a_forgotten_proposal_expires() {
    let (dao, upgrades, lifecycle) = setup();
    let id = dao.pass(dao.propose(SET_PARAMS, (1, 3600)));
    set_block_timestamp(READY + WINDOW - 1);
    assert_eq!(dao.upgrades.get_appliable_proposals(), [id].span());
    set_block_timestamp(READY + WINDOW);
    refused(upgrades.apply_passed_proposal(id), EXPIRED);
    assert_eq!(dao.lifecycle.get_proposal(id).state, ProposalState::Expired);
    act_as(ALICE);
    refused(lifecycle.cancel_proposal(id), errors::FINISHED);
}

#[test]
fn a_guardian_cancels_any_way_to_the_funds_until_the_delay_ends() {
    let (dao, upgrades, lifecycle) = setup();
    let payment = dao.pass(dao.propose(SEND_TOKENS, (ALICE, FUNDS, dao.floating_token)));
    act_as(ALICE);
    let update_zklend_address = 14;
    let false_market = dao.pass(dao.propose(update_zklend_address, ALICE));
    let late = dao.pass(dao.signal());

    set_block_timestamp(READY - 1);
    refused(lifecycle.cancel_proposal(payment), errors::NOT_ALLOWED);
    act_as(GUARDIAN);
    for id in array![payment, false_market] {
        lifecycle.cancel_proposal(id).unwrap();
        let keys = (selector!("LifecycleEvent"), selector!("ProposalCancelled"));
        emitted_last(dao.address, keys, (id, GUARDIAN));
    }
    refused(lifecycle.cancel_proposal(payment), errors::FINISHED);
    set_block_timestamp(READY);
    refused(lifecycle.cancel_proposal(late), errors::DELAY_OVER);
    refused(upgrades.apply_passed_proposal(payment), CANCELLED);
    assert_eq!(dao.proposals.get_proposal_status(payment), status::REJECTED);
    assert_eq!(dao.lifecycle.get_proposal(payment).cancelled_by, GUARDIAN);
}

#[test]
fn a_guardian_cannot_cancel_a_removal_unless_it_carries_something_else() {
    let (dao, _, lifecycle) = setup();
    let removal = call(dao.treasury, selector!("remove_guardian"), GUARDIAN);
    let payment = call(
        dao.treasury, selector!("send_tokens_to_address"), (ALICE, FUNDS, dao.floating_token),
    );
    let (custom, listed) = (
        dao.propose(REMOVE_GUARDIAN, GUARDIAN), dao.propose_calls(array![removal]),
    );
    let shielded = dao.propose_calls(array![removal, payment]);
    let lookalike = dao
        .propose_calls(array![call(STRANGER, selector!("remove_guardian"), GUARDIAN)]);
    act_as(GUARDIAN);
    refused(lifecycle.cancel_proposal(custom), errors::GUARDIAN_REMOVAL);
    refused(lifecycle.cancel_proposal(listed), errors::GUARDIAN_REMOVAL);
    lifecycle.cancel_proposal(shielded).unwrap();
    lifecycle.cancel_proposal(lookalike).unwrap();
}

#[test]
fn removing_the_guardian_takes_longer_than_a_transfers_cooldown() {
    let (dao, upgrades, _) = setup();
    dao
        .upgrades
        .apply_passed_proposal(dao.pass_custom(ADD_TRANSFER, (ALICE, FUNDS, dao.floating_token)));
    act_as(ALICE);
    let removal = dao.pass(dao.propose(REMOVE_GUARDIAN, GUARDIAN));
    set_block_timestamp(READY + 2 * DAY - 1);
    refused(upgrades.apply_passed_proposal(removal), IN_DELAY);
    act_as(GUARDIAN);
    ITransfersDispatcher { contract_address: dao.treasury }.cancel_transfer(0);
}

#[test]
fn the_guardians_of_a_treasury_that_was_given_away_have_no_veto() {
    let (dao, _, lifecycle) = setup();
    let id = dao.signal();
    let treasury = IOwnableDispatcher { contract_address: dao.treasury };
    act_as(dao.address);
    treasury.transfer_ownership(BOB);
    act_as(BOB);
    treasury.accept_ownership();
    act_as(GUARDIAN);
    refused(lifecycle.cancel_proposal(id), errors::NOT_ALLOWED);
}

#[test]
fn the_proposer_or_a_later_proposal_cancels_until_it_is_applied() {
    let (dao, _, lifecycle) = setup();
    let open = dao.signal();
    lifecycle.cancel_proposal(open).unwrap();
    refused(
        IProposalsSafeDispatcher { contract_address: dao.address }.vote(open, opinion::YES),
        CANCELLED,
    );
    assert!(dao.proposals.get_live_proposals().is_empty());

    let (own, overruled) = (dao.pass(dao.signal()), dao.pass(dao.signal()));
    let overruling = dao
        .pass_calls(array![call(dao.address, selector!("cancel_proposal"), overruled)]);
    dao.upgrades.apply_passed_proposal(overruling);
    assert_eq!(dao.lifecycle.get_proposal(overruled).cancelled_by, dao.address);
    act_as(ALICE);
    lifecycle.cancel_proposal(own).unwrap();
    refused(lifecycle.cancel_proposal(overruling), errors::FINISHED);
}

#[test]
fn anyone_cancels_an_open_proposal_whose_borrowed_power_has_gone() {
    let (dao, _, lifecycle) = setup();
    dao.votes.delegate_vote(STRANGER, array![], 5);
    act_as(STRANGER);
    let (open, passed) = (dao.propose(SET_PARAMS, (1, 3600)), dao.propose(SET_PARAMS, (2, 3600)));
    dao.pass(passed);
    act_as(CAROL);
    refused(lifecycle.cancel_proposal(open), errors::NOT_ALLOWED);
    act_as(ALICE);
    dao.votes.withdraw_delegation(STRANGER, array![], 1, 0);
    act_as(CAROL);
    lifecycle.cancel_proposal(open).unwrap();
    refused(lifecycle.cancel_proposal(passed), errors::NOT_ALLOWED);
}
