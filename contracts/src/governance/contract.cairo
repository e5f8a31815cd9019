//! The governance contract: the components put together.
//!
//! Its constructor deploys the tokens and the treasury, so the suite is complete after one
//! transaction and whoever deployed it keeps no rights.

use starknet::{ClassHash, ContractAddress};
use crate::governance::safeguards::Safeguards;

#[derive(Copy, Drop, Serde)]
pub struct Holder {
    pub address: ContractAddress,
    /// Voting tokens with no lock. The reserve gets as many floating tokens to redeem them.
    pub votes: u128,
    /// Floating tokens.
    pub tokens: u128,
}

#[derive(Drop, Serde)]
pub struct Genesis {
    pub voting_token_class: ClassHash,
    pub floating_token_class: ClassHash,
    pub treasury_class: ClassHash,
    /// Of the floating token. The voting token's derive from them.
    pub name: ByteArray,
    pub symbol: ByteArray,
    pub holders: Span<Holder>,
    pub treasury_tokens: u128,
    /// Zero for none.
    pub guardian: ContractAddress,
    /// In percent.
    pub quorum: u32,
    pub voting_seconds: u32,
    pub safeguards: Safeguards,
    /// Lock lengths in seconds, and the voting tokens that each mints per 100 floating ones.
    pub curve: Span<(u64, u16)>,
    /// The token to stake, or zero to deploy a new one. With one, all votes come from staking.
    pub existing_token: ContractAddress,
}

pub mod errors {
    pub const CANNOT_MINT: felt252 = 'Cannot mint an existing token';
    pub const ONLY_SIMULATED: felt252 = 'Only a simulation may call';
    pub const NO_CURVE: felt252 = 'Curve has no point';
    pub const NO_VOTERS: felt252 = 'No first holder has votes';
}

#[starknet::contract(account)]
pub mod Governance {
    use core::num::traits::Zero;
    use starknet::account::Call;
    use starknet::storage::StoragePointerWriteAccess;
    use starknet::syscalls::deploy_syscall;
    use starknet::{
        ClassHash, ContractAddress, SyscallResultTrait, get_caller_address, get_contract_address,
        get_tx_info,
    };
    use crate::distribution::airdrop::AirdropComponent;
    use crate::distribution::vesting::VestingComponent;
    use crate::governance::boosts::BoostsComponent;
    use crate::governance::defaults;
    use crate::governance::lifecycle::LifecycleComponent;
    use crate::governance::proposals::ProposalsComponent;
    use crate::governance::reserve::ReserveComponent;
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::rules::{CustomProposalConfig, RulesComponent};
    use crate::governance::safeguards::SafeguardsComponent;
    use crate::governance::safeguards::SafeguardsComponent::SafeguardsInternal;
    use crate::governance::safeguards::errors::BAD_MIN_QUORUM;
    use crate::governance::staking::StakingComponent;
    use crate::governance::staking::StakingComponent::StakingInternal;
    use crate::governance::upgrades::UpgradesComponent;
    use crate::governance::upgrades::UpgradesComponent::UpgradesInternal;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use crate::tokens::erc20::{DEFAULT_DECIMALS, IERC20Dispatcher, IERC20DispatcherTrait};
    use super::{Genesis, errors};

    component!(path: VotesComponent, storage: votes, event: VotesEvent);
    component!(path: RulesComponent, storage: rules, event: RulesEvent);
    component!(path: ProposalsComponent, storage: proposals, event: ProposalsEvent);
    component!(path: UpgradesComponent, storage: upgrades, event: UpgradesEvent);
    component!(path: StakingComponent, storage: staking, event: StakingEvent);
    component!(path: AirdropComponent, storage: airdrop, event: AirdropEvent);
    component!(path: VestingComponent, storage: vesting, event: VestingEvent);
    component!(path: SafeguardsComponent, storage: safeguards, event: SafeguardsEvent);
    component!(path: LifecycleComponent, storage: lifecycle, event: LifecycleEvent);
    component!(path: ReserveComponent, storage: reserve, event: ReserveEvent);
    component!(path: BoostsComponent, storage: boosts, event: BoostsEvent);

    #[abi(embed_v0)]
    impl VotesImpl = VotesComponent::VotesImpl<ContractState>;
    #[abi(embed_v0)]
    impl RulesImpl = RulesComponent::RulesImpl<ContractState>;
    #[abi(embed_v0)]
    impl ProposalsImpl = ProposalsComponent::ProposalsImpl<ContractState>;
    #[abi(embed_v0)]
    impl UpgradesImpl = UpgradesComponent::UpgradesImpl<ContractState>;
    #[abi(embed_v0)]
    impl StakingImpl = StakingComponent::StakingImpl<ContractState>;
    #[abi(embed_v0)]
    impl AirdropImpl = AirdropComponent::AirdropImpl<ContractState>;
    #[abi(embed_v0)]
    impl VestingImpl = VestingComponent::VestingImpl<ContractState>;
    #[abi(embed_v0)]
    impl SafeguardsImpl = SafeguardsComponent::SafeguardsImpl<ContractState>;
    #[abi(embed_v0)]
    impl LifecycleImpl = LifecycleComponent::LifecycleImpl<ContractState>;
    #[abi(embed_v0)]
    impl ReserveImpl = ReserveComponent::ReserveImpl<ContractState>;
    #[abi(embed_v0)]
    impl BoostsImpl = BoostsComponent::BoostsImpl<ContractState>;

    #[storage]
    struct Storage {
        #[substorage(v0)]
        votes: VotesComponent::Storage,
        #[substorage(v0)]
        rules: RulesComponent::Storage,
        #[substorage(v0)]
        proposals: ProposalsComponent::Storage,
        #[substorage(v0)]
        upgrades: UpgradesComponent::Storage,
        #[substorage(v0)]
        staking: StakingComponent::Storage,
        #[substorage(v0)]
        airdrop: AirdropComponent::Storage,
        #[substorage(v0)]
        vesting: VestingComponent::Storage,
        #[substorage(v0)]
        safeguards: SafeguardsComponent::Storage,
        #[substorage(v0)]
        lifecycle: LifecycleComponent::Storage,
        #[substorage(v0)]
        reserve: ReserveComponent::Storage,
        #[substorage(v0)]
        boosts: BoostsComponent::Storage,
    }

    // Not flattened: as in Konoha, the variant's name is each event's first key.
    #[event]
    #[derive(Drop, starknet::Event)]
    enum Event {
        VotesEvent: VotesComponent::Event,
        RulesEvent: RulesComponent::Event,
        ProposalsEvent: ProposalsComponent::Event,
        UpgradesEvent: UpgradesComponent::Event,
        StakingEvent: StakingComponent::Event,
        AirdropEvent: AirdropComponent::Event,
        VestingEvent: VestingComponent::Event,
        SafeguardsEvent: SafeguardsComponent::Event,
        LifecycleEvent: LifecycleComponent::Event,
        ReserveEvent: ReserveComponent::Event,
        BoostsEvent: BoostsComponent::Event,
    }

    #[constructor]
    fn constructor(ref self: ContractState, genesis: Genesis) {
        let governance = get_contract_address();
        // The AMM and the lending market start unset: a proposal names them.
        let treasury = deploy(genesis.treasury_class, (governance, 0, 0, genesis.guardian));
        self.reserve.treasury.write(treasury);
        let voting_token = deploy_voting_token(@genesis);
        self.votes.set_voting_token(voting_token);

        let floating_token = if genesis.existing_token.is_zero() {
            issue_floating_token(@self, @genesis, treasury)
        } else {
            // Nothing would back the first holders' votes.
            assert(genesis.holders.is_empty() && genesis.treasury_tokens == 0, errors::CANNOT_MINT);
            genesis.existing_token
        };
        self.staking.set_floating_token(floating_token);

        assert(!genesis.curve.is_empty(), errors::NO_CURVE);
        for point in genesis.curve {
            let (length, rate) = *point;
            self.staking.set_point(length, rate);
        }
        self.rules.set_params(genesis.quorum, genesis.voting_seconds);
        self.safeguards.set(genesis.safeguards);
        for call in defaults::custom_types(governance, treasury, voting_token) {
            let (target, selector) = *call;
            let config = CustomProposalConfig {
                target: target.into(), selector, library_call: false, proposal_voting_time: 0,
            };
            self.rules.add_type(config);
        }
    }

    /// Always fails, so governance can send no transaction of its own.
    #[external(v0)]
    fn __validate__(self: @ContractState, calls: Array<Call>) -> felt252 {
        core::panic_with_felt252(errors::ONLY_SIMULATED)
    }

    /// Lets a node simulate a proposal's calls before the vote, with validation skipped.
    #[external(v0)]
    fn __execute__(ref self: ContractState, calls: Array<Call>) -> Array<Span<felt252>> {
        // A version of 2^128 or more marks a query, which no block can hold.
        let version: u256 = get_tx_info().version.into();
        assert(get_caller_address().is_zero() && version.high != 0, errors::ONLY_SIMULATED);
        self.upgrades.make_calls(calls.span());
        array![]
    }

    fn deploy_voting_token(genesis: @Genesis) -> ContractAddress {
        let mut name: ByteArray = "Vote-escrowed ";
        name.append(genesis.name);
        let mut symbol: ByteArray = "ve";
        symbol.append(genesis.symbol);
        let decimals = if genesis.existing_token.is_zero() {
            DEFAULT_DECIMALS
        } else {
            IERC20Dispatcher { contract_address: *genesis.existing_token }.decimals()
        };
        deploy(*genesis.voting_token_class, (name, symbol, get_contract_address(), decimals))
    }

    /// Mints the first holders' votes, and deploys a token whose supply includes their reserve.
    fn issue_floating_token(
        self: @ContractState, genesis: @Genesis, treasury: ContractAddress,
    ) -> ContractAddress {
        let mut allocations = array![(treasury, *genesis.treasury_tokens)];
        let mut reserve = 0;
        for holder in *genesis.holders {
            allocations.append((*holder.address, *holder.tokens));
            if *holder.votes != 0 {
                self.votes.mint_votes(*holder.address, *holder.votes);
                reserve += *holder.votes;
            }
        }
        // Otherwise the first to stake would hold every vote, and so the treasury.
        assert(reserve != 0, errors::NO_VOTERS);
        assert(*genesis.safeguards.min_quorum <= reserve, BAD_MIN_QUORUM);
        allocations.append((get_contract_address(), reserve));
        let arguments = (genesis.name.clone(), genesis.symbol.clone(), allocations);
        deploy(*genesis.floating_token_class, arguments)
    }

    fn deploy<A, +Serde<A>, +Drop<A>>(class: ClassHash, arguments: A) -> ContractAddress {
        let mut calldata = array![];
        arguments.serialize(ref calldata);
        let (address, _) = deploy_syscall(class, 0, calldata.span(), false).unwrap_syscall();
        address
    }
}
