//! Governance's side of the voting token: delegation, and minting for the other components.

use starknet::ContractAddress;

#[starknet::interface]
pub trait IVotes<TState> {
    /// Counts on proposals made from now on. `calldata` is ignored: Konoha's callers send it.
    fn delegate_vote(
        ref self: TState,
        to_addr: ContractAddress,
        calldata: Array<(ContractAddress, u128)>,
        amount: u128,
    );
    /// Counts on proposals made from now on. `calldata` and `prop_id` are ignored likewise.
    fn withdraw_delegation(
        ref self: TState,
        to_addr: ContractAddress,
        calldata: Array<(ContractAddress, u128)>,
        amount: u128,
        prop_id: felt252,
    );
    fn get_governance_token_address(self: @TState) -> ContractAddress;
    /// What a vote would count on a proposal made now.
    fn get_voting_power(self: @TState, address: ContractAddress) -> u128;
    fn get_delegation(self: @TState, from_addr: ContractAddress, to_addr: ContractAddress) -> u128;
    fn get_total_delegated_to(self: @TState, to_addr: ContractAddress) -> u128;
    fn get_total_delegated_by(self: @TState, address: ContractAddress) -> u128;
}

pub mod errors {
    pub const BOOST_WARMING: felt252 = 'Boost is still warming up';
}

#[starknet::component]
pub mod VotesComponent {
    use starknet::storage::{StoragePointerReadAccess, StoragePointerWriteAccess};
    use starknet::{ContractAddress, get_caller_address};
    use crate::governance::boosts::BoostsComponent;
    use crate::governance::boosts::BoostsComponent::BoostsInternal;
    use crate::tokens::erc20::{
        IERC20Dispatcher, IERC20DispatcherTrait, IMintableDispatcher, IMintableDispatcherTrait,
    };
    use crate::tokens::snapshots::{ISnapshotsDispatcher, ISnapshotsDispatcherTrait};
    use super::errors;

    #[storage]
    pub struct Storage {
        voting_token: ContractAddress,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        Delegated: Delegated,
        DelegationWithdrawn: DelegationWithdrawn,
    }

    #[derive(Drop, starknet::Event)]
    pub struct Delegated {
        pub from: ContractAddress,
        pub to: ContractAddress,
        pub amount: u128,
    }

    #[derive(Drop, starknet::Event)]
    pub struct DelegationWithdrawn {
        pub from: ContractAddress,
        pub to: ContractAddress,
        pub amount: u128,
    }

    #[embeddable_as(VotesImpl)]
    impl Votes<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Boosts: BoostsComponent::HasComponent<TContractState>,
    > of super::IVotes<ComponentState<TContractState>> {
        fn delegate_vote(
            ref self: ComponentState<TContractState>,
            to_addr: ContractAddress,
            calldata: Array<(ContractAddress, u128)>,
            amount: u128,
        ) {
            let from = get_caller_address();
            self.snapshots().delegate(from, to_addr, amount);
            self.assert_keeps(from, get_dep_component!(@self, Boosts).warming_now(from));
            self.emit(Delegated { from, to: to_addr, amount });
        }

        fn withdraw_delegation(
            ref self: ComponentState<TContractState>,
            to_addr: ContractAddress,
            calldata: Array<(ContractAddress, u128)>,
            amount: u128,
            prop_id: felt252,
        ) {
            self.undelegate(get_caller_address(), to_addr, amount);
        }

        fn get_governance_token_address(self: @ComponentState<TContractState>) -> ContractAddress {
            self.voting_token.read()
        }

        fn get_voting_power(
            self: @ComponentState<TContractState>, address: ContractAddress,
        ) -> u128 {
            self.snapshots().power_of(address)
        }

        fn get_delegation(
            self: @ComponentState<TContractState>,
            from_addr: ContractAddress,
            to_addr: ContractAddress,
        ) -> u128 {
            self.snapshots().delegation(from_addr, to_addr)
        }

        fn get_total_delegated_to(
            self: @ComponentState<TContractState>, to_addr: ContractAddress,
        ) -> u128 {
            self.snapshots().delegated_to(to_addr)
        }

        fn get_total_delegated_by(
            self: @ComponentState<TContractState>, address: ContractAddress,
        ) -> u128 {
            self.snapshots().delegated_by(address)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of VotesInternal<TContractState> {
        /// `token` is a `VotingToken` that this contract owns.
        fn set_voting_token(ref self: ComponentState<TContractState>, token: ContractAddress) {
            self.voting_token.write(token);
        }

        fn snapshots(self: @ComponentState<TContractState>) -> ISnapshotsDispatcher {
            ISnapshotsDispatcher { contract_address: self.voting_token.read() }
        }

        fn voting_supply(self: @ComponentState<TContractState>) -> u128 {
            IERC20Dispatcher { contract_address: self.voting_token.read() }.total_supply().low
        }

        fn voting_balance(self: @ComponentState<TContractState>, account: ContractAddress) -> u128 {
            IERC20Dispatcher { contract_address: self.voting_token.read() }.balance_of(account).low
        }

        fn undelegated_balance(
            self: @ComponentState<TContractState>, account: ContractAddress,
        ) -> u128 {
            self.voting_balance(account) - self.snapshots().delegated_by(account)
        }

        /// Refuses a state in which part of a warming boost is delegated: the delegate could vote
        /// yes with it.
        fn assert_keeps(
            self: @ComponentState<TContractState>, account: ContractAddress, warming: u128,
        ) {
            assert(
                warming == 0 || warming <= self.undelegated_balance(account), errors::BOOST_WARMING,
            );
        }

        fn undelegate(
            ref self: ComponentState<TContractState>,
            from: ContractAddress,
            to: ContractAddress,
            amount: u128,
        ) {
            self.snapshots().undelegate(from, to, amount);
            self.emit(DelegationWithdrawn { from, to, amount });
        }

        fn mint_votes(
            self: @ComponentState<TContractState>, account: ContractAddress, amount: u128,
        ) {
            let token = IMintableDispatcher { contract_address: self.voting_token.read() };
            token.mint(account, amount.into());
        }

        fn burn_votes(
            self: @ComponentState<TContractState>, account: ContractAddress, amount: u128,
        ) {
            let token = IMintableDispatcher { contract_address: self.voting_token.read() };
            token.burn(account, amount.into());
        }
    }
}
