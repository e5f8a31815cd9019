//! A deployed suite, and the assertions that every test shares.

use core::pedersen::pedersen;
use starknet::account::Call;
use starknet::syscalls::deploy_syscall;
use starknet::testing::{pop_log_raw, set_block_number, set_block_timestamp, set_contract_address};
use starknet::{ClassHash, ContractAddress, SyscallResultTrait, get_block_number};
use crate::governance::contract::{Genesis, Governance, Holder};
use crate::governance::lifecycle::{ILifecycleDispatcher, ILifecycleDispatcherTrait};
use crate::governance::proposals_interface::{
    IProposalsDispatcher, IProposalsDispatcherTrait, kind, opinion,
};
use crate::governance::reserve::{IReserveDispatcher, IReserveDispatcherTrait};
use crate::governance::rules::{CustomProposalConfig, IRulesDispatcher, IRulesDispatcherTrait};
use crate::governance::safeguards::Safeguards;
use crate::governance::staking::{IStakingDispatcher, IStakingDispatcherTrait};
use crate::governance::upgrades::{IUpgradesDispatcher, IUpgradesDispatcherTrait};
use crate::governance::votes::{IVotesDispatcher, IVotesDispatcherTrait};
use crate::tokens::erc20::{IERC20Dispatcher, IERC20DispatcherTrait};
use crate::tokens::floating_token::FloatingToken;
use crate::tokens::voting_token::VotingToken;
use crate::treasury::contract::Treasury;

// Of 1,000 votes, these five hold 400, 100, 401, 95 and 4.
pub const ALICE: ContractAddress = 0xa11ce.try_into().unwrap();
pub const BOB: ContractAddress = 0xb0b.try_into().unwrap();
pub const CAROL: ContractAddress = 'carol'.try_into().unwrap();
pub const DAVE: ContractAddress = 'dave'.try_into().unwrap();
pub const EVE: ContractAddress = 'eve'.try_into().unwrap();
/// Holds 1,000 floating tokens and no votes.
pub const STAKER: ContractAddress = 'staker'.try_into().unwrap();
pub const GUARDIAN: ContractAddress = 'guardian'.try_into().unwrap();
pub const STRANGER: ContractAddress = 'stranger'.try_into().unwrap();
pub const ZERO: ContractAddress = 0.try_into().unwrap();

pub const START: u64 = 1_000_000;
pub const DAY: u64 = 86400;
pub const WEEK: u64 = 7 * DAY;
pub const MONTH: u64 = 30 * DAY;
pub const YEAR: u64 = 365 * DAY;
pub const DELAY: u64 = 2 * DAY;
pub const WINDOW: u64 = 14 * DAY;
pub const SAFEGUARDS: Safeguards = Safeguards {
    execution_delay: 172800, execution_window: 1209600, min_quorum: 50, max_open_proposals: 5,
};
// Custom proposal types.
pub const ADD_TRANSFER: u32 = 0;
pub const REMOVE_GUARDIAN: u32 = 2;
pub const SET_PARAMS: u32 = 3;
pub const SET_TOKEN: u32 = 6;
pub const ADD_MILESTONE: u32 = 7;
pub const ADD_SCHEDULE: u32 = 8;
pub const SEND_TOKENS: u32 = 9;
pub const FUNDS: u256 = 5_000_000_000_000_000_000_000;

#[derive(Copy, Drop)]
pub struct Dao {
    pub address: ContractAddress,
    pub treasury: ContractAddress,
    pub floating_token: ContractAddress,
    pub voting_token: ContractAddress,
    pub lifecycle: ILifecycleDispatcher,
    pub proposals: IProposalsDispatcher,
    pub reserve: IReserveDispatcher,
    pub rules: IRulesDispatcher,
    pub staking: IStakingDispatcher,
    pub upgrades: IUpgradesDispatcher,
    pub votes: IVotesDispatcher,
}

pub fn genesis() -> Genesis {
    let holders = array![
        Holder { address: ALICE, votes: 400, tokens: 0 },
        Holder { address: BOB, votes: 100, tokens: 0 },
        Holder { address: CAROL, votes: 401, tokens: 0 },
        Holder { address: DAVE, votes: 95, tokens: 0 },
        Holder { address: EVE, votes: 4, tokens: 0 },
        Holder { address: STAKER, votes: 0, tokens: 1000 },
    ];
    Genesis {
        voting_token_class: VotingToken::TEST_CLASS_HASH,
        floating_token_class: FloatingToken::TEST_CLASS_HASH,
        treasury_class: Treasury::TEST_CLASS_HASH,
        name: "Acorn",
        symbol: "ACN",
        holders: holders.span(),
        treasury_tokens: FUNDS.low,
        guardian: GUARDIAN,
        quorum: 10,
        voting_seconds: 604800,
        safeguards: SAFEGUARDS,
        // Steep, unlike that of `govcrier deploy`, so that boosts are tested.
        curve: array![(MONTH, 100), (90 * DAY, 120), (180 * DAY, 160), (YEAR, 250)].span(),
        existing_token: ZERO,
    }
}

/// Leaves no event unread, the clock at `START` and Alice as the caller.
pub fn new_dao() -> Dao {
    dao_from(genesis())
}

pub fn dao_from(genesis: Genesis) -> Dao {
    set_block_timestamp(START);
    let contract_address = deploy(Governance::TEST_CLASS_HASH, genesis);
    let staking = IStakingDispatcher { contract_address };
    let votes = IVotesDispatcher { contract_address };
    let dao = Dao {
        address: contract_address,
        treasury: IReserveDispatcher { contract_address }.get_treasury_address(),
        floating_token: staking.get_floating_token_address(),
        voting_token: votes.get_governance_token_address(),
        lifecycle: ILifecycleDispatcher { contract_address },
        proposals: IProposalsDispatcher { contract_address },
        reserve: IReserveDispatcher { contract_address },
        rules: IRulesDispatcher { contract_address },
        upgrades: IUpgradesDispatcher { contract_address },
        staking,
        votes,
    };
    for address in [dao.address, dao.treasury, dao.floating_token, dao.voting_token].span() {
        forget_events(*address);
    }
    act_as(ALICE);
    dao
}

#[generate_trait]
pub impl DaoImpl of DaoTrait {
    fn signal(self: Dao) -> felt252 {
        act_as(ALICE);
        self.proposals.submit_proposal('signal', kind::SIGNAL)
    }

    /// In a new block.
    fn vote(self: Dao, voter: ContractAddress, id: felt252, opinion: felt252) {
        set_block_number(get_block_number() + 1);
        act_as(voter);
        self.proposals.vote(id, opinion);
    }

    /// Passes `id` early, and leaves a stranger as the caller and no event unread.
    fn pass(self: Dao, id: felt252) -> felt252 {
        self.vote(ALICE, id, opinion::YES);
        self.vote(CAROL, id, opinion::YES);
        forget_events(self.address);
        act_as(STRANGER);
        id
    }

    /// Moves the clock to the end of the proposal's delay.
    fn wait_for(self: Dao, id: felt252) -> felt252 {
        set_block_timestamp(self.lifecycle.get_proposal(id).executable_at);
        id
    }

    fn propose<A, +Serde<A>, +Drop<A>>(self: Dao, custom_type: u32, arguments: A) -> felt252 {
        self.proposals.submit_custom_proposal(custom_type, felts(arguments)).into()
    }

    fn propose_calls(self: Dao, calls: Array<Call>) -> felt252 {
        self.proposals.submit_calls_proposal(calls.span(), "", "").into()
    }

    /// This and the two below leave the proposal ready to be applied.
    fn pass_calls(self: Dao, calls: Array<Call>) -> felt252 {
        act_as(ALICE);
        self.wait_for(self.pass(self.propose_calls(calls)))
    }

    fn pass_builtin(self: Dao, payload: felt252, to_upgrade: u64) -> felt252 {
        act_as(ALICE);
        self.wait_for(self.pass(self.proposals.submit_proposal(payload, to_upgrade)))
    }

    fn pass_custom<A, +Serde<A>, +Drop<A>>(self: Dao, custom_type: u32, arguments: A) -> felt252 {
        act_as(ALICE);
        self.wait_for(self.pass(self.propose(custom_type, arguments)))
    }

    fn add_type(self: Dao, target: felt252, selector: felt252, library_call: bool) -> u32 {
        act_as(self.address);
        let config = CustomProposalConfig {
            target, selector, library_call, proposal_voting_time: 0,
        };
        self.rules.add_custom_proposal_config(config)
    }

    fn set_airdrop_root(self: Dao, root: felt252) {
        self.upgrades.apply_passed_proposal(self.pass_builtin(root, kind::AIRDROP_ROOT));
        forget_events(self.address);
    }

    fn stake(self: Dao, user: ContractAddress, length: u64, amount: u128) -> u32 {
        act_as(user);
        token(self.staking.get_floating_token_address()).approve(self.address, amount.into());
        self.staking.stake(length, amount)
    }
}

pub fn act_as(caller: ContractAddress) {
    set_contract_address(caller);
}

pub fn token(contract_address: ContractAddress) -> IERC20Dispatcher {
    IERC20Dispatcher { contract_address }
}

pub fn balance(contract_address: ContractAddress, account: ContractAddress) -> u256 {
    token(contract_address).balance_of(account)
}

pub fn felts<A, +Serde<A>, +Drop<A>>(value: A) -> Span<felt252> {
    let mut output = array![];
    value.serialize(ref output);
    output.span()
}

pub fn call<A, +Serde<A>, +Drop<A>>(to: ContractAddress, selector: felt252, arguments: A) -> Call {
    Call { to, selector, calldata: felts(arguments) }
}

pub fn new_token(holder: ContractAddress, amount: u128) -> ContractAddress {
    let name: ByteArray = "New";
    deploy(FloatingToken::TEST_CLASS_HASH, (name.clone(), name, array![(holder, amount)]))
}

pub fn deploy<A, +Serde<A>, +Drop<A>>(class: ClassHash, arguments: A) -> ContractAddress {
    let (address, _) = deploy_syscall(class, 0, felts(arguments), false).unwrap_syscall();
    address
}

pub fn refused<R, +Drop<R>>(result: Result<R, Array<felt252>>, reason: felt252) {
    match result {
        Ok(_) => core::panic_with_felt252('Not refused'),
        Err(data) => assert(*data[0] == reason, *data[0]),
    }
}

/// Checks the next event's raw keys and data, which is what other tools depend on.
pub fn emitted<K, +Serde<K>, +Drop<K>, D, +Serde<D>, +Drop<D>>(
    from: ContractAddress, keys: K, data: D,
) {
    check_next_event(from, felts(keys), felts(data));
}

/// As `emitted`, and no event follows.
pub fn emitted_last<K, +Serde<K>, +Drop<K>, D, +Serde<D>, +Drop<D>>(
    from: ContractAddress, keys: K, data: D,
) {
    emitted(from, keys, data);
    assert(pop_log_raw(from).is_none(), 'Surplus event');
}

pub fn forget_events(from: ContractAddress) {
    while pop_log_raw(from).is_some() {}
}

fn check_next_event(from: ContractAddress, keys: Span<felt252>, data: Span<felt252>) {
    assert_eq!(pop_log_raw(from), Some((keys, data)));
}

/// A root that entitles Bob to `amount`. His proof meets one smaller and one larger sibling.
pub fn root_for_bob(amount: felt252) -> felt252 {
    pedersen(pedersen(1, pedersen(BOB.into(), amount)), -1)
}

pub fn proof() -> Array<felt252> {
    array![1, -1]
}
