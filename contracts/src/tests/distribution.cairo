use starknet::testing::set_block_timestamp;
use crate::access::by_proposal::errors::NOT_A_PROPOSAL;
use crate::access::ownable::errors::NOT_OWNER;
use crate::distribution::airdrop::{IAirdropSafeDispatcher, IAirdropSafeDispatcherTrait};
use crate::distribution::distributor::{
    Distributor, IDistributorSafeDispatcher, IDistributorSafeDispatcherTrait,
};
use crate::distribution::merkle::errors::{BAD_PROOF, NOTHING_TO_CLAIM};
use crate::distribution::vesting::{IVestingSafeDispatcher, IVestingSafeDispatcherTrait, errors};
use crate::governance::votes::IVotesDispatcherTrait;
use crate::tokens::erc20::IERC20DispatcherTrait;
use super::setup::{
    ALICE, BOB, DAY, DaoTrait, STAKER, START, STRANGER, ZERO, act_as, balance, deploy, emitted,
    emitted_last, forget_events, new_dao, proof, refused, root_for_bob, token,
};

const CLAIMED: (felt252, felt252) = (selector!("AirdropEvent"), selector!("Claimed"));
const VESTED: (felt252, felt252) = (selector!("VestingEvent"), selector!("Vested"));
const ADDED: (felt252, felt252) = (selector!("VestingEvent"), selector!("VestingMilestoneAdded"));

#[test]
fn the_airdrop_pays_each_total_once() {
    let dao = new_dao();
    let airdrop = IAirdropSafeDispatcher { contract_address: dao.address };
    act_as(BOB);
    refused(airdrop.claim(BOB, 30, proof()), BAD_PROOF);
    dao.set_airdrop_root(root_for_bob(30));
    refused(airdrop.claim(STRANGER, 30, proof()), BAD_PROOF);
    act_as(BOB);
    refused(airdrop.claim(BOB, 31, proof()), BAD_PROOF);
    airdrop.claim(BOB, 30, proof()).unwrap();
    emitted_last(dao.address, CLAIMED, (BOB, 30));
    refused(airdrop.claim(BOB, 30, proof()), NOTHING_TO_CLAIM);

    dao.set_airdrop_root(root_for_bob(50));
    act_as(BOB);
    refused(airdrop.claim(BOB, 30, proof()), BAD_PROOF);
    airdrop.claim(BOB, 50, proof()).unwrap();
    emitted_last(dao.address, CLAIMED, (BOB, 20));
    assert_eq!(airdrop.get_airdrop_claimed(BOB).unwrap(), 50);
    assert_eq!(dao.votes.get_voting_power(BOB), 150);
}

#[test]
fn the_distributor_pays_each_total_once() {
    let dao = new_dao();
    let contract_address = deploy(Distributor::TEST_CLASS_HASH, (dao.floating_token, ALICE));
    let distributor = IDistributorSafeDispatcher { contract_address };
    forget_events(contract_address);
    distributor.add_root(root_for_bob(30)).unwrap();
    emitted_last(contract_address, selector!("RootAdded"), root_for_bob(30));
    distributor.add_root(root_for_bob(50)).unwrap();
    forget_events(contract_address);

    act_as(STAKER);
    token(dao.floating_token).transfer(contract_address, 100);
    refused(distributor.add_root(root_for_bob(99)), NOT_OWNER);
    assert!(!distributor.has_root(root_for_bob(99)).unwrap());
    refused(distributor.claim(BOB, 99, proof().span()), BAD_PROOF);
    distributor.claim(BOB, 30, proof().span()).unwrap();
    emitted_last(contract_address, selector!("Claimed"), (BOB, 30));
    distributor.claim(BOB, 50, proof().span()).unwrap();
    emitted_last(contract_address, selector!("Claimed"), (BOB, 20));
    refused(distributor.claim(BOB, 30, proof().span()), NOTHING_TO_CLAIM);
    refused(distributor.claim(BOB, 50, proof().span()), NOTHING_TO_CLAIM);
    assert_eq!(distributor.get_claimed(BOB).unwrap(), 50);
    assert_eq!(balance(distributor.get_token().unwrap(), BOB), 50);
}

#[test]
fn a_milestone_vests_once_when_its_time_comes() {
    let dao = new_dao();
    let vesting = IVestingSafeDispatcher { contract_address: dao.address };
    let due = START + DAY;
    act_as(dao.address);
    vesting.add_vesting_milestone(due, BOB, 30).unwrap();
    emitted_last(dao.address, ADDED, (BOB, due, 30));
    vesting.add_vesting_milestone(due, BOB, 5).unwrap();
    emitted_last(dao.address, ADDED, (BOB, due, 5));
    assert_eq!(vesting.get_vesting_milestones(BOB).unwrap(), [(due, 35)].span());

    act_as(STRANGER);
    set_block_timestamp(due - 1);
    refused(vesting.vest(BOB, due), errors::NOT_YET_VESTED);
    set_block_timestamp(due);
    refused(vesting.vest(STRANGER, due), errors::NOTHING_TO_VEST);
    vesting.vest(BOB, due).unwrap();
    emitted_last(dao.address, VESTED, (BOB, due, 35));
    assert_eq!(dao.votes.get_voting_power(BOB), 135);
    assert!(vesting.get_vesting_milestones(BOB).unwrap().is_empty());
    refused(vesting.vest(BOB, due), errors::NOTHING_TO_VEST);

    act_as(dao.address);
    vesting.add_vesting_milestone(due, BOB, 8).unwrap();
    assert_eq!(vesting.get_vesting_milestones(BOB).unwrap(), [(due, 8)].span());
}

#[test]
fn a_linear_schedule_adds_up_to_its_total() {
    let dao = new_dao();
    let vesting = IVestingSafeDispatcher { contract_address: dao.address };
    act_as(dao.address);
    vesting.add_linear_vesting_schedule(500, 10, 3, 101, BOB).unwrap();
    emitted(dao.address, ADDED, (BOB, 500, 33));
    emitted(dao.address, ADDED, (BOB, 510, 33));
    emitted_last(dao.address, ADDED, (BOB, 520, 35));
    vesting.vest(BOB, 510).unwrap();
    assert_eq!(vesting.get_vesting_milestones(BOB).unwrap(), [(500, 33), (520, 35)].span());
}

#[test]
fn only_a_proposal_grants_and_only_something_to_someone() {
    let dao = new_dao();
    let vesting = IVestingSafeDispatcher { contract_address: dao.address };
    refused(vesting.add_vesting_milestone(1, ALICE, 1), NOT_A_PROPOSAL);
    refused(vesting.add_linear_vesting_schedule(1, 1, 1, 1, ALICE), NOT_A_PROPOSAL);
    act_as(dao.address);
    refused(vesting.add_vesting_milestone(1, ZERO, 1), errors::ZERO_GRANTEE);
    refused(vesting.add_vesting_milestone(1, BOB, 0), errors::ZERO_AMOUNT);
    refused(vesting.add_linear_vesting_schedule(1, 0, 2, 10, BOB), errors::EMPTY_SCHEDULE);
    refused(vesting.add_linear_vesting_schedule(1, 1, 0, 10, BOB), errors::EMPTY_SCHEDULE);
    refused(vesting.add_linear_vesting_schedule(1, 1, 3, 2, BOB), errors::ZERO_AMOUNT);
}
