use core::num::traits::Bounded;
use crate::access::ownable::errors::NOT_OWNER;
use crate::tokens::erc20::{
    IERC20DispatcherTrait, IERC20SafeDispatcher, IERC20SafeDispatcherTrait, IMintableSafeDispatcher,
    IMintableSafeDispatcherTrait, errors,
};
use crate::tokens::snapshots::{
    self, ISnapshotsDispatcher, ISnapshotsDispatcherTrait, ISnapshotsSafeDispatcher,
    ISnapshotsSafeDispatcherTrait,
};
use crate::tokens::voting_token::errors::SUPPLY_TOO_LARGE;
use super::setup::{
    ALICE, BOB, FUNDS, STAKER, STRANGER, ZERO, act_as, emitted_last, new_dao, refused, token,
};

#[test]
fn both_tokens_describe_themselves() {
    let dao = new_dao();
    let (floating, voting) = (token(dao.floating_token), token(dao.voting_token));
    assert_eq!((floating.name(), floating.symbol()), ("Acorn", "ACN"));
    assert_eq!((voting.name(), voting.symbol()), ("Vote-escrowed Acorn", "veACN"));
    assert_eq!((floating.decimals(), voting.decimals()), (18, 18));
    assert_eq!(floating.totalSupply(), FUNDS + 2000);
    assert_eq!(voting.balanceOf(ALICE), 400);
}

#[test]
fn the_floating_token_transfers() {
    let dao = new_dao();
    let floating = token(dao.floating_token);
    let safe = IERC20SafeDispatcher { contract_address: dao.floating_token };
    act_as(STAKER);
    assert!(floating.transfer(BOB, 300));
    emitted_last(dao.floating_token, (selector!("Transfer"), STAKER, BOB), 300_u256);
    floating.transfer(STAKER, 700);
    assert_eq!((floating.balance_of(STAKER), floating.balance_of(BOB)), (700, 300));
    refused(safe.transfer(BOB, 701), errors::BALANCE_TOO_LOW);
    refused(safe.transfer(ZERO, 1), errors::ZERO_RECIPIENT);
}

#[test]
fn a_spender_moves_no_more_than_its_allowance() {
    let dao = new_dao();
    let floating = token(dao.floating_token);
    let safe = IERC20SafeDispatcher { contract_address: dao.floating_token };
    act_as(STAKER);
    assert!(floating.approve(BOB, 50));
    emitted_last(dao.floating_token, (selector!("Approval"), STAKER, BOB), 50_u256);
    act_as(BOB);
    assert!(floating.transfer_from(STAKER, ALICE, 20));
    emitted_last(dao.floating_token, (selector!("Transfer"), STAKER, ALICE), 20_u256);
    assert!(floating.transferFrom(STAKER, ALICE, 20));
    assert_eq!((floating.allowance(STAKER, BOB), floating.balance_of(ALICE)), (10, 40));
    refused(safe.transfer_from(STAKER, ALICE, 11), errors::ALLOWANCE_TOO_LOW);
}

#[test]
fn the_voting_token_cannot_be_transferred() {
    let voting = IERC20SafeDispatcher { contract_address: new_dao().voting_token };
    refused(voting.transfer(BOB, 1), errors::NOT_TRANSFERABLE);
    refused(voting.approve(BOB, 1), errors::NOT_TRANSFERABLE);
    refused(voting.transfer_from(ALICE, BOB, 0), errors::NOT_TRANSFERABLE);
    refused(voting.transferFrom(ALICE, BOB, 0), errors::NOT_TRANSFERABLE);
}

#[test]
fn only_governance_changes_the_voting_token() {
    let contract_address = new_dao().voting_token;
    let mintable = IMintableSafeDispatcher { contract_address };
    let history = ISnapshotsSafeDispatcher { contract_address };
    refused(mintable.mint(ALICE, 1), NOT_OWNER);
    refused(mintable.burn(BOB, 1), NOT_OWNER);
    refused(history.take_snapshot(), NOT_OWNER);
    refused(history.delegate(BOB, ALICE, 1), NOT_OWNER);
    refused(history.undelegate(BOB, ALICE, 1), NOT_OWNER);
}

#[test]
fn minting_and_burning_move_power_within_bounds() {
    let dao = new_dao();
    let mintable = IMintableSafeDispatcher { contract_address: dao.voting_token };
    act_as(dao.address);
    mintable.mint(BOB, 10).unwrap();
    emitted_last(dao.voting_token, (selector!("Transfer"), ZERO, BOB), 10_u256);
    mintable.burn(BOB, 30).unwrap();
    emitted_last(dao.voting_token, (selector!("Transfer"), BOB, ZERO), 30_u256);
    assert_eq!(ISnapshotsDispatcher { contract_address: dao.voting_token }.power_of(BOB), 80);
    assert_eq!(token(dao.voting_token).total_supply(), 980);

    refused(mintable.mint(STRANGER, Bounded::<u128>::MAX.into()), SUPPLY_TOO_LARGE);
    refused(mintable.mint(ZERO, 1), errors::ZERO_RECIPIENT);
    refused(mintable.burn(BOB, 81), snapshots::errors::FREE_BALANCE_TOO_LOW);
    refused(mintable.burn(BOB, u256 { high: 1, low: 1 }), errors::BALANCE_TOO_LOW);
}

#[test]
fn every_snapshot_keeps_the_power_it_saw() {
    let dao = new_dao();
    let contract_address = dao.voting_token;
    let history = ISnapshotsDispatcher { contract_address };
    let mintable = IMintableSafeDispatcher { contract_address };
    act_as(dao.address);
    // Before each snapshot, none, one or two mints.
    let mut expected = array![];
    let mut power = 0;
    for snapshot in 0..12_u64 {
        for _ in 0..snapshot % 3 {
            mintable.mint(STRANGER, 7).unwrap();
            power += 7;
        }
        assert_eq!(history.take_snapshot(), snapshot);
        expected.append((snapshot, power));
    }
    mintable.mint(STRANGER, 1000).unwrap();
    for (snapshot, power) in expected {
        assert_eq!(history.power_at(STRANGER, snapshot), power);
    }
    let future = ISnapshotsSafeDispatcher { contract_address }.power_at(STRANGER, 12);
    refused(future, snapshots::errors::UNKNOWN_SNAPSHOT);
}
