use crate::governance::proposals_interface::errors::NO_POWER;
use crate::governance::proposals_interface::opinion::YES;
use crate::governance::proposals_interface::{
    IProposalsDispatcherTrait, IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait,
};
use crate::governance::votes::{
    IVotesDispatcherTrait, IVotesSafeDispatcher, IVotesSafeDispatcherTrait,
};
use crate::tokens::snapshots::errors;
use super::setup::{
    ALICE, BOB, CAROL, DaoTrait, STRANGER, ZERO, act_as, balance, emitted_last, new_dao, refused,
};

const VOTES: felt252 = selector!("VotesEvent");

#[test]
fn delegating_moves_power_and_withdrawing_returns_it() {
    let dao = new_dao();
    dao.votes.delegate_vote(BOB, array![], 150);
    emitted_last(dao.address, (VOTES, selector!("Delegated")), (ALICE, BOB, 150));
    // Konoha's callers send their earlier delegations and a proposal id.
    dao.votes.withdraw_delegation(BOB, array![(BOB, 150)], 50, 77);
    emitted_last(dao.address, (VOTES, selector!("DelegationWithdrawn")), (ALICE, BOB, 50));
    dao.votes.delegate_vote(CAROL, array![(BOB, 100)], 20);

    assert_eq!(dao.votes.get_voting_power(ALICE), 280);
    assert_eq!(dao.votes.get_voting_power(BOB), 200);
    assert_eq!(dao.votes.get_delegation(ALICE, BOB), 100);
    assert_eq!(dao.votes.get_total_delegated_to(BOB), 100);
    assert_eq!(dao.votes.get_total_delegated_by(ALICE), 120);
    assert_eq!(balance(dao.voting_token, ALICE), 400);
}

#[test]
fn refuses_power_that_is_not_the_callers_to_move() {
    let dao = new_dao();
    let safe = IVotesSafeDispatcher { contract_address: dao.address };
    refused(safe.delegate_vote(ALICE, array![], 1), errors::BAD_DELEGATE);
    refused(safe.delegate_vote(ZERO, array![], 1), errors::BAD_DELEGATE);
    refused(safe.delegate_vote(BOB, array![], 0), errors::ZERO_AMOUNT);
    dao.votes.delegate_vote(BOB, array![], 300);
    refused(safe.delegate_vote(CAROL, array![], 101), errors::FREE_BALANCE_TOO_LOW);
    refused(safe.withdraw_delegation(BOB, array![], 301, 0), errors::DELEGATION_TOO_LOW);
    refused(safe.withdraw_delegation(BOB, array![], 0, 0), errors::ZERO_AMOUNT);

    act_as(BOB);
    refused(safe.delegate_vote(CAROL, array![], 101), errors::FREE_BALANCE_TOO_LOW);
    act_as(CAROL);
    refused(safe.withdraw_delegation(BOB, array![(BOB, 300)], 1, 0), errors::DELEGATION_TOO_LOW);
}

#[test]
fn a_delegate_with_no_balance_votes_and_the_delegator_does_not() {
    let dao = new_dao();
    act_as(BOB);
    dao.votes.delegate_vote(STRANGER, array![], 100);
    let id = dao.signal();
    dao.vote(STRANGER, id, YES);

    act_as(BOB);
    dao.votes.withdraw_delegation(STRANGER, array![], 100, id);
    refused(IProposalsSafeDispatcher { contract_address: dao.address }.vote(id, YES), NO_POWER);
    assert_eq!(dao.proposals.get_vote_counts(id), (100, 0));
}

#[test]
fn delegating_after_voting_does_not_count_twice() {
    let dao = new_dao();
    let id = dao.signal();
    dao.vote(ALICE, id, YES);
    dao.votes.delegate_vote(BOB, array![], 400);
    dao.vote(BOB, id, YES);
    assert_eq!(dao.proposals.get_vote_counts(id), (500, 0));
}
