use starknet::ContractAddress;
use starknet::testing::set_block_timestamp;
use crate::governance::boosts::{IBoostsDispatcher, IBoostsDispatcherTrait};
use crate::governance::contract::{Genesis, Holder};
use crate::governance::proposals_interface::opinion::{NO, YES};
use crate::governance::proposals_interface::{IProposalsDispatcherTrait, status};
use crate::governance::staking::{
    IStakingDispatcherTrait, IStakingSafeDispatcher, IStakingSafeDispatcherTrait, errors,
};
use crate::governance::votes::errors::BOOST_WARMING;
use crate::governance::votes::{
    IVotesDispatcherTrait, IVotesSafeDispatcher, IVotesSafeDispatcherTrait,
};
use super::setup::{
    ALICE, BOB, CAROL, Dao, DaoTrait, FUNDS, MONTH, SEND_TOKENS, STAKER, START, STRANGER, WEEK,
    YEAR, act_as, balance, dao_from, emitted, emitted_last, forget_events, genesis, new_dao,
    refused,
};

fn restake(dao: Dao, holder: ContractAddress, amount: u128) {
    act_as(holder);
    dao.staking.unstake_airdrop(amount);
    dao.stake(holder, YEAR, amount);
}

/// Of three holders with 40%, 35% and 25%, Bob has just restaked his 35% into 875 of 1,525 votes.
fn after_bob_restakes() -> Dao {
    let holders = array![
        Holder { address: ALICE, votes: 400, tokens: 0 },
        Holder { address: BOB, votes: 350, tokens: 0 },
        Holder { address: CAROL, votes: 250, tokens: 0 },
    ];
    let dao = dao_from(Genesis { holders: holders.span(), ..genesis() });
    restake(dao, BOB, 350);
    dao
}

fn bob_asks_for_the_treasury(dao: Dao) -> felt252 {
    act_as(BOB);
    dao.propose(SEND_TOKENS, (BOB, FUNDS, dao.floating_token))
}

#[test]
fn a_minority_that_restakes_is_still_outvoted() {
    let dao = after_bob_restakes();
    let id = bob_asks_for_the_treasury(dao);
    dao.vote(BOB, id, YES);
    assert_eq!(dao.proposals.get_proposal_status(id), status::OPEN);
    dao.vote(ALICE, id, NO);
    set_block_timestamp(START + WEEK);
    assert_eq!(dao.proposals.get_vote_counts(id), (350, 400));
    assert_eq!(dao.proposals.get_proposal_status(id), status::REJECTED);
}

#[test]
fn holders_who_restake_within_the_warm_up_outvote_the_first_boost() {
    let dao = after_bob_restakes();
    set_block_timestamp(START + WEEK - 1);
    let too_soon = bob_asks_for_the_treasury(dao);
    restake(dao, ALICE, 400);
    set_block_timestamp(START + WEEK);
    let id = bob_asks_for_the_treasury(dao);
    dao.vote(BOB, id, YES);
    dao.vote(ALICE, id, NO);
    assert_eq!(dao.proposals.get_vote_counts(id), (875, 1000));
    // What counts is when the proposal was made, not when the vote is cast.
    assert_eq!(dao.proposals.get_yes_power_on(BOB, too_soon), 350);
    // Alice's boost came after that proposal in the same second, so it is no part of her power
    // there.
    assert_eq!(dao.proposals.get_yes_power_on(ALICE, too_soon), 400);
}

#[test]
fn a_warming_boost_cannot_be_handed_to_a_delegate() {
    let dao = new_dao();
    let votes = IVotesSafeDispatcher { contract_address: dao.address };
    restake(dao, ALICE, 100);
    assert_eq!(IBoostsDispatcher { contract_address: dao.address }.get_warming_boost(ALICE), 150);
    refused(votes.delegate_vote(BOB, array![], 401), BOOST_WARMING);
    votes.delegate_vote(BOB, array![], 400).unwrap();
    // Redeeming the votes that she kept would leave the boost with the delegate.
    refused(
        IStakingSafeDispatcher { contract_address: dao.address }.unstake_airdrop(1), BOOST_WARMING,
    );
    set_block_timestamp(START + WEEK);
    votes.delegate_vote(BOB, array![], 150).unwrap();
}

#[test]
fn anyone_ends_a_boost_with_its_lock() {
    let dao = new_dao();
    let safe = IStakingSafeDispatcher { contract_address: dao.address };
    let (boosted, plain) = (dao.stake(STAKER, YEAR, 100), dao.stake(STAKER, MONTH, 10));
    forget_events(dao.address);
    act_as(STRANGER);
    set_block_timestamp(START + YEAR - 1);
    refused(safe.end_boost(STAKER, boosted, [].span()), errors::STILL_LOCKED);
    set_block_timestamp(START + YEAR);
    refused(safe.end_boost(STAKER, plain, [].span()), errors::NO_BOOST);
    safe.end_boost(STAKER, boosted, [].span()).unwrap();
    emitted_last(
        dao.address, (selector!("StakingEvent"), selector!("BoostEnded")), (STAKER, boosted, 150),
    );
    assert_eq!(dao.votes.get_voting_power(STAKER), 110);
    refused(safe.end_boost(STAKER, boosted, [].span()), errors::NO_BOOST);

    act_as(STAKER);
    dao.staking.unstake(boosted);
    assert_eq!(
        (balance(dao.floating_token, STAKER), dao.votes.get_voting_power(STAKER)), (990, 10),
    );
}

#[test]
fn delegating_does_not_keep_a_boost_alive() {
    let dao = new_dao();
    let safe = IStakingSafeDispatcher { contract_address: dao.address };
    let id = dao.stake(STAKER, YEAR, 100);
    set_block_timestamp(START + YEAR);
    dao.votes.delegate_vote(BOB, array![], 50);
    dao.votes.delegate_vote(STRANGER, array![], 200);
    forget_events(dao.address);
    act_as(CAROL);
    refused(safe.end_boost(STAKER, id, [ALICE].span()), errors::BOOST_DELEGATED);
    safe.end_boost(STAKER, id, [BOB].span()).unwrap();
    emitted(
        dao.address, (selector!("VotesEvent"), selector!("DelegationWithdrawn")), (STAKER, BOB, 50),
    );
    safe.end_boost(STAKER, id, [BOB, STRANGER].span()).unwrap();
    assert_eq!((dao.votes.get_voting_power(BOB), dao.votes.get_voting_power(STRANGER)), (100, 100));
    assert_eq!(dao.staking.get_stake(STAKER, id).amount_voting_token, 100);
}
