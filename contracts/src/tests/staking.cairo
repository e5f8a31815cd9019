use starknet::ContractAddress;
use starknet::testing::set_block_timestamp;
use crate::access::by_proposal::errors::NOT_A_PROPOSAL;
use crate::governance::reserve::errors::{RESERVE_TOO_LOW, WRONG_AMOUNT_RECEIVED};
use crate::governance::staking::{
    IStakingDispatcherTrait, IStakingSafeDispatcher, IStakingSafeDispatcherTrait, errors,
};
use crate::governance::votes::IVotesDispatcherTrait;
use crate::tokens::erc20::errors::{ALLOWANCE_TOO_LOW, TOKEN_REFUSED};
use crate::tokens::erc20::{IMintableDispatcher, IMintableDispatcherTrait};
use crate::tokens::floating_token::FloatingToken;
use crate::tokens::snapshots::errors::FREE_BALANCE_TOO_LOW;
use super::doubles::OddToken;
use super::setup::{
    ALICE, BOB, DAY, Dao, DaoTrait, MONTH, STAKER, START, YEAR, ZERO, act_as, balance, deploy,
    emitted_last, felts, forget_events, new_dao, refused,
};

const STAKING: felt252 = selector!("StakingEvent");

fn setup() -> (Dao, IStakingSafeDispatcher) {
    let dao = new_dao();
    (dao, IStakingSafeDispatcher { contract_address: dao.address })
}

fn switch_token(dao: Dao, token: ContractAddress) {
    act_as(dao.address);
    dao.staking.set_floating_token_address(token);
}

#[test]
fn staking_mints_votes_on_the_curve() {
    let dao = new_dao();
    assert_eq!(dao.stake(STAKER, MONTH, 100), 0);
    emitted_last(dao.address, (STAKING, selector!("Staked")), (STAKER, 0, 100, 100, START, MONTH));
    assert_eq!(dao.stake(STAKER, YEAR, 101), 1);
    emitted_last(dao.address, (STAKING, selector!("Staked")), (STAKER, 1, 101, 252, START, YEAR));

    assert_eq!(felts(dao.staking.get_stake(STAKER, 1)), felts((101, 252, START, YEAR, false)));
    assert_eq!(felts(dao.staking.get_stake(STAKER, 2)), [0, 0, 0, 0, 0].span());
    assert_eq!(balance(dao.floating_token, STAKER), 799);
    assert_eq!(dao.staking.get_reserve(), 1000);
    assert_eq!(dao.staking.get_total_voting_power(STAKER), 352);
    set_block_timestamp(START + MONTH);
    assert_eq!(dao.staking.get_total_voting_power(STAKER), 252);
    assert_eq!(dao.votes.get_voting_power(STAKER), 352);
}

#[test]
fn refuses_a_stake_off_the_curve_empty_or_unapproved() {
    let (_, safe) = setup();
    act_as(STAKER);
    refused(safe.stake(DAY, 100), errors::NOT_ON_CURVE);
    refused(safe.stake(MONTH, 0), errors::STAKE_TOO_SMALL);
    refused(safe.stake(MONTH, 100), ALLOWANCE_TOO_LOW);
}

#[test]
fn refuses_a_token_that_does_not_deliver() {
    let (dao, safe) = setup();
    switch_token(dao, deploy(OddToken::TEST_CLASS_HASH, false));
    act_as(STAKER);
    refused(safe.stake(MONTH, 100), TOKEN_REFUSED);
    switch_token(dao, deploy(OddToken::TEST_CLASS_HASH, true));
    act_as(STAKER);
    refused(safe.stake(MONTH, 100), WRONG_AMOUNT_RECEIVED);
}

#[test]
fn unstaking_returns_the_tokens_once_after_the_lock() {
    let (dao, safe) = setup();
    let id = dao.stake(STAKER, YEAR, 100);
    forget_events(dao.address);
    set_block_timestamp(START + YEAR - 1);
    refused(safe.unstake(id), errors::STILL_LOCKED);
    set_block_timestamp(START + YEAR);
    act_as(BOB);
    refused(safe.unstake(id), errors::UNKNOWN_STAKE);

    act_as(STAKER);
    dao.staking.unstake(id);
    emitted_last(dao.address, (STAKING, selector!("Unstaked")), (STAKER, 0, 100, 250, START, YEAR));
    assert_eq!(balance(dao.floating_token, STAKER), 1000);
    assert_eq!(dao.votes.get_voting_power(STAKER), 0);
    assert_eq!(dao.staking.get_reserve(), 1000);
    assert!(dao.staking.get_stake(STAKER, id).withdrawn);
    refused(safe.unstake(id), errors::ALREADY_WITHDRAWN);
}

#[test]
fn delegated_votes_must_come_back_before_they_are_redeemed() {
    let (dao, safe) = setup();
    dao.votes.delegate_vote(BOB, array![], 1);
    refused(safe.unstake_airdrop(400), FREE_BALANCE_TOO_LOW);
    let id = dao.stake(STAKER, MONTH, 100);
    dao.votes.delegate_vote(BOB, array![], 1);
    set_block_timestamp(START + MONTH);
    refused(safe.unstake(id), FREE_BALANCE_TOO_LOW);
    dao.votes.withdraw_delegation(BOB, array![], 1, 0);
    safe.unstake(id).unwrap();
}

#[test]
fn unlocked_votes_redeem_one_for_one_and_staked_ones_do_not() {
    let (dao, safe) = setup();
    dao.staking.unstake_airdrop(150);
    emitted_last(dao.address, (STAKING, selector!("UnstakedAirdrop")), (ALICE, 150));
    assert_eq!(balance(dao.floating_token, ALICE), 150);
    assert_eq!((dao.votes.get_voting_power(ALICE), dao.staking.get_reserve()), (250, 850));

    dao.stake(ALICE, YEAR, 150);
    refused(safe.unstake_airdrop(251), errors::UNLOCKED_TOO_LOW);
    refused(safe.unstake_airdrop(0), errors::ZERO_AMOUNT);
    safe.unstake_airdrop(250).unwrap();
}

#[test]
fn redeeming_never_spends_other_peoples_stakes() {
    let (dao, safe) = setup();
    dao.stake(STAKER, MONTH, 1000);
    // Unfunded votes, as a grant under the first release could mint.
    act_as(dao.address);
    IMintableDispatcher { contract_address: dao.voting_token }.mint(BOB, 5000);
    act_as(BOB);
    refused(safe.unstake_airdrop(1001), RESERVE_TOO_LOW);
    dao.staking.unstake_airdrop(1000);
    assert_eq!(balance(dao.floating_token, dao.address), 1000);
}

#[test]
fn a_proposal_changes_the_curve() {
    let (dao, safe) = setup();
    refused(safe.set_curve_point(DAY, 50), NOT_A_PROPOSAL);
    act_as(dao.address);
    refused(safe.set_curve_point(0, 100), errors::ZERO_LENGTH);
    refused(safe.set_curve_point(7 * DAY - 1, 101), errors::LOCK_TOO_SHORT);
    dao.staking.set_curve_point(DAY, 50);
    emitted_last(dao.address, (STAKING, selector!("CurvePointSet")), (DAY, 50));
    dao.staking.set_curve_point(MONTH, 0);

    dao.stake(STAKER, DAY, 100);
    assert_eq!(dao.votes.get_voting_power(STAKER), 50);
    refused(safe.stake(DAY, 1), errors::STAKE_TOO_SMALL);
    refused(safe.stake(MONTH, 100), errors::NOT_ON_CURVE);
}

#[test]
fn a_stake_is_repaid_in_its_own_token_after_the_token_changes() {
    let (dao, safe) = setup();
    let old_stake = dao.stake(STAKER, MONTH, 100);
    let name: ByteArray = "New";
    let allocations = array![(STAKER, 70_u128)];
    let new_token = deploy(FloatingToken::TEST_CLASS_HASH, (name.clone(), name, allocations));
    refused(safe.set_floating_token_address(new_token), NOT_A_PROPOSAL);
    act_as(dao.address);
    refused(safe.set_floating_token_address(ZERO), errors::ZERO_TOKEN);
    forget_events(dao.address);
    switch_token(dao, new_token);
    emitted_last(dao.address, (STAKING, selector!("FloatingTokenSet")), new_token);

    dao.stake(STAKER, MONTH, 70);
    set_block_timestamp(START + MONTH);
    dao.staking.unstake(old_stake);
    assert_eq!((balance(dao.floating_token, STAKER), balance(new_token, STAKER)), (1000, 0));
}
