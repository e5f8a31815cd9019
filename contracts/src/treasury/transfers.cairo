//! Payments out of a treasury: at once, or after a cooldown in which a guardian can cancel.

use starknet::ContractAddress;

pub const COOLDOWN_SECONDS: u64 = 2 * 86400;

#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub enum TransferStatus {
    #[default]
    PENDING,
    CANCELLED,
    FINISHED,
}

#[derive(Copy, Debug, Drop, PartialEq, Serde, starknet::Store)]
pub struct Transfer {
    pub id: u64,
    pub token_addr: ContractAddress,
    pub receiver: ContractAddress,
    pub amount: u256,
    pub cooldown_end: u64,
    pub status: TransferStatus,
}

#[starknet::interface]
pub trait ITransfers<TState> {
    /// Owner only. Pays at once, so guardians have no say.
    fn send_tokens_to_address(
        ref self: TState, receiver: ContractAddress, amount: u256, token_addr: ContractAddress,
    ) -> bool;
    /// Owner only. Starts the cooldown; the funds are checked but not set aside.
    fn add_transfer(
        ref self: TState, receiver: ContractAddress, amount: u256, token_addr: ContractAddress,
    ) -> Transfer;
    /// A guardian or the owner, for as long as the transfer is unpaid.
    fn cancel_transfer(ref self: TState, transfer_id: u64);
    /// Anyone, after the cooldown.
    fn execute_pending_by_id(ref self: TState, transfer_id: u64) -> bool;
    /// Owner only.
    fn add_guardian(ref self: TState, address: ContractAddress);
    /// Owner only.
    fn remove_guardian(ref self: TState, address: ContractAddress);
    fn is_guardian(self: @TState, address: ContractAddress) -> bool;
    fn get_transfer_by_id(self: @TState, transfer_id: u64) -> Transfer;
    /// The first of the live transfers.
    fn get_next_pending(self: @TState) -> Option<Transfer>;
    /// Pending, and still in their cooldown.
    fn get_live_transfers(self: @TState) -> Span<Transfer>;
    /// Pending, and ready to be executed.
    fn get_unprocessed_transfers(self: @TState) -> Span<Transfer>;
    fn get_finished_transfers(self: @TState) -> Span<Transfer>;
    fn get_cancelled_transfers(self: @TState) -> Span<Transfer>;
}

pub mod errors {
    pub const ALREADY_GUARDIAN: felt252 = 'Already a guardian';
    pub const COOLING_DOWN: felt252 = 'Cooldown has not ended';
    pub const FUNDS_TOO_LOW: felt252 = 'Treasury balance too low';
    pub const NOT_GUARDIAN: felt252 = 'Not a guardian';
    pub const NOT_PENDING: felt252 = 'Transfer is not pending';
    pub const UNKNOWN_TRANSFER: felt252 = 'Unknown transfer';
    pub const ZERO_ADDRESS: felt252 = 'Address is zero';
    pub const ZERO_AMOUNT: felt252 = 'Amount is zero';
}

/// Refuses an amount that is zero, or more than this contract holds.
pub fn assert_affordable(token: ContractAddress, amount: u256) {
    assert(amount != 0, errors::ZERO_AMOUNT);
    assert(amount <= crate::tokens::erc20::held(token), errors::FUNDS_TOO_LOW);
}

#[starknet::component]
pub mod TransfersComponent {
    use core::num::traits::Zero;
    use starknet::storage::{
        Map, StorageMapReadAccess, StorageMapWriteAccess, StoragePointerReadAccess,
        StoragePointerWriteAccess,
    };
    use starknet::{ContractAddress, get_block_timestamp, get_caller_address};
    use crate::access::ownable::OwnableComponent;
    use crate::access::ownable::OwnableComponent::OwnableInternal;
    use crate::tokens::erc20;
    use super::{COOLDOWN_SECONDS, Transfer, TransferStatus, assert_affordable, errors};

    #[storage]
    pub struct Storage {
        transfer_count: u64,
        transfers_by_id: Map<u64, Transfer>,
        guardians: Map<ContractAddress, bool>,
    }

    #[event]
    #[derive(Drop, starknet::Event)]
    pub enum Event {
        TokenSent: TokenSent,
        TransferPending: TransferPending,
        TransferCancelled: TransferCancelled,
        GuardianAdded: GuardianAdded,
        GuardianRemoved: GuardianRemoved,
    }

    #[derive(Drop, starknet::Event)]
    pub struct TokenSent {
        pub receiver: ContractAddress,
        pub token_addr: ContractAddress,
        pub amount: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct TransferPending {
        pub receiver: ContractAddress,
        pub token_addr: ContractAddress,
        pub amount: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct TransferCancelled {
        pub receiver: ContractAddress,
        pub token_addr: ContractAddress,
        pub initial_amount: u256,
    }

    #[derive(Drop, starknet::Event)]
    pub struct GuardianAdded {
        pub address: ContractAddress,
    }

    #[derive(Drop, starknet::Event)]
    pub struct GuardianRemoved {
        pub address: ContractAddress,
    }

    #[embeddable_as(TransfersImpl)]
    impl Transfers<
        TContractState,
        +HasComponent<TContractState>,
        +Drop<TContractState>,
        impl Owner: OwnableComponent::HasComponent<TContractState>,
    > of super::ITransfers<ComponentState<TContractState>> {
        fn send_tokens_to_address(
            ref self: ComponentState<TContractState>,
            receiver: ContractAddress,
            amount: u256,
            token_addr: ContractAddress,
        ) -> bool {
            get_dep_component!(@self, Owner).assert_owner();
            assert_payable(receiver, amount, token_addr);
            self.pay(receiver, amount, token_addr);
            true
        }

        fn add_transfer(
            ref self: ComponentState<TContractState>,
            receiver: ContractAddress,
            amount: u256,
            token_addr: ContractAddress,
        ) -> Transfer {
            get_dep_component!(@self, Owner).assert_owner();
            assert_payable(receiver, amount, token_addr);
            let id = self.transfer_count.read();
            let cooldown_end = get_block_timestamp() + COOLDOWN_SECONDS;
            let transfer = Transfer {
                id, token_addr, receiver, amount, cooldown_end, status: TransferStatus::PENDING,
            };
            self.transfer_count.write(id + 1);
            self.transfers_by_id.write(id, transfer);
            self.emit(TransferPending { receiver, token_addr, amount });
            transfer
        }

        fn cancel_transfer(ref self: ComponentState<TContractState>, transfer_id: u64) {
            let caller = get_caller_address();
            let is_owner = get_dep_component!(@self, Owner).is_owner(caller);
            assert(is_owner || self.guardians.read(caller), errors::NOT_GUARDIAN);
            let transfer = self.pending(transfer_id);
            self.close(transfer, TransferStatus::CANCELLED);
            let Transfer { receiver, token_addr, amount, .. } = transfer;
            self.emit(TransferCancelled { receiver, token_addr, initial_amount: amount });
        }

        fn execute_pending_by_id(
            ref self: ComponentState<TContractState>, transfer_id: u64,
        ) -> bool {
            let transfer = self.pending(transfer_id);
            assert(transfer.cooldown_end <= get_block_timestamp(), errors::COOLING_DOWN);
            // Closed before the token is called at all, so a token that calls back is paid once.
            self.close(transfer, TransferStatus::FINISHED);
            assert_affordable(transfer.token_addr, transfer.amount);
            self.pay(transfer.receiver, transfer.amount, transfer.token_addr);
            true
        }

        fn add_guardian(ref self: ComponentState<TContractState>, address: ContractAddress) {
            get_dep_component!(@self, Owner).assert_owner();
            self.appoint(address);
        }

        fn remove_guardian(ref self: ComponentState<TContractState>, address: ContractAddress) {
            get_dep_component!(@self, Owner).assert_owner();
            assert(self.guardians.read(address), errors::NOT_GUARDIAN);
            self.guardians.write(address, false);
            self.emit(GuardianRemoved { address });
        }

        fn is_guardian(self: @ComponentState<TContractState>, address: ContractAddress) -> bool {
            self.guardians.read(address)
        }

        fn get_transfer_by_id(self: @ComponentState<TContractState>, transfer_id: u64) -> Transfer {
            self.known(transfer_id)
        }

        fn get_next_pending(self: @ComponentState<TContractState>) -> Option<Transfer> {
            let mut live = Self::get_live_transfers(self);
            Some(*live.pop_front()?)
        }

        fn get_live_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::PENDING, cooling: Some(true))
        }

        fn get_unprocessed_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::PENDING, cooling: Some(false))
        }

        fn get_finished_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::FINISHED, cooling: None)
        }

        fn get_cancelled_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::CANCELLED, cooling: None)
        }
    }

    #[generate_trait]
    pub impl InternalImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of TransfersInternal<TContractState> {
        fn appoint(ref self: ComponentState<TContractState>, address: ContractAddress) {
            assert(address.is_non_zero(), errors::ZERO_ADDRESS);
            assert(!self.guardians.read(address), errors::ALREADY_GUARDIAN);
            self.guardians.write(address, true);
            self.emit(GuardianAdded { address });
        }
    }

    #[generate_trait]
    impl PrivateImpl<
        TContractState, +HasComponent<TContractState>, +Drop<TContractState>,
    > of Private<TContractState> {
        fn known(self: @ComponentState<TContractState>, id: u64) -> Transfer {
            assert(id < self.transfer_count.read(), errors::UNKNOWN_TRANSFER);
            self.transfers_by_id.read(id)
        }

        fn pending(self: @ComponentState<TContractState>, id: u64) -> Transfer {
            let transfer = self.known(id);
            assert(transfer.status == TransferStatus::PENDING, errors::NOT_PENDING);
            transfer
        }

        fn close(
            ref self: ComponentState<TContractState>, transfer: Transfer, status: TransferStatus,
        ) {
            self.transfers_by_id.write(transfer.id, Transfer { status, ..transfer });
        }

        fn pay(
            ref self: ComponentState<TContractState>,
            receiver: ContractAddress,
            amount: u256,
            token_addr: ContractAddress,
        ) {
            erc20::send(token_addr, receiver, amount);
            self.emit(TokenSent { receiver, token_addr, amount });
        }

        fn select(
            self: @ComponentState<TContractState>, status: TransferStatus, cooling: Option<bool>,
        ) -> Span<Transfer> {
            let now = get_block_timestamp();
            let mut found = array![];
            for id in 0..self.transfer_count.read() {
                let transfer = self.transfers_by_id.read(id);
                let timely = cooling.is_none() || cooling == Some(now < transfer.cooldown_end);
                if transfer.status == status && timely {
                    found.append(transfer);
                }
            }
            found.span()
        }
    }

    fn assert_payable(receiver: ContractAddress, amount: u256, token: ContractAddress) {
        assert(receiver.is_non_zero(), errors::ZERO_ADDRESS);
        assert_affordable(token, amount);
    }
}
