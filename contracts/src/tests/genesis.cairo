use starknet::syscalls::deploy_syscall;
use crate::access::ownable::{IOwnableDispatcher, IOwnableDispatcherTrait};
use crate::governance::contract::{Genesis, Governance, Holder, errors};
use crate::governance::rules::{self, IRulesDispatcherTrait};
use crate::governance::staking::IStakingDispatcherTrait;
use crate::governance::votes::IVotesDispatcherTrait;
use crate::tokens::erc20::IERC20DispatcherTrait;
use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
use super::setup::{
    ALICE, DAY, FUNDS, GUARDIAN, STAKER, balance, felts, genesis, new_dao, refused, token,
};

#[test]
fn first_holders_have_votes_that_the_reserve_backs() {
    let dao = new_dao();
    assert_eq!(dao.votes.get_voting_power(ALICE), 400);
    assert_eq!(token(dao.voting_token).total_supply(), 1000);
    assert_eq!(dao.staking.get_reserve(), 1000);
    assert_eq!(balance(dao.floating_token, STAKER), 1000);
    assert_eq!(balance(dao.floating_token, dao.treasury), FUNDS);
    assert_eq!(token(dao.floating_token).total_supply(), FUNDS + 2000);
}

#[test]
fn governance_owns_what_it_deploys() {
    let dao = new_dao();
    assert_eq!(IOwnableDispatcher { contract_address: dao.treasury }.owner(), dao.address);
    assert_eq!(IOwnableDispatcher { contract_address: dao.voting_token }.owner(), dao.address);
    assert!(ITransfersDispatcher { contract_address: dao.treasury }.is_guardian(GUARDIAN));
}

#[test]
fn starts_with_a_curve_and_konohas_first_types() {
    let dao = new_dao();
    assert_eq!(dao.rules.get_default_proposal_params(), (10, 604800));
    for point in [(30_u64, 100_u16), (90, 120), (180, 160), (365, 250), (31, 0)].span() {
        let (days, rate) = *point;
        assert_eq!(dao.staking.get_curve_point(days * DAY), rate);
    }
    assert_eq!(dao.rules.get_custom_proposal_type_count(), 20);
    let first = dao.rules.get_custom_proposal_type(0);
    assert_eq!(felts(first), felts((dao.treasury, selector!("add_transfer"), 0, 0)));
    let fourth = dao.rules.get_custom_proposal_type(3);
    assert_eq!(felts(fourth), felts((dao.address, selector!("set_default_proposal_params"), 0, 0)));
}

#[test]
fn refuses_a_start_with_no_votes_or_bad_rules() {
    let holders = [Holder { address: ALICE, votes: 0, tokens: 5 }].span();
    let voteless = felts(Genesis { holders, ..genesis() });
    refused(deploy_syscall(Governance::TEST_CLASS_HASH, 0, voteless, false), errors::NO_VOTERS);
    let lawless = felts(Genesis { quorum: 0, ..genesis() });
    let result = deploy_syscall(Governance::TEST_CLASS_HASH, 0, lawless, false);
    refused(result, rules::errors::BAD_QUORUM);
}
