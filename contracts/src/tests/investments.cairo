use core::num::traits::Bounded;
use starknet::ContractAddress;
use crate::access::ownable::errors::NOT_OWNER;
use crate::examples::amm::ExampleAmm;
use crate::examples::amm::errors::SHARES_TOO_LOW;
use crate::examples::lending_market::ExampleLendingMarket;
use crate::examples::lending_market::errors::DEPOSIT_TOO_LOW;
use crate::tokens::erc20::IERC20DispatcherTrait;
use crate::tokens::erc20::errors::TOKEN_REFUSED;
use crate::treasury::investments::{
    IInvestmentsSafeDispatcher, IInvestmentsSafeDispatcherTrait, errors,
};
use crate::treasury::transfers::errors::FUNDS_TOO_LOW;
use super::doubles::{IdleProtocol, OddToken};
use super::setup::{
    BOB, Dao, FUNDS, GUARDIAN, ZERO, act_as, balance, deploy, emitted_last, new_dao, refused, token,
};

const QUOTE: ContractAddress = 'quote'.try_into().unwrap();
const BASE: ContractAddress = 'base'.try_into().unwrap();

/// Leaves governance as the caller.
fn setup() -> (Dao, IInvestmentsSafeDispatcher, ContractAddress) {
    let dao = new_dao();
    act_as(dao.address);
    (dao, IInvestmentsSafeDispatcher { contract_address: dao.treasury }, dao.floating_token)
}

#[test]
fn provides_and_withdraws_liquidity() {
    let (dao, treasury, coin) = setup();
    let amm = deploy(ExampleAmm::TEST_CLASS_HASH, (dao.address, 1));
    treasury.update_AMM_address(amm).unwrap();
    emitted_last(dao.treasury, selector!("AMMAddressUpdated"), (ZERO, amm));
    assert_eq!(treasury.get_amm_address().unwrap(), amm);

    treasury.provide_liquidity_to_carm_AMM(coin, QUOTE, BASE, 1, 500).unwrap();
    emitted_last(dao.treasury, selector!("LiquidityProvided"), (QUOTE, BASE, 1, 500, 0));
    treasury.withdraw_liquidity(coin, QUOTE, BASE, 1, 200).unwrap();
    emitted_last(dao.treasury, selector!("LiquidityWithdrawn"), (QUOTE, BASE, 1, 200, 0));
    assert_eq!((balance(coin, amm), balance(coin, dao.treasury)), (300, FUNDS - 300));

    refused(treasury.provide_liquidity_to_carm_AMM(coin, QUOTE, BASE, 1, FUNDS), FUNDS_TOO_LOW);
    refused(treasury.provide_liquidity_to_carm_AMM(coin, QUOTE, BASE, 1, 0), errors::ZERO_AMOUNT);
    refused(treasury.withdraw_liquidity(coin, QUOTE, BASE, 1, 301), SHARES_TOO_LOW);
    refused(treasury.withdraw_liquidity(coin, QUOTE, BASE, 0, 1), SHARES_TOO_LOW);
    refused(treasury.withdraw_liquidity(coin, QUOTE, BASE, 1, 0), errors::ZERO_AMOUNT);
    refused(treasury.update_AMM_address(amm), errors::NOT_A_NEW_ADDRESS);
    refused(treasury.update_AMM_address(ZERO), errors::NOT_A_NEW_ADDRESS);
}

#[test]
fn lends_and_takes_back() {
    let (dao, treasury, coin) = setup();
    let market = deploy(ExampleLendingMarket::TEST_CLASS_HASH, ());
    treasury.update_zklend_address(market).unwrap();
    emitted_last(dao.treasury, selector!("ZklendAddressUpdated"), (ZERO, market));
    assert_eq!(treasury.get_zklend_address().unwrap(), market);

    treasury.deposit_to_zklend(coin, 500).unwrap();
    emitted_last(dao.treasury, selector!("LiquidityProvidedToZklend"), (coin, 500, 0));
    treasury.withdraw_from_zklend(coin, 200).unwrap();
    emitted_last(dao.treasury, selector!("LiquidityWithdrawnFromZklend"), (coin, 200, 0));
    assert_eq!((balance(coin, market), balance(coin, dao.treasury)), (300, FUNDS - 300));

    refused(treasury.deposit_to_zklend(coin, FUNDS), FUNDS_TOO_LOW);
    refused(treasury.deposit_to_zklend(coin, 0), errors::ZERO_AMOUNT);
    refused(treasury.deposit_to_zklend(deploy(OddToken::TEST_CLASS_HASH, false), 1), TOKEN_REFUSED);
    refused(treasury.withdraw_from_zklend(coin, 301), DEPOSIT_TOO_LOW);
    refused(treasury.withdraw_from_zklend(coin, 0), errors::ZERO_AMOUNT);
    refused(treasury.withdraw_from_zklend(coin, Bounded::MAX), errors::AMOUNT_TOO_LARGE);
    refused(treasury.update_zklend_address(market), errors::NOT_A_NEW_ADDRESS);
    refused(treasury.update_zklend_address(ZERO), errors::NOT_A_NEW_ADDRESS);
}

#[test]
fn leaves_no_allowance_behind() {
    let (dao, treasury, coin) = setup();
    let idle = deploy(IdleProtocol::TEST_CLASS_HASH, ());
    treasury.update_AMM_address(idle).unwrap();
    treasury.update_zklend_address(idle).unwrap();
    treasury.provide_liquidity_to_carm_AMM(coin, QUOTE, BASE, 0, 500).unwrap();
    assert_eq!(token(coin).allowance(dao.treasury, idle), 0);
    treasury.deposit_to_zklend(coin, 500).unwrap();
    assert_eq!(token(coin).allowance(dao.treasury, idle), 0);
}

#[test]
fn refuses_a_protocol_that_is_not_set() {
    let (_, treasury, coin) = setup();
    let reason = errors::PROTOCOL_NOT_SET;
    refused(treasury.provide_liquidity_to_carm_AMM(coin, QUOTE, BASE, 0, 1), reason);
    refused(treasury.withdraw_liquidity(coin, QUOTE, BASE, 0, 1), reason);
    refused(treasury.deposit_to_zklend(coin, 1), reason);
    refused(treasury.withdraw_from_zklend(coin, 1), reason);
}

#[test]
fn only_the_owner_invests() {
    let (_, treasury, coin) = setup();
    act_as(GUARDIAN);
    refused(treasury.update_AMM_address(BOB), NOT_OWNER);
    refused(treasury.provide_liquidity_to_carm_AMM(coin, QUOTE, BASE, 0, 1), NOT_OWNER);
    refused(treasury.withdraw_liquidity(coin, QUOTE, BASE, 0, 1), NOT_OWNER);
    refused(treasury.update_zklend_address(BOB), NOT_OWNER);
    refused(treasury.deposit_to_zklend(coin, 1), NOT_OWNER);
    refused(treasury.withdraw_from_zklend(coin, 1), NOT_OWNER);
}
