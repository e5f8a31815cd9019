use starknet::syscalls::deploy_syscall;
use crate::access::ownable::{IOwnableDispatcher, IOwnableDispatcherTrait};
use crate::governance::contract::{Genesis, Governance, Holder, errors};
use crate::governance::rules::{self, IRulesDispatcherTrait};
use crate::governance::safeguards::Safeguards;
use crate::governance::safeguards::errors::BAD_MIN_QUORUM;
use crate::governance::staking::IStakingDispatcherTrait;
use crate::governance::votes::IVotesDispatcherTrait;
use crate::tokens::erc20::IERC20DispatcherTrait;
use crate::treasury::transfers::{ITransfersDispatcher, ITransfersDispatcherTrait};
use super::doubles::CamelToken;
use super::setup::{
    ALICE, DAY, DaoTrait, FUNDS, GUARDIAN, MONTH, SAFEGUARDS, STAKER, balance, dao_from, deploy,
    felts, genesis, new_dao, new_token, refused, token,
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

#[test]
fn refuses_a_start_that_could_never_pass_anything() {
    let safeguards = Safeguards { min_quorum: 1001, ..SAFEGUARDS };
    let unreachable = felts(Genesis { safeguards, ..genesis() });
    refused(deploy_syscall(Governance::TEST_CLASS_HASH, 0, unreachable, false), BAD_MIN_QUORUM);
    let curveless = felts(Genesis { curve: [].span(), ..genesis() });
    refused(deploy_syscall(Governance::TEST_CLASS_HASH, 0, curveless, false), errors::NO_CURVE);
}

#[test]
fn an_existing_token_is_staked_and_nothing_is_minted() {
    let existing_token = new_token(STAKER, 70);
    let minting = felts(Genesis { existing_token, ..genesis() });
    refused(deploy_syscall(Governance::TEST_CLASS_HASH, 0, minting, false), errors::CANNOT_MINT);

    let dao = dao_from(
        Genesis { existing_token, holders: [].span(), treasury_tokens: 0, ..genesis() },
    );
    assert_eq!(dao.floating_token, existing_token);
    dao.stake(STAKER, MONTH, 70);
    assert_eq!(token(dao.voting_token).total_supply(), 70);
}

#[test]
fn votes_have_the_decimals_of_an_existing_token() {
    let existing_token = deploy(CamelToken::TEST_CLASS_HASH, ());
    let dao = dao_from(
        Genesis { existing_token, holders: [].span(), treasury_tokens: 0, ..genesis() },
    );
    assert_eq!(token(dao.voting_token).decimals(), 6);
}
