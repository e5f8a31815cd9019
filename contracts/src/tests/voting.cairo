use starknet::testing::set_block_timestamp;
use crate::governance::contract::{Genesis, Holder};
use crate::governance::proposals_interface::opinion::{NO, YES};
use crate::governance::proposals_interface::status::{OPEN, PASSED, REJECTED};
use crate::governance::proposals_interface::{
    IProposalsDispatcherTrait, IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait, errors,
};
use crate::governance::rules::IRulesDispatcherTrait;
use crate::governance::staking::IStakingDispatcherTrait;
use crate::governance::votes::IVotesDispatcherTrait;
use crate::tokens::erc20::IERC20DispatcherTrait;
use super::setup::{
    ALICE, BOB, CAROL, DAVE, DAY, Dao, DaoTrait, EVE, MONTH, STAKER, START, STRANGER, WEEK, act_as,
    dao_from, emitted_last, forget_events, genesis, new_dao, refused, token,
};

const VOTED: (felt252, felt252) = (selector!("ProposalsEvent"), selector!("Voted"));

fn setup() -> (Dao, IProposalsSafeDispatcher) {
    let dao = new_dao();
    (dao, IProposalsSafeDispatcher { contract_address: dao.address })
}

#[test]
fn votes_are_encoded_as_in_konoha() {
    let dao = new_dao();
    let id = dao.signal();
    forget_events(dao.address);
    dao.vote(ALICE, id, 1);
    emitted_last(dao.address, VOTED, (id, ALICE, 1));
    dao.vote(BOB, id, 2);
    emitted_last(dao.address, VOTED, (id, BOB, 2));
    assert_eq!(dao.proposals.get_vote_counts(id), (400, 100));
    assert_eq!(dao.proposals.get_user_voted(ALICE, id), 1);
    assert_eq!(dao.proposals.get_user_voted(BOB, id), -1);
    assert_eq!(dao.proposals.get_user_voted(CAROL, id), 0);
    assert_eq!((OPEN, PASSED, REJECTED), (0, 1, -1));
}

#[test]
fn refuses_bad_repeated_and_weightless_votes() {
    let (dao, safe) = setup();
    let id = dao.signal();
    for opinion in [0, 3, -1].span() {
        refused(safe.vote(id, *opinion), errors::BAD_OPINION);
    }
    dao.vote(BOB, id, NO);
    refused(safe.vote(id, NO), errors::ALREADY_VOTED);
    refused(safe.vote(id, YES), errors::ALREADY_VOTED);
    act_as(STRANGER);
    refused(safe.vote(id, YES), errors::NO_POWER);
}

#[test]
fn voting_closes_at_the_deadline_exactly() {
    let (dao, safe) = setup();
    let id = dao.signal();
    set_block_timestamp(START + WEEK - 1);
    dao.vote(BOB, id, YES);
    assert_eq!(dao.proposals.get_proposal_status(id), OPEN);
    set_block_timestamp(START + WEEK);
    act_as(ALICE);
    refused(safe.vote(id, NO), errors::VOTING_ENDED);
    assert_eq!(dao.proposals.get_proposal_status(id), PASSED);
}

#[test]
fn passing_takes_a_quorum_of_yes_and_more_yes_than_no() {
    let dao = new_dao();
    act_as(CAROL);
    dao.votes.delegate_vote(STRANGER, array![], 100);
    let (silent, short, tied) = (dao.signal(), dao.signal(), dao.signal());
    let outvoted = dao.signal();
    dao.vote(DAVE, short, YES);
    dao.vote(EVE, short, YES);
    dao.vote(BOB, tied, YES);
    dao.vote(STRANGER, tied, NO);
    dao.vote(BOB, outvoted, YES);
    dao.vote(ALICE, outvoted, NO);
    act_as(CAROL);
    dao.votes.delegate_vote(EVE, array![], 1);
    let quorum_with_noes = dao.signal();
    dao.vote(DAVE, quorum_with_noes, YES);
    dao.vote(EVE, quorum_with_noes, NO);

    set_block_timestamp(START + WEEK);
    for id in [silent, short, tied, outvoted, quorum_with_noes].span() {
        assert_eq!(dao.proposals.get_proposal_status(*id), REJECTED);
    }
    assert_eq!(dao.proposals.get_vote_counts(quorum_with_noes), (95, 5));
}

#[test]
fn quorum_has_a_floor_that_a_last_voter_cannot_reach() {
    let holders = [Holder { address: ALICE, votes: 1000, tokens: 1 }].span();
    let dao = dao_from(Genesis { holders, ..genesis() });
    dao.staking.unstake_airdrop(1000);
    dao.stake(ALICE, MONTH, 1);
    let id = dao.signal();
    dao.vote(ALICE, id, YES);
    assert_eq!(
        (dao.proposals.get_proposal_supply(id), dao.proposals.get_proposal_quorum(id)), (1, 50),
    );
    assert_eq!(dao.proposals.get_proposal_status(id), OPEN);
    set_block_timestamp(START + WEEK);
    assert_eq!(dao.proposals.get_proposal_status(id), REJECTED);
}

#[test]
fn more_than_half_of_the_supply_passes_early_and_for_good() {
    let dao = new_dao();
    let (half, majority) = (dao.signal(), dao.signal());
    dao.vote(ALICE, half, YES);
    dao.vote(BOB, half, YES);
    assert_eq!(dao.proposals.get_proposal_status(half), OPEN);
    dao.vote(CAROL, majority, YES);
    dao.vote(BOB, majority, YES);
    assert_eq!(dao.proposals.get_proposal_status(majority), PASSED);

    for voter in [ALICE, DAVE, EVE].span() {
        dao.vote(*voter, majority, NO);
    }
    set_block_timestamp(START + WEEK);
    assert_eq!(dao.proposals.get_vote_counts(majority), (501, 499));
    assert_eq!(dao.proposals.get_proposal_status(majority), PASSED);
}

#[test]
fn a_result_never_changes_after_the_deadline() {
    let dao = new_dao();
    let (passed, rejected) = (dao.signal(), dao.signal());
    dao.vote(BOB, passed, YES);
    dao.vote(DAVE, rejected, YES);
    set_block_timestamp(START + WEEK);

    // Today's supply and quorum would sink the first.
    dao.stake(STAKER, 365 * DAY, 100);
    act_as(dao.address);
    dao.rules.set_default_proposal_params(50, 3600);
    assert_eq!(dao.proposals.get_proposal_status(passed), PASSED);

    // And now they would lift the second.
    dao.rules.set_default_proposal_params(1, 3600);
    act_as(CAROL);
    dao.staking.unstake_airdrop(401);
    assert_eq!(dao.proposals.get_proposal_status(rejected), REJECTED);
}

#[test]
fn power_gained_after_a_proposal_does_not_count_even_in_the_same_block() {
    let (dao, safe) = setup();
    let before = dao.signal();
    dao.stake(STAKER, MONTH, 1000);
    refused(safe.vote(before, YES), errors::NO_POWER);
    assert_eq!(dao.votes.get_voting_power(STAKER), 1000);
    assert_eq!(dao.proposals.get_voting_power_on(STAKER, before), 0);
    assert_eq!(dao.proposals.get_voting_power_on(STAKER, dao.signal()), 1000);
}

#[test]
fn tokens_restaked_elsewhere_do_not_vote_again() {
    let (dao, safe) = setup();
    let stake = dao.stake(STAKER, MONTH, 600);
    set_block_timestamp(START + MONTH);
    let id = dao.signal();
    dao.vote(STAKER, id, YES);
    dao.staking.unstake(stake);
    token(dao.floating_token).transfer(STRANGER, 600);

    dao.stake(STRANGER, MONTH, 600);
    refused(safe.vote(id, YES), errors::NO_POWER);
    assert_eq!(dao.proposals.get_vote_counts(id), (600, 0));
}
