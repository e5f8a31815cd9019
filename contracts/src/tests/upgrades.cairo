use starknet::syscalls::get_class_hash_at_syscall;
use starknet::testing::{set_block_number, set_block_timestamp};
use crate::distribution::airdrop::{IAirdropDispatcher, IAirdropDispatcherTrait};
use crate::governance::contract::Governance;
use crate::governance::proposals_interface::errors::UNKNOWN_PROPOSAL;
use crate::governance::proposals_interface::{IProposalsDispatcherTrait, kind, opinion};
use crate::governance::staking::IStakingDispatcherTrait;
use crate::governance::upgrades::{
    IUpgradesDispatcherTrait, IUpgradesSafeDispatcher, IUpgradesSafeDispatcherTrait, errors,
};
use crate::tokens::erc20::IERC20DispatcherTrait;
use crate::treasury::contract::Treasury;
use crate::treasury::transfers::errors::FUNDS_TOO_LOW;
use super::doubles::{OwnedShell, ReentrantProposal, ReplacingProposal};
use super::setup::{
    ALICE, BOB, DAY, DELAY, Dao, DaoTrait, FUNDS, SEND_TOKENS, STAKER, START, WEEK, act_as, balance,
    emitted, emitted_last, felts, new_dao, refused, token,
};

const UPGRADED: (felt252, felt252) = (selector!("UpgradesEvent"), selector!("Upgraded"));

fn setup() -> (Dao, IUpgradesSafeDispatcher) {
    let dao = new_dao();
    (dao, IUpgradesSafeDispatcher { contract_address: dao.address })
}

#[test]
fn anyone_applies_a_passed_proposal_once() {
    let (dao, safe) = setup();
    dao.signal();
    let id = dao.wait_for(dao.pass(dao.signal()));
    assert!(!dao.upgrades.is_proposal_applied(id));
    assert_eq!(dao.upgrades.get_appliable_proposals(), [id].span());
    dao.upgrades.apply_passed_proposal(id);
    emitted_last(dao.address, UPGRADED, (1, 4));
    assert!(dao.upgrades.is_proposal_applied(id));
    assert!(dao.upgrades.get_appliable_proposals().is_empty());
    refused(safe.apply_passed_proposal(id), errors::ALREADY_APPLIED);
}

#[test]
fn refuses_what_is_open_rejected_or_unknown() {
    let (dao, safe) = setup();
    let (leading, ignored) = (dao.signal(), dao.signal());
    dao.vote(BOB, leading, opinion::YES);
    refused(safe.apply_passed_proposal(leading), errors::NOT_PASSED);
    set_block_timestamp(START + WEEK + DELAY);
    safe.apply_passed_proposal(leading).unwrap();
    refused(safe.apply_passed_proposal(ignored), errors::NOT_PASSED);
    refused(safe.apply_passed_proposal(2), UNKNOWN_PROPOSAL);
    refused(safe.is_proposal_applied(2), UNKNOWN_PROPOSAL);
}

#[test]
fn a_flash_loan_cannot_stake_pass_and_apply_in_one_block() {
    let (dao, safe) = setup();
    set_block_number(7);
    dao.staking.unstake_airdrop(400);
    dao.stake(STAKER, 30 * DAY, 1000);
    let id = dao.proposals.submit_proposal(0, kind::SIGNAL);
    dao.proposals.vote(id, opinion::YES);
    refused(safe.apply_passed_proposal(id), errors::IN_DELAY);
    set_block_number(8);
    refused(safe.apply_passed_proposal(id), errors::IN_DELAY);
}

#[test]
fn replaces_the_governance_class() {
    let dao = new_dao();
    let class = Governance::TEST_CLASS_HASH;
    dao.upgrades.apply_passed_proposal(dao.pass_builtin(class.into(), kind::GOVERNANCE_CLASS));
    emitted_last(dao.address, UPGRADED, (0, 1));
    assert_eq!(get_class_hash_at_syscall(dao.address).unwrap(), class);
}

#[test]
fn a_class_that_would_freeze_governance_is_refused() {
    let (dao, safe) = setup();
    let class = Treasury::TEST_CLASS_HASH;
    let direct = dao.pass_builtin(class.into(), kind::GOVERNANCE_CLASS);
    refused(safe.apply_passed_proposal(direct), errors::WOULD_FREEZE);

    act_as(ALICE);
    let replacer = ReplacingProposal::TEST_CLASS_HASH;
    let indirect = dao.proposals.submit_arbitrary_proposal(replacer, felts(class), "", "").into();
    refused(safe.apply_passed_proposal(dao.wait_for(dao.pass(indirect))), errors::WOULD_FREEZE);

    let upgrade_voting_token = 19;
    let powerless = dao.pass_custom(upgrade_voting_token, OwnedShell::TEST_CLASS_HASH);
    refused(safe.apply_passed_proposal(powerless), errors::WOULD_FREEZE);
    assert_eq!(get_class_hash_at_syscall(dao.address).unwrap(), Governance::TEST_CLASS_HASH);
}

#[test]
fn sets_the_airdrop_root() {
    let dao = new_dao();
    dao.upgrades.apply_passed_proposal(dao.pass_builtin('root', kind::AIRDROP_ROOT));
    emitted(dao.address, (selector!("AirdropEvent"), selector!("AirdropSet")), ('root', 100));
    emitted_last(dao.address, UPGRADED, (0, 3));
    assert_eq!(IAirdropDispatcher { contract_address: dao.address }.get_airdrop_root(), 'root');
}

#[test]
fn a_call_that_fails_can_be_applied_later() {
    let (dao, safe) = setup();
    let id = dao.pass_custom(SEND_TOKENS, (BOB, FUNDS + 1, dao.floating_token));
    refused(safe.apply_passed_proposal(id), FUNDS_TOO_LOW);
    assert!(!dao.upgrades.is_proposal_applied(id));

    act_as(STAKER);
    token(dao.floating_token).transfer(dao.treasury, 1);
    dao.upgrades.apply_passed_proposal(id);
    emitted_last(dao.address, UPGRADED, (0, 5));
    assert_eq!(balance(dao.floating_token, BOB), FUNDS + 1);
}

#[test]
fn an_arbitrary_proposal_cannot_apply_itself_again() {
    let (dao, safe) = setup();
    let id = dao.pass_builtin(ReentrantProposal::TEST_CLASS_HASH.into(), kind::ARBITRARY);
    refused(safe.apply_passed_proposal(id), errors::ALREADY_APPLIED);
}

#[test]
fn a_custom_proposal_cannot_apply_itself_again() {
    let (dao, safe) = setup();
    let apply = dao.add_type(dao.address.into(), selector!("apply_passed_proposal"), false);
    refused(safe.apply_passed_proposal(dao.pass_custom(apply, 0)), errors::ALREADY_APPLIED);
}
