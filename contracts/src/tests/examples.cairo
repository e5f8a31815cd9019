use core::pedersen::pedersen;
use starknet::ContractAddress;
use starknet::testing::pop_log_raw;
use crate::access::ownable::errors::NOT_OWNER;
use crate::distribution::distributor::{
    Distributor, IDistributorDispatcher, IDistributorDispatcherTrait,
};
use crate::examples::amm::{
    ExampleAmm, Fixed, IOptionsDispatcher, IOptionsDispatcherTrait, IOptionsSafeDispatcher,
    IOptionsSafeDispatcherTrait, errors,
};
use crate::examples::distribution_proposal::{self, DistributionProposal};
use crate::examples::option_deployer::errors::NO_OPTIONS;
use crate::examples::option_deployer::{
    FutureOption, IOptionDeployerSafeDispatcher, IOptionDeployerSafeDispatcherTrait, OptionDeployer,
};
use crate::examples::option_token::errors::BAD_NAME;
use crate::examples::option_token::{
    IOptionTermsDispatcher, IOptionTermsDispatcherTrait, OptionToken,
};
use crate::governance::proposals_interface::IProposalsDispatcherTrait;
use crate::governance::upgrades::{
    IUpgradesDispatcherTrait, IUpgradesSafeDispatcher, IUpgradesSafeDispatcherTrait,
};
use crate::tokens::erc20::{
    IERC20DispatcherTrait, IMintableSafeDispatcher, IMintableSafeDispatcherTrait,
};
use super::setup::{
    ALICE, BOB, Dao, DaoTrait, FUNDS, START, YEAR, ZERO, act_as, balance, deploy, emitted,
    emitted_last, felts, forget_events, new_dao, refused, token,
};

const UPGRADED: (felt252, felt252) = (selector!("UpgradesEvent"), selector!("Upgraded"));
const TOKEN: u128 = 1_000_000_000_000_000_000;
const TOTAL: u256 = 1_000_000_000_000_000_000_000;
/// What starknet.js gives for 600 tokens to Alice and 400 to Bob.
const ROOT: felt252 = 0x4048725206df828974efd2ee0fe808bd2066a065d83adba2ecd9bbc9eb42fb6;
const ONE: u128 = 0x10000000000000000;

fn call_option() -> FutureOption {
    FutureOption {
        name_long: 'STRK-2-CALL-LONG',
        name_short: 'STRK-2-CALL-SHORT',
        maturity: START + YEAR,
        strike_price: Fixed { mag: 2 * ONE, sign: false },
        option_type: 0,
        lptoken_address: 'lp'.try_into().unwrap(),
        quote_token_address: 'quote'.try_into().unwrap(),
        base_token_address: 'base'.try_into().unwrap(),
        initial_volatility: Fixed { mag: 90 * ONE, sign: false },
    }
}

fn option_token(owner: ContractAddress, side: u8) -> ContractAddress {
    let terms = ('quote', 'base', 0, 2 * ONE, START + YEAR, side);
    deploy(OptionToken::TEST_CLASS_HASH, ('CALL', 'OPT', owner, terms))
}

fn pass_distribution(dao: Dao, recipients: Array<(ContractAddress, u128)>) -> felt252 {
    act_as(ALICE);
    let calldata = felts((Distributor::TEST_CLASS_HASH, dao.floating_token, recipients));
    let id = dao
        .proposals
        .submit_arbitrary_proposal(DistributionProposal::TEST_CLASS_HASH, calldata, "", "");
    dao.wait_for(dao.pass(id.into()))
}

/// An AMM that governance owns and that names no token class, and the custom type that adds options
/// through `selector`.
fn options_setup(selector: felt252) -> (Dao, ContractAddress, u32) {
    let dao = new_dao();
    let amm = deploy(ExampleAmm::TEST_CLASS_HASH, (dao.address, 0));
    forget_events(amm);
    (dao, amm, dao.add_type(OptionDeployer::TEST_CLASS_HASH.into(), selector, true))
}

#[test]
fn the_arbitrary_proposal_funds_a_distributor_that_holders_claim_from() {
    let dao = new_dao();
    let id = pass_distribution(dao, array![(ALICE, 600 * TOKEN), (BOB, 400 * TOKEN)]);
    dao.upgrades.apply_passed_proposal(id);
    let (keys, data) = pop_log_raw(dao.address).unwrap();
    assert_eq!((keys, data.len()), ([selector!("DistributorDeployed")].span(), 1));
    emitted_last(dao.address, UPGRADED, (0, 6));
    let distributor = IDistributorDispatcher { contract_address: (*data[0]).try_into().unwrap() };
    assert!(distributor.has_root(ROOT));
    assert_eq!(balance(dao.floating_token, dao.treasury), FUNDS - TOTAL);

    distributor.claim(ALICE, 600 * TOKEN, [pedersen(BOB.into(), (400 * TOKEN).into())].span());
    distributor.claim(BOB, 400 * TOKEN, [pedersen(ALICE.into(), (600 * TOKEN).into())].span());
    assert_eq!(balance(dao.floating_token, ALICE), (600 * TOKEN).into());
    assert_eq!(balance(dao.floating_token, distributor.contract_address), 0);
}

#[test]
fn a_distribution_needs_distinct_recipients() {
    let dao = new_dao();
    let safe = IUpgradesSafeDispatcher { contract_address: dao.address };
    let twice = pass_distribution(dao, array![(BOB, 1), (BOB, 2)]);
    refused(safe.apply_passed_proposal(twice), distribution_proposal::errors::BAD_RECIPIENT);
    let nobody = pass_distribution(dao, array![]);
    refused(safe.apply_passed_proposal(nobody), distribution_proposal::errors::NO_RECIPIENTS);
}

#[test]
fn the_amm_refuses_a_token_with_other_terms() {
    let amm = IOptionsSafeDispatcher {
        contract_address: deploy(ExampleAmm::TEST_CLASS_HASH, (ALICE, 0)),
    };
    let (long, short) = (option_token(ALICE, 0), option_token(ALICE, 1));
    let FutureOption { maturity, strike_price: strike, lptoken_address: pool, .. } = call_option();
    act_as(ALICE);
    refused(
        amm.add_option_both_sides(maturity, strike, pool, pool, 0, pool, short, long, strike),
        errors::TERMS_DIFFER,
    );
    refused(
        amm.add_option_both_sides(maturity + 1, strike, pool, pool, 0, pool, long, short, strike),
        errors::TERMS_DIFFER,
    );
    amm.add_option_both_sides(maturity, strike, pool, pool, 0, pool, long, short, strike).unwrap();
}

#[test]
fn an_option_is_eleven_felts_in_carmines_order() {
    let names = ('STRK-2-CALL-LONG', 'STRK-2-CALL-SHORT');
    let expected = (names, START + YEAR, (2 * ONE, 0), 0, ('lp', 'quote', 'base'), (90 * ONE, 0));
    assert_eq!(felts(call_option()), felts(expected));
}

#[test]
fn the_custom_proposal_issues_and_lists_options() {
    let (dao, amm, add_options) = options_setup(selector!("create_new_options"));
    let put = FutureOption { option_type: 1, name_long: 'PUT-LONG', ..call_option() };
    let id = dao.pass_custom(add_options, (amm, array![call_option(), put]));
    dao.upgrades.apply_passed_proposal(id);
    emitted_last(dao.address, UPGRADED, (0, 5));

    let listings = IOptionsDispatcher { contract_address: amm }.get_options();
    assert_eq!(listings.len(), 2);
    let (first, second) = (*listings[0], *listings[1]);
    emitted(amm, selector!("OptionListed"), (first.long_token, first.short_token));
    emitted_last(amm, selector!("OptionListed"), (second.long_token, second.short_token));
    let tokens = (first.long_token, first.short_token);
    let terms = (START + YEAR, (2 * ONE, 0), ('quote', 'base', 0, 'lp'), tokens, (90 * ONE, 0));
    assert_eq!(felts(first), felts(terms));
    assert_eq!(token(first.long_token).name(), "STRK-2-CALL-LONG");
    assert_eq!(token(first.short_token).name(), "STRK-2-CALL-SHORT");
    assert_eq!(token(second.long_token).name(), "PUT-LONG");
    let short_put = IOptionTermsDispatcher { contract_address: second.short_token };
    let pair = (short_put.quote_token_address(), short_put.base_token_address());
    assert_eq!(
        felts((pair, short_put.option_type(), short_put.side())), ['quote', 'base', 1, 1].span(),
    );
}

#[test]
fn bad_options_fail_the_whole_proposal() {
    let (dao, amm, add_options) = options_setup(selector!("add_options"));
    let safe = IUpgradesSafeDispatcher { contract_address: dao.address };
    let good = call_option();
    let negative = Fixed { mag: ONE, sign: true };
    let nothing = Fixed { mag: 0, sign: false };
    let bad = [
        (FutureOption { name_long: 'a', name_short: 'b', ..good }, errors::ALREADY_LISTED),
        (FutureOption { maturity: START, ..good }, errors::EXPIRED),
        (FutureOption { option_type: 2, ..good }, errors::BAD_OPTION_TYPE),
        (FutureOption { strike_price: negative, ..good }, errors::NOT_POSITIVE),
        (FutureOption { initial_volatility: nothing, ..good }, errors::NOT_POSITIVE),
        (FutureOption { name_long: -1, ..good }, BAD_NAME),
    ];
    for case in bad.span() {
        let (option, reason) = *case;
        let id = dao.pass_custom(add_options, (amm, array![good, option]));
        refused(safe.apply_passed_proposal(id), reason);
    }
    refused(safe.apply_passed_proposal(dao.pass_custom(add_options, (amm, 0))), NO_OPTIONS);
    assert!(IOptionsDispatcher { contract_address: amm }.get_options().is_empty());
}

#[test]
fn the_deployer_lists_nothing_outside_a_proposal() {
    let (_, amm, _) = options_setup(selector!("add_options"));
    let contract_address = deploy(OptionDeployer::TEST_CLASS_HASH, ());
    let deployer = IOptionDeployerSafeDispatcher { contract_address };
    refused(deployer.create_new_options(amm, [call_option()].span()), NOT_OWNER);
}

#[test]
fn only_its_amm_mints_and_burns_an_option_token() {
    let contract_address = option_token(ALICE, 0);
    let option = IMintableSafeDispatcher { contract_address };
    forget_events(contract_address);
    act_as(BOB);
    refused(option.mint(BOB, 5), NOT_OWNER);
    refused(option.burn(BOB, 0), NOT_OWNER);
    act_as(ALICE);
    option.mint(BOB, 5).unwrap();
    emitted_last(contract_address, (selector!("Transfer"), ZERO, BOB), 5_u256);
    option.burn(BOB, 2).unwrap();
    emitted_last(contract_address, (selector!("Transfer"), BOB, ZERO), 2_u256);
    assert_eq!(balance(contract_address, BOB), 3);
}
