//! The funding, the caps and the revocation of vesting and airdrops.

use starknet::testing::set_block_timestamp;
use crate::access::by_proposal::errors::NOT_A_PROPOSAL;
use crate::distribution::airdrop::errors::{CAP_REACHED, NOT_CLAIMEE};
use crate::distribution::airdrop::{IAirdropSafeDispatcher, IAirdropSafeDispatcherTrait};
use crate::distribution::vesting::errors::{NOTHING_TO_REVOKE, OTHER_TOKEN, TOO_MANY_PARTS};
use crate::distribution::vesting::{IVestingSafeDispatcher, IVestingSafeDispatcherTrait};
use crate::governance::proposals_interface::{
    IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait, opinion,
};
use crate::governance::reserve::IReserveDispatcherTrait;
use crate::governance::staking::IStakingDispatcherTrait;
use crate::governance::upgrades::errors::{GRANTS_TOO_LARGE, QUORUM_OUT_OF_REACH};
use crate::governance::upgrades::{
    IUpgradesDispatcherTrait, IUpgradesSafeDispatcher, IUpgradesSafeDispatcherTrait,
};
use crate::treasury::transfers::errors::FUNDS_TOO_LOW;
use super::setup::{
    ADD_MILESTONE, ADD_SCHEDULE, ALICE, BOB, CAROL, DAY, Dao, DaoTrait, FUNDS, SET_TOKEN, START,
    STRANGER, act_as, balance, call, emitted_last, felts, forget_events, new_dao, new_token, proof,
    refused, root_for_bob,
};

fn setup() -> (Dao, IVestingSafeDispatcher, IAirdropSafeDispatcher) {
    let dao = new_dao();
    let contract_address = dao.address;
    (dao, IVestingSafeDispatcher { contract_address }, IAirdropSafeDispatcher { contract_address })
}

#[test]
fn a_grant_redeems_from_its_own_funds_and_leaves_the_first_holders_reserve() {
    let (dao, vesting, _) = setup();
    dao.upgrades.apply_passed_proposal(dao.pass_custom(ADD_MILESTONE, (START, STRANGER, 800)));
    assert_eq!(balance(dao.floating_token, dao.treasury), FUNDS - 800);
    assert_eq!((dao.staking.get_reserve(), dao.reserve.get_unminted_grants()), (1000, 800));
    vesting.vest(STRANGER, START).unwrap();
    dao.staking.unstake_airdrop(800);
    assert_eq!((dao.staking.get_reserve(), dao.reserve.get_unminted_grants()), (1000, 0));
    act_as(CAROL);
    dao.staking.unstake_airdrop(401);

    act_as(dao.address);
    refused(vesting.add_vesting_milestone(START, BOB, FUNDS.low), FUNDS_TOO_LOW);
}

#[test]
fn votes_redeem_in_the_token_of_their_time() {
    let (dao, vesting, _) = setup();
    let (old, new) = (dao.floating_token, new_token(dao.treasury, 500));
    act_as(dao.address);
    vesting.add_vesting_milestone(1, BOB, 7).unwrap();
    dao.upgrades.apply_passed_proposal(dao.pass_custom(SET_TOKEN, new));
    act_as(dao.address);
    refused(vesting.add_vesting_milestone(1, BOB, 1), OTHER_TOKEN);
    vesting.add_vesting_milestone(2, BOB, 30).unwrap();
    vesting.vest(BOB, 1).unwrap();
    vesting.vest(BOB, 2).unwrap();
    assert_eq!((dao.reserve.get_reserve_of(old), dao.staking.get_reserve()), (1007, 30));

    act_as(BOB);
    dao.staking.unstake_airdrop(110);
    assert_eq!((balance(old, BOB), balance(new, BOB)), (107, 3));
    dao.staking.unstake_airdrop(27);
    assert_eq!((balance(old, BOB), balance(new, BOB)), (107, 30));
}

#[test]
fn only_the_claimee_claims_and_a_root_mints_no_more_than_its_cap() {
    let (dao, _, airdrop) = setup();
    dao.set_airdrop_root(root_for_bob(10_000));
    assert_eq!(airdrop.get_airdrop_remaining().unwrap(), 100);
    refused(airdrop.claim(BOB, 10_000, proof()), NOT_CLAIMEE);
    act_as(BOB);
    refused(airdrop.claim(BOB, 10_000, proof()), CAP_REACHED);
}

#[test]
fn an_airdrop_is_funded_in_advance_and_what_is_left_goes_back() {
    let (dao, _, airdrop) = setup();
    refused(airdrop.set_airdrop(root_for_bob(300), 500), NOT_A_PROPOSAL);
    act_as(dao.address);
    airdrop.set_airdrop(root_for_bob(300), 500).unwrap();
    assert_eq!(balance(dao.floating_token, dao.treasury), FUNDS - 500);
    act_as(BOB);
    airdrop.claim(BOB, 300, proof()).unwrap();
    act_as(dao.address);
    airdrop.set_airdrop(0, 0).unwrap();
    assert_eq!(balance(dao.floating_token, dao.treasury), FUNDS - 300);
    assert_eq!((dao.staking.get_reserve(), dao.reserve.get_unminted_grants()), (1300, 0));
}

#[test]
fn grants_cannot_more_than_double_the_supply_even_if_minted_at_once() {
    let dao = new_dao();
    let safe = IUpgradesSafeDispatcher { contract_address: dao.address };
    let flood = call(dao.address, selector!("set_airdrop"), ('root', 10_000));
    refused(safe.apply_passed_proposal(dao.pass_calls(array![flood])), GRANTS_TOO_LARGE);
    let grant = call(dao.address, selector!("add_vesting_milestone"), (START, BOB, 1001));
    let vest = call(dao.address, selector!("vest"), (BOB, START));
    refused(safe.apply_passed_proposal(dao.pass_calls(array![grant, vest])), GRANTS_TOO_LARGE);
    safe.apply_passed_proposal(dao.pass_custom(ADD_MILESTONE, (START, BOB, 1000))).unwrap();
    refused(
        safe.apply_passed_proposal(dao.pass_custom(ADD_MILESTONE, (START, BOB, 1))),
        GRANTS_TOO_LARGE,
    );
}

#[test]
fn a_grants_own_voters_must_still_make_quorum_after_it() {
    let dao = new_dao();
    let id = dao.propose(ADD_MILESTONE, (START, STRANGER, 1));
    // Bob's 100 votes are a quorum of 1,000, but not of 1,001.
    dao.vote(BOB, id, opinion::YES);
    let safe = IUpgradesSafeDispatcher { contract_address: dao.address };
    refused(safe.apply_passed_proposal(dao.wait_for(id)), QUORUM_OUT_OF_REACH);
}

#[test]
fn a_proposal_revokes_what_has_not_vested_and_refunds_the_treasury() {
    let (dao, vesting, _) = setup();
    refused(vesting.revoke_vesting(BOB), NOT_A_PROPOSAL);
    act_as(dao.address);
    vesting.add_linear_vesting_schedule(START + DAY, DAY, 3, 90, BOB).unwrap();
    set_block_timestamp(START + DAY);
    forget_events(dao.address);
    vesting.revoke_vesting(BOB).unwrap();
    emitted_last(dao.address, (selector!("VestingEvent"), selector!("VestingRevoked")), (BOB, 60));
    assert_eq!(vesting.get_vesting_milestones(BOB).unwrap(), [(START + DAY, 30)].span());
    assert_eq!(balance(dao.floating_token, dao.treasury), FUNDS - 30);
    refused(vesting.revoke_vesting(BOB), NOTHING_TO_REVOKE);
    vesting.vest(BOB, START + DAY).unwrap();
}

#[test]
fn a_schedule_too_long_for_one_transaction_is_refused_when_it_is_proposed() {
    let dao = new_dao();
    let safe = IProposalsSafeDispatcher { contract_address: dao.address };
    refused(
        safe.submit_custom_proposal(ADD_SCHEDULE, felts((START, DAY, 1461, 1461, ALICE))),
        TOO_MANY_PARTS,
    );
    let year = call(
        dao.address, selector!("add_linear_vesting_schedule"), (START, DAY, 366, 366, ALICE),
    );
    refused(safe.submit_calls_proposal([year, year].span(), "", ""), TOO_MANY_PARTS);
    safe.submit_calls_proposal([year].span(), "", "").unwrap();
}
