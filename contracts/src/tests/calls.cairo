//! Proposals that carry a list of calls, and the calls that no proposal may make.

use core::poseidon::poseidon_hash_span;
use starknet::syscalls::call_contract_syscall;
use starknet::testing::set_version;
use crate::governance::contract::errors::ONLY_SIMULATED;
use crate::governance::proposals_interface::errors::BAD_CALL_COUNT;
use crate::governance::proposals_interface::{
    IProposalsDispatcherTrait, IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait, MAX_CALLS,
    kind,
};
use crate::governance::upgrades::{IUpgradesSafeDispatcher, IUpgradesSafeDispatcherTrait, errors};
use crate::treasury::transfers::errors::FUNDS_TOO_LOW;
use super::setup::{
    ALICE, BOB, CAROL, Dao, DaoTrait, FUNDS, ZERO, act_as, balance, call, emitted_last, felts,
    new_dao, new_token, refused,
};

fn setup() -> (Dao, IUpgradesSafeDispatcher) {
    let dao = new_dao();
    (dao, IUpgradesSafeDispatcher { contract_address: dao.address })
}

#[test]
fn a_list_of_calls_is_stored_and_bounded() {
    let dao = new_dao();
    let one = call(BOB, 'selector', (1, 2));
    let id = dao.propose_calls(array![one, one]);
    let stored = felts(array![one, one]);
    assert_eq!(dao.proposals.get_custom_proposal_calldata(id), stored);
    let keys = (selector!("ProposalsEvent"), selector!("Proposed"));
    emitted_last(dao.address, keys, (id, poseidon_hash_span(stored), kind::CALLS));

    let safe = IProposalsSafeDispatcher { contract_address: dao.address };
    refused(safe.submit_calls_proposal([].span(), "", ""), BAD_CALL_COUNT);
    let mut many = array![];
    for _ in 0..MAX_CALLS + 1 {
        many.append(one);
    }
    refused(safe.submit_calls_proposal(many.span(), "", ""), BAD_CALL_COUNT);
}

#[test]
fn the_calls_reach_any_target_in_one_vote_and_all_or_none_take_effect() {
    let (dao, safe) = setup();
    let gift = new_token(dao.address, 9);
    let pass_on = call(gift, selector!("transfer"), (CAROL, 9_u256));
    let send = selector!("send_tokens_to_address");
    let overdrawn = call(dao.treasury, send, (BOB, FUNDS + 1, dao.floating_token));
    refused(safe.apply_passed_proposal(dao.pass_calls(array![pass_on, overdrawn])), FUNDS_TOO_LOW);
    assert_eq!(balance(gift, CAROL), 0);

    let pay = call(dao.treasury, send, (BOB, 5_u256, dao.floating_token));
    safe.apply_passed_proposal(dao.pass_calls(array![pass_on, pay])).unwrap();
    assert_eq!((balance(gift, CAROL), balance(dao.floating_token, BOB)), (9, 5));
}

#[test]
fn no_call_reaches_the_stakes_or_the_reserve() {
    let (dao, safe) = setup();
    let transfer = dao.add_type(dao.floating_token.into(), selector!("transfer"), false);
    refused(
        safe.apply_passed_proposal(dao.pass_custom(transfer, (ALICE, 1_u256))),
        errors::MEMBERS_FUNDS,
    );
    let approve = call(dao.floating_token, selector!("approve"), (ALICE, 1_u256));
    refused(safe.apply_passed_proposal(dao.pass_calls(array![approve])), errors::MEMBERS_FUNDS);

    let switch = call(dao.address, selector!("set_floating_token_address"), new_token(BOB, 1));
    let take = call(dao.floating_token, selector!("transfer"), (ALICE, 1_u256));
    refused(
        safe.apply_passed_proposal(dao.pass_calls(array![switch, take])), errors::MEMBERS_FUNDS,
    );
}

#[test]
fn no_call_mints_or_burns_votes() {
    let (dao, safe) = setup();
    for selector in array![selector!("mint"), selector!("burn")] {
        let id = dao.pass_calls(array![call(dao.voting_token, selector, (BOB, 1_u256))]);
        refused(safe.apply_passed_proposal(id), errors::VOTING_TOKEN_CALL);
    }
}

#[test]
fn only_a_simulation_makes_calls_without_a_proposal() {
    let dao = new_dao();
    let send = selector!("send_tokens_to_address");
    let calls = felts(array![call(dao.treasury, send, (BOB, 5_u256, dao.floating_token))]);
    let (query, execute) = (0x100000000000000000000000000000003, selector!("__execute__"));
    for (caller, version) in array![(ZERO, 3), (ZERO, 0), (ALICE, query)] {
        act_as(caller);
        set_version(version);
        refused(call_contract_syscall(dao.address, execute, calls), ONLY_SIMULATED);
    }
    act_as(ZERO);
    refused(call_contract_syscall(dao.address, selector!("__validate__"), calls), ONLY_SIMULATED);
    call_contract_syscall(dao.address, execute, calls).unwrap();
    assert_eq!(balance(dao.floating_token, BOB), 5);
}
