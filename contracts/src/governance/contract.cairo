//! The governance contract: the components put together.
//!
//! Its constructor deploys the tokens and the treasury, so the suite is complete after one
//! transaction and whoever deployed it keeps no rights.

use starknet::{ClassHash, ContractAddress};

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
}

#[starknet::interface]
pub trait IGovernance<TState> {
    fn get_treasury_address(self: @TState) -> ContractAddress;
}

pub mod errors {
    pub const NO_VOTERS: felt252 = 'No first holder has votes';
}

#[starknet::contract]
pub mod Governance {
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use starknet::syscalls::deploy_syscall;
    use starknet::{ClassHash, ContractAddress, SyscallResultTrait, get_contract_address};
    use crate::distribution::airdrop::AirdropComponent;
    use crate::distribution::vesting::VestingComponent;
    use crate::governance::defaults;
    use crate::governance::proposals::ProposalsComponent;
    use crate::governance::rules::RulesComponent::RulesInternal;
    use crate::governance::rules::{CustomProposalConfig, RulesComponent};
    use crate::governance::staking::StakingComponent;
    use crate::governance::staking::StakingComponent::StakingInternal;
    use crate::governance::upgrades::UpgradesComponent;
    use crate::governance::votes::VotesComponent;
    use crate::governance::votes::VotesComponent::VotesInternal;
    use super::{Genesis, errors};

    component!(path: VotesComponent, storage: votes, event: VotesEvent);
    component!(path: RulesComponent, storage: rules, event: RulesEvent);
    component!(path: ProposalsComponent, storage: proposals, event: ProposalsEvent);
    component!(path: UpgradesComponent, storage: upgrades, event: UpgradesEvent);
    component!(path: StakingComponent, storage: staking, event: StakingEvent);
    component!(path: AirdropComponent, storage: airdrop, event: AirdropEvent);
    component!(path: VestingComponent, storage: vesting, event: VestingEvent);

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

    #[storage]
    struct Storage {
        treasury: ContractAddress,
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
    }

    #[constructor]
    fn constructor(ref self: ContractState, genesis: Genesis) {
        let governance = get_contract_address();
        // The AMM and the lending market start unset: a proposal names them.
        let treasury = deploy(genesis.treasury_class, (governance, 0, 0, genesis.guardian));
        self.treasury.write(treasury);

        let mut voting_name: ByteArray = "Vote-escrowed ";
        voting_name.append(@genesis.name);
        let mut voting_symbol: ByteArray = "ve";
        voting_symbol.append(@genesis.symbol);
        let voting_token = deploy(
            genesis.voting_token_class, (voting_name, voting_symbol, governance),
        );
        self.votes.set_voting_token(voting_token);

        let mut allocations = array![(treasury, genesis.treasury_tokens)];
        let mut reserve = 0;
        for holder in genesis.holders {
            allocations.append((*holder.address, *holder.tokens));
            if *holder.votes != 0 {
                self.votes.mint_votes(*holder.address, *holder.votes);
                reserve += *holder.votes;
            }
        }
        // Otherwise the first to stake would hold every vote, and so the treasury.
        assert(reserve != 0, errors::NO_VOTERS);
        allocations.append((governance, reserve));
        let floating_token = deploy(
            genesis.floating_token_class, (genesis.name, genesis.symbol, allocations),
        );
        self.staking.set_floating_token(floating_token);

        for point in defaults::curve() {
            let (length, rate) = *point;
            self.staking.set_point(length, rate);
        }
        self.rules.set_params(genesis.quorum, genesis.voting_seconds);
        for call in defaults::custom_types(governance, treasury, voting_token) {
            let (target, selector) = *call;
            let config = CustomProposalConfig {
                target: target.into(), selector, library_call: false, proposal_voting_time: 0,
            };
            self.rules.add_type(config);
        }
    }

    #[abi(embed_v0)]
    impl GovernanceImpl of super::IGovernance<ContractState> {
        fn get_treasury_address(self: @ContractState) -> ContractAddress {
            self.treasury.read()
        }
    }

    fn deploy<A, +Serde<A>, +Drop<A>>(class: ClassHash, arguments: A) -> ContractAddress {
        let mut calldata = array![];
        arguments.serialize(ref calldata);
        let (address, _) = deploy_syscall(class, 0, calldata.span(), false).unwrap_syscall();
        address
    }
}
