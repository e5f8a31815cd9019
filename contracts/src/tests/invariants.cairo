//! Seeded random sequences of calls, many of them refused, against three invariants:
//!
//! - every stake and every unlocked vote stays redeemable;
//! - no weight counts twice;
//! - nothing leaves the treasury without a passed proposal and its delay.

use core::dict::Felt252Dict;
use starknet::account::Call;
use starknet::testing::{set_block_number, set_block_timestamp};
use starknet::{ContractAddress, get_block_number, get_block_timestamp};
use crate::distribution::airdrop::{IAirdropSafeDispatcher, IAirdropSafeDispatcherTrait};
use crate::distribution::merkle::leaf;
use crate::distribution::vesting::{IVestingSafeDispatcher, IVestingSafeDispatcherTrait};
use crate::governance::contract::{Genesis, Holder};
use crate::governance::lifecycle::{ILifecycleSafeDispatcher, ILifecycleSafeDispatcherTrait};
use crate::governance::proposals_interface::opinion::{NO, YES};
use crate::governance::proposals_interface::{
    IProposalsDispatcherTrait, IProposalsSafeDispatcher, IProposalsSafeDispatcherTrait,
};
use crate::governance::reserve::IReserveDispatcherTrait;
use crate::governance::staking::{
    IStakingDispatcherTrait, IStakingSafeDispatcher, IStakingSafeDispatcherTrait,
};
use crate::governance::upgrades::{IUpgradesSafeDispatcher, IUpgradesSafeDispatcherTrait};
use crate::governance::votes::{
    IVotesDispatcherTrait, IVotesSafeDispatcher, IVotesSafeDispatcherTrait,
};
use crate::tokens::erc20::IERC20DispatcherTrait;
use crate::treasury::transfers::{ITransfersSafeDispatcher, ITransfersSafeDispatcherTrait};
use super::setup::{
    ALICE, BOB, CAROL, DAY, DELAY, Dao, FUNDS, GUARDIAN, MONTH, WEEK, WINDOW, YEAR, act_as, balance,
    call, dao_from, genesis, token,
};

const PEOPLE: [ContractAddress; 3] = [ALICE, BOB, CAROL];
const STEPS: u32 = 50;

/// What the test itself knows of a proposal.
#[derive(Copy, Drop)]
struct Made {
    at: u64,
    supply: u128,
    /// The most that applying it may take from the treasury.
    cost: u128,
}

#[derive(Destruct)]
struct Run {
    dao: Dao,
    random: u64,
    proposals: Array<Made>,
    /// By id: cancelled or applied.
    finished: Felt252Dict<bool>,
    stakes: Array<(ContractAddress, u32)>,
    /// Who is granted what by a proposal, applied or not, and when it vests.
    grants: Array<(ContractAddress, u128, u64)>,
    treasury: u256,
    applied: u32,
}

#[generate_trait]
impl RunImpl of RunTrait {
    /// Knuth's linear congruential generator.
    fn below(ref self: Run, bound: u32) -> u32 {
        let next = self.random.into() * 6364136223846793005_u128 + 1442695040888963407;
        self.random = (next % 0x10000000000000000).try_into().unwrap();
        (self.random / 0x100000000 % bound.into()).try_into().unwrap()
    }

    fn pick<T, +Copy<T>, +Drop<T>>(ref self: Run, items: Span<T>) -> T {
        *items[self.below(items.len())]
    }

    /// One of the last three, since older ones are mostly finished.
    fn recent_proposal(ref self: Run) -> u32 {
        let count = self.proposals.len();
        count - 1 - self.below(core::cmp::min(count, 3))
    }

    /// Makes one random move as a random person. Returns how much it may take from the treasury.
    fn step(ref self: Run) -> u128 {
        set_block_number(get_block_number() + 1);
        let (person, other) = (self.pick(PEOPLE.span()), self.pick(PEOPLE.span()));
        let amount: u128 = (1 + self.below(200)).into();
        act_as(person);
        let choice = self.below(20);
        if self.proposals.is_empty() || choice < 6 {
            self.propose(other, amount);
            // Some are left open, for other moves to act on.
            if choice < 4 && !self.proposals.is_empty() {
                set_block_number(get_block_number() + 1);
                return self.apply(self.proposals.len() - 1);
            }
        } else if choice < 9 {
            let id = self.recent_proposal();
            return self.apply(id);
        } else if choice < 10 {
            self.cancel();
        } else if choice < 11 {
            self.vote_twice(person, other, amount);
        } else if choice < 12 {
            let treasury = ITransfersSafeDispatcher { contract_address: self.dao.treasury };
            let _ = treasury.send_tokens_to_address(person, amount.into(), self.dao.floating_token);
        } else if choice < 14 {
            self.collect_grant();
        } else {
            self.move_votes(person, other, amount);
        }
        0
    }

    /// Most people then vote, mostly yes, so that proposals get as far as being applied.
    fn propose(ref self: Run, other: ContractAddress, amount: u128) {
        let Dao { address, treasury, floating_token, voting_token, .. } = self.dao;
        let (now, wide): (u64, u256) = (get_block_timestamp(), amount.into());
        let due = now + self.pick([0, MONTH].span());
        let options: Array<(Call, u128)> = array![
            (
                call(treasury, selector!("send_tokens_to_address"), (other, wide, floating_token)),
                amount,
            ),
            (call(address, selector!("add_vesting_milestone"), (due, other, amount)), amount),
            (call(address, selector!("set_airdrop"), (leaf(other, amount), amount)), amount),
            (call(address, selector!("revoke_vesting"), other), 0),
            (call(floating_token, selector!("transfer"), (other, wide)), 0),
            (call(voting_token, selector!("mint"), (other, wide)), 0),
        ];
        let choice = self.pick([0, 0, 1, 1, 1, 2, 2, 3, 4, 5].span());
        let (one, cost) = *options[choice];
        let proposals = IProposalsSafeDispatcher { contract_address: address };
        let Ok(id) = proposals.submit_calls_proposal([one].span(), "", "") else {
            return;
        };
        self
            .proposals
            .append(Made { at: now, supply: token(voting_token).total_supply().low, cost });
        if choice == 1 || choice == 2 {
            self.grants.append((other, amount, due));
        }
        for voter in PEOPLE.span() {
            act_as(*voter);
            let _ = proposals.vote(id.into(), self.pick([YES, YES, YES, YES, NO, 0].span()));
        }
    }

    /// Tries too early, and then mostly in the window, or else when it has closed.
    fn apply(ref self: Run, id: u32) -> u128 {
        let ready = *self.proposals[id].at + WEEK + DELAY;
        let early = self.pick([0, ready - DELAY, ready - 1].span());
        let later = self.pick([ready, ready, ready, ready + WINDOW - 1, ready + WINDOW].span());
        self.apply_at(id, early) + self.apply_at(id, later)
    }

    /// The clock never goes back.
    fn apply_at(ref self: Run, id: u32, time: u64) -> u128 {
        let made = *self.proposals[id];
        let ready = made.at + WEEK + DELAY;
        let now = core::cmp::max(time, get_block_timestamp());
        set_block_timestamp(now);
        let upgrades = IUpgradesSafeDispatcher { contract_address: self.dao.address };
        if upgrades.apply_passed_proposal(id.into()).is_err() {
            return 0;
        }
        let (yes, no) = self.dao.proposals.get_vote_counts(id.into());
        assert!(yes > no && yes * 10 >= made.supply, "applied a proposal that had not passed");
        assert!(ready <= now && now < ready + WINDOW, "applied outside its window");
        assert!(!self.finished.get(id.into()), "applied a proposal that was cancelled or applied");
        self.finished.insert(id.into(), true);
        self.applied += 1;
        made.cost
    }

    fn cancel(ref self: Run) {
        let id = self.recent_proposal().into();
        act_as(self.pick([GUARDIAN, ALICE].span()));
        let lifecycle = ILifecycleSafeDispatcher { contract_address: self.dao.address };
        if lifecycle.cancel_proposal(id).is_ok() {
            self.finished.insert(id, true);
        }
    }

    /// Votes, hands the votes on, and has the receiver vote too.
    fn vote_twice(ref self: Run, person: ContractAddress, other: ContractAddress, amount: u128) {
        let contract_address = self.dao.address;
        let id = self.recent_proposal().into();
        let _ = IProposalsSafeDispatcher { contract_address }.vote(id, YES);
        let _ = IVotesSafeDispatcher { contract_address }.delegate_vote(other, array![], amount);
        act_as(other);
        let _ = IProposalsSafeDispatcher { contract_address }.vote(id, YES);
    }

    fn collect_grant(ref self: Run) {
        if self.grants.is_empty() {
            return;
        }
        let contract_address = self.dao.address;
        let (grantee, amount, due) = self.pick(self.grants.span());
        act_as(grantee);
        let _ = IVestingSafeDispatcher { contract_address }.vest(grantee, due);
        let _ = IAirdropSafeDispatcher { contract_address }.claim(grantee, amount, array![]);
    }

    fn move_votes(ref self: Run, person: ContractAddress, other: ContractAddress, amount: u128) {
        let staking = IStakingSafeDispatcher { contract_address: self.dao.address };
        let votes = IVotesSafeDispatcher { contract_address: self.dao.address };
        let choice = self.below(7);
        if choice < 2 || self.stakes.is_empty() {
            if let Ok(id) = staking.stake(self.pick([MONTH, 90 * DAY, YEAR].span()), amount) {
                self.stakes.append((person, id));
            }
        } else if choice == 2 {
            let _ = staking.unstake_airdrop(amount);
        } else if choice == 3 {
            let _ = votes.delegate_vote(other, array![], amount);
        } else if choice == 4 {
            let _ = votes.withdraw_delegation(other, array![], amount / 4, 0);
        } else {
            let (staker, id) = self.pick(self.stakes.span());
            set_block_timestamp(get_block_timestamp() + self.pick([0, 90 * DAY].span()));
            act_as(staker);
            let _ = if choice == 5 {
                staking.unstake(id)
            } else {
                staking.end_boost(staker, id, PEOPLE.span())
            };
        }
    }

    fn check_treasury(ref self: Run, allowed: u128) {
        let now = balance(self.dao.floating_token, self.dao.treasury);
        assert!(now + allowed.into() >= self.treasury, "the treasury lost tokens");
        self.treasury = now;
    }

    fn check_weights(self: @Run) {
        let dao = *self.dao;
        let mut total = 0_u128;
        for person in PEOPLE.span() {
            total += dao.votes.get_voting_power(*person);
        }
        assert_eq!(total.into(), token(dao.voting_token).total_supply());
        for id in 0..self.proposals.len() {
            let (yes, no) = dao.proposals.get_vote_counts(id.into());
            let mut weights = 0;
            for person in PEOPLE.span() {
                weights += dao.proposals.get_voting_power_on(*person, id.into());
            }
            assert_eq!(weights, *self.proposals[id].supply);
            assert!(yes + no <= weights, "a weight counted twice");
        }
    }

    /// Everyone leaves. No call may fail, and only the funds of unminted grants may stay behind.
    fn redeem_everything(self: @Run) {
        let dao = *self.dao;
        set_block_timestamp(get_block_timestamp() + YEAR);
        for person in PEOPLE.span() {
            act_as(*person);
            for other in PEOPLE.span() {
                let lent = dao.votes.get_delegation(*person, *other);
                if lent != 0 {
                    dao.votes.withdraw_delegation(*other, array![], lent, 0);
                }
            }
            for stake in self.stakes.span() {
                let (staker, id) = *stake;
                if staker == *person && !dao.staking.get_stake(staker, id).withdrawn {
                    dao.staking.unstake(id);
                }
            }
            let unlocked = balance(dao.voting_token, *person).low;
            if unlocked != 0 {
                dao.staking.unstake_airdrop(unlocked);
            }
        }
        assert_eq!(token(dao.voting_token).total_supply(), 0);
        assert_eq!(
            balance(dao.floating_token, dao.address), dao.reserve.get_unminted_grants().into(),
        );
    }
}

fn run(seed: u64) {
    let holders = array![
        Holder { address: ALICE, votes: 400, tokens: 300 },
        Holder { address: BOB, votes: 350, tokens: 300 },
        Holder { address: CAROL, votes: 250, tokens: 300 },
    ];
    let dao = dao_from(Genesis { holders: holders.span(), ..genesis() });
    for person in PEOPLE.span() {
        act_as(*person);
        token(dao.floating_token).approve(dao.address, FUNDS);
    }
    let mut run = Run {
        dao,
        random: seed,
        proposals: array![],
        finished: Default::default(),
        stakes: array![],
        grants: array![],
        treasury: FUNDS,
        applied: 0,
    };
    for _ in 0..STEPS {
        let allowed = run.step();
        run.check_treasury(allowed);
    }
    run.check_weights();
    run.redeem_everything();
    assert!(run.applied >= 2 && !run.stakes.is_empty(), "this seed exercises too little");
}

#[test]
fn seed_1() {
    run(1);
}

#[test]
fn seed_2() {
    run(2);
}

#[test]
fn seed_3() {
    run(3);
}
