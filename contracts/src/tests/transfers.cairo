use starknet::testing::set_block_timestamp;
use crate::access::ownable::errors::NOT_OWNER;
use crate::tokens::erc20::IERC20DispatcherTrait;
use crate::tokens::erc20::errors::TOKEN_REFUSED;
use crate::treasury::transfers::{
    ITransfersDispatcher, ITransfersDispatcherTrait, ITransfersSafeDispatcher,
    ITransfersSafeDispatcherTrait, Transfer, TransferStatus, errors,
};
use super::doubles::{CamelToken, IOddTokenDispatcher, IOddTokenDispatcherTrait, OddToken};
use super::setup::{
    BOB, DAY, Dao, FUNDS, GUARDIAN, START, STRANGER, ZERO, act_as, balance, deploy, emitted_last,
    felts, forget_events, new_dao, refused,
};

const READY: u64 = START + 2 * DAY;

/// Leaves governance as the caller.
fn setup() -> (Dao, ITransfersDispatcher, ITransfersSafeDispatcher) {
    let dao = new_dao();
    act_as(dao.address);
    let contract_address = dao.treasury;
    (dao, ITransfersDispatcher { contract_address }, ITransfersSafeDispatcher { contract_address })
}

#[test]
fn the_owner_sends_at_once() {
    let (dao, treasury, _) = setup();
    assert!(treasury.send_tokens_to_address(BOB, 70, dao.floating_token));
    emitted_last(dao.treasury, selector!("TokenSent"), (BOB, dao.floating_token, 70, 0));
    assert_eq!(balance(dao.floating_token, BOB), 70);
}

#[test]
fn a_guardian_has_none_of_the_owners_rights() {
    let (dao, _, safe) = setup();
    act_as(GUARDIAN);
    refused(safe.send_tokens_to_address(BOB, 1, dao.floating_token), NOT_OWNER);
    refused(safe.add_transfer(BOB, 1, dao.floating_token), NOT_OWNER);
    refused(safe.add_guardian(BOB), NOT_OWNER);
    refused(safe.remove_guardian(GUARDIAN), NOT_OWNER);
}

#[test]
fn refuses_a_payment_that_cannot_be_made() {
    let (dao, _, safe) = setup();
    let bad = [
        (ZERO, 1_u256, errors::ZERO_ADDRESS), (BOB, 0, errors::ZERO_AMOUNT),
        (BOB, FUNDS + 1, errors::FUNDS_TOO_LOW),
    ];
    for case in bad.span() {
        let (receiver, amount, reason) = *case;
        refused(safe.send_tokens_to_address(receiver, amount, dao.floating_token), reason);
        refused(safe.add_transfer(receiver, amount, dao.floating_token), reason);
    }
    let refusing = deploy(OddToken::TEST_CLASS_HASH, false);
    refused(safe.send_tokens_to_address(BOB, 1, refusing), TOKEN_REFUSED);
}

#[test]
fn anyone_executes_a_transfer_once_after_its_cooldown() {
    let (dao, treasury, safe) = setup();
    let transfer = treasury.add_transfer(BOB, 70, dao.floating_token);
    emitted_last(dao.treasury, selector!("TransferPending"), (BOB, dao.floating_token, 70, 0));
    assert_eq!(felts(transfer), felts((0, dao.floating_token, BOB, 70, 0, READY, 0)));

    act_as(STRANGER);
    set_block_timestamp(READY - 1);
    refused(safe.execute_pending_by_id(0), errors::COOLING_DOWN);
    set_block_timestamp(READY);
    assert!(treasury.execute_pending_by_id(0));
    emitted_last(dao.treasury, selector!("TokenSent"), (BOB, dao.floating_token, 70, 0));
    assert_eq!(balance(dao.floating_token, BOB), 70);
    assert_eq!(felts(treasury.get_transfer_by_id(0).status), [2].span());
    refused(safe.execute_pending_by_id(0), errors::NOT_PENDING);
    act_as(GUARDIAN);
    refused(safe.cancel_transfer(0), errors::NOT_PENDING);
}

#[test]
fn a_guardian_cancels_a_transfer_for_good() {
    let (dao, treasury, safe) = setup();
    treasury.add_transfer(BOB, 70, dao.floating_token);
    forget_events(dao.treasury);
    act_as(STRANGER);
    refused(safe.cancel_transfer(0), errors::NOT_GUARDIAN);
    act_as(GUARDIAN);
    treasury.cancel_transfer(0);
    emitted_last(dao.treasury, selector!("TransferCancelled"), (BOB, dao.floating_token, 70, 0));
    assert_eq!(felts(treasury.get_transfer_by_id(0).status), [1].span());
    refused(safe.cancel_transfer(0), errors::NOT_PENDING);
    set_block_timestamp(READY);
    refused(safe.execute_pending_by_id(0), errors::NOT_PENDING);
}

#[test]
fn an_unknown_transfer_is_an_error() {
    let (_, _, safe) = setup();
    refused(safe.get_transfer_by_id(0), errors::UNKNOWN_TRANSFER);
    refused(safe.cancel_transfer(0), errors::UNKNOWN_TRANSFER);
    refused(safe.execute_pending_by_id(0), errors::UNKNOWN_TRANSFER);
}

#[test]
fn a_transfer_whose_funds_are_gone_stays_pending() {
    let (dao, treasury, safe) = setup();
    let transfer = treasury.add_transfer(BOB, FUNDS, dao.floating_token);
    treasury.send_tokens_to_address(STRANGER, 1, dao.floating_token);
    set_block_timestamp(READY);
    refused(safe.execute_pending_by_id(0), errors::FUNDS_TOO_LOW);
    assert_eq!(treasury.get_unprocessed_transfers(), [transfer].span());
}

#[test]
fn a_token_that_calls_back_is_not_paid_twice() {
    let (dao, treasury, safe) = setup();
    let contract_address = deploy(OddToken::TEST_CLASS_HASH, true);
    treasury.add_transfer(BOB, 70, contract_address);
    IOddTokenDispatcher { contract_address }
        .call_back(dao.treasury, selector!("execute_pending_by_id"), 0);
    set_block_timestamp(READY);
    refused(safe.execute_pending_by_id(0), errors::NOT_PENDING);
}

#[test]
fn the_views_sort_transfers_by_their_state() {
    let (dao, treasury, _) = setup();
    assert_eq!(treasury.get_next_pending(), None);
    let paid = treasury.add_transfer(BOB, 1, dao.floating_token);
    let cancelled = treasury.add_transfer(BOB, 2, dao.floating_token);
    let ready = treasury.add_transfer(BOB, 3, dao.floating_token);
    set_block_timestamp(READY);
    let cooling = treasury.add_transfer(BOB, 4, dao.floating_token);
    treasury.execute_pending_by_id(paid.id);
    treasury.cancel_transfer(cancelled.id);

    let paid = Transfer { status: TransferStatus::FINISHED, ..paid };
    let cancelled = Transfer { status: TransferStatus::CANCELLED, ..cancelled };
    assert_eq!(treasury.get_finished_transfers(), [paid].span());
    assert_eq!(treasury.get_cancelled_transfers(), [cancelled].span());
    assert_eq!(treasury.get_unprocessed_transfers(), [ready].span());
    assert_eq!(treasury.get_live_transfers(), [cooling].span());
    assert_eq!(treasury.get_next_pending(), Some(cooling));
}

#[test]
fn the_owner_appoints_and_dismisses_guardians() {
    let (dao, treasury, safe) = setup();
    treasury.add_guardian(BOB);
    emitted_last(dao.treasury, selector!("GuardianAdded"), BOB);
    treasury.remove_guardian(GUARDIAN);
    emitted_last(dao.treasury, selector!("GuardianRemoved"), GUARDIAN);
    assert_eq!((treasury.is_guardian(BOB), treasury.is_guardian(GUARDIAN)), (true, false));
    refused(safe.add_guardian(BOB), errors::ALREADY_GUARDIAN);
    refused(safe.add_guardian(ZERO), errors::ZERO_ADDRESS);
    refused(safe.remove_guardian(GUARDIAN), errors::NOT_GUARDIAN);

    treasury.add_transfer(BOB, 1, dao.floating_token);
    act_as(GUARDIAN);
    refused(safe.cancel_transfer(0), errors::NOT_GUARDIAN);
}

#[test]
fn a_pending_transfer_expires() {
    let (dao, treasury, safe) = setup();
    let (paid, forgotten) = (
        treasury.add_transfer(BOB, 1, dao.floating_token),
        treasury.add_transfer(BOB, 2, dao.floating_token),
    );
    let expiry = READY + 14 * DAY;
    assert_eq!(treasury.get_transfer_expiry(forgotten.id), expiry);
    set_block_timestamp(expiry - 1);
    treasury.execute_pending_by_id(paid.id);
    set_block_timestamp(expiry);
    refused(safe.execute_pending_by_id(forgotten.id), errors::EXPIRED);
    assert!(treasury.get_unprocessed_transfers().is_empty());
    assert_eq!(treasury.get_expired_transfers(), [forgotten].span());
}

#[test]
fn a_token_with_only_the_old_spelling_can_leave() {
    let (dao, treasury, _) = setup();
    let old = deploy(CamelToken::TEST_CLASS_HASH, ());
    treasury.send_tokens_to_address(BOB, 70, old);
    treasury.add_transfer(BOB, 30, old);
    set_block_timestamp(READY);
    treasury.execute_pending_by_id(0);
    assert_eq!(super::setup::token(old).balanceOf(dao.treasury), 900);
}
