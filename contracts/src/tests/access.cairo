use starknet::syscalls::{deploy_syscall, get_class_hash_at_syscall};
use crate::access::ownable::{
    IOwnableDispatcher, IOwnableDispatcherTrait, IOwnableSafeDispatcher,
    IOwnableSafeDispatcherTrait, errors,
};
use crate::access::upgradeable::{self, IUpgradeableSafeDispatcher, IUpgradeableSafeDispatcherTrait};
use crate::treasury::contract::Treasury;
use super::doubles::{IdleProtocol, OwnedShell};
use super::setup::{
    ALICE, BOB, GUARDIAN, STRANGER, ZERO, act_as, deploy, emitted, emitted_last, felts, new_dao,
    refused,
};

#[test]
fn a_new_treasury_announces_its_owner_and_guardian() {
    let treasury = deploy(Treasury::TEST_CLASS_HASH, (ALICE, 0, 0, GUARDIAN));
    emitted(treasury, (selector!("OwnershipTransferred"), ZERO, ALICE), ());
    emitted_last(treasury, selector!("GuardianAdded"), GUARDIAN);
    let ownerless = deploy_syscall(Treasury::TEST_CLASS_HASH, 0, felts((0, 0, 0, 0)), false);
    refused(ownerless, errors::ZERO_OWNER);
}

#[test]
fn ownership_moves_only_when_the_new_owner_accepts() {
    let dao = new_dao();
    let owned = IOwnableDispatcher { contract_address: dao.treasury };
    let safe = IOwnableSafeDispatcher { contract_address: dao.treasury };
    refused(safe.transfer_ownership(ALICE), errors::NOT_OWNER);

    act_as(dao.address);
    owned.transfer_ownership(BOB);
    emitted_last(dao.treasury, (selector!("OwnershipTransferStarted"), dao.address, BOB), ());
    assert_eq!((owned.owner(), owned.pending_owner()), (dao.address, BOB));
    act_as(STRANGER);
    refused(safe.accept_ownership(), errors::NOT_PENDING_OWNER);

    act_as(BOB);
    owned.accept_ownership();
    emitted_last(dao.treasury, (selector!("OwnershipTransferred"), dao.address, BOB), ());
    assert_eq!((owned.owner(), owned.pending_owner()), (BOB, ZERO));
    act_as(dao.address);
    refused(safe.transfer_ownership(ALICE), errors::NOT_OWNER);
}

#[test]
fn only_governance_upgrades_the_treasury_and_the_voting_token() {
    let dao = new_dao();
    let class = OwnedShell::TEST_CLASS_HASH;
    for address in [dao.treasury, dao.voting_token].span() {
        let contract = IUpgradeableSafeDispatcher { contract_address: *address };
        act_as(ALICE);
        refused(contract.upgrade(class), errors::NOT_OWNER);
        act_as(dao.address);
        refused(contract.upgrade(0.try_into().unwrap()), upgradeable::errors::ZERO_CLASS);
        refused(
            contract.upgrade(IdleProtocol::TEST_CLASS_HASH), upgradeable::errors::NOT_UPGRADEABLE,
        );
        contract.upgrade(class).unwrap();
        emitted_last(*address, selector!("Upgraded"), class);
        assert_eq!(get_class_hash_at_syscall(*address).unwrap(), class);
    }
}
