//! Payments out of a treasury: at once, or after a cooldown in which a guardian can cancel.

use starknet::ContractAddress;

pub const COOLDOWN_SECONDS: u64 = 2 * 86400;
/// How long after its cooldown a transfer can be executed.
pub const WINDOW_SECONDS: u64 = 14 * 86400;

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
    /// Owner only. Pays at once: a guardian can stop only the proposal that calls it.
    fn send_tokens_to_address(
        ref self: TState, receiver: ContractAddress, amount: u256, token_addr: ContractAddress,
    ) -> bool;
    /// Owner only. Starts the cooldown; the funds are checked but not set aside.
    fn add_transfer(
        ref self: TState, receiver: ContractAddress, amount: u256, token_addr: ContractAddress,
    ) -> Transfer;
    /// A guardian or the owner, for as long as the transfer is unpaid.
    fn cancel_transfer(ref self: TState, transfer_id: u64);
    /// Anyone, after the cooldown and before the transfer expires.
    fn execute_pending_by_id(ref self: TState, transfer_id: u64) -> bool;
    /// Owner only.
    fn add_guardian(ref self: TState, address: ContractAddress);
    /// Owner only.
    fn remove_guardian(ref self: TState, address: ContractAddress);
    fn is_guardian(self: @TState, address: ContractAddress) -> bool;
    fn get_transfer_by_id(self: @TState, transfer_id: u64) -> Transfer;
    /// Zero for a transfer added before the upgrade that brought expiry: it never expires.
    fn get_transfer_expiry(self: @TState, transfer_id: u64) -> u64;
    /// The first of the live transfers.
    fn get_next_pending(self: @TState) -> Option<Transfer>;
    /// Pending, and still in their cooldown.
    fn get_live_transfers(self: @TState) -> Span<Transfer>;
    /// Pending, and ready to be executed.
    fn get_unprocessed_transfers(self: @TState) -> Span<Transfer>;
    /// Pending, but no longer executable.
    fn get_expired_transfers(self: @TState) -> Span<Transfer>;
    fn get_finished_transfers(self: @TState) -> Span<Transfer>;
    fn get_cancelled_transfers(self: @TState) -> Span<Transfer>;
}

pub mod errors {
    pub const ALREADY_GUARDIAN: felt252 = 'Already a guardian';
    pub const COOLING_DOWN: felt252 = 'Cooldown has not ended';
    pub const EXPIRED: felt252 = 'Transfer has expired';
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
    use crate::tokens::erc20::errors::TOKEN_REFUSED;
    use crate::tokens::erc20::{IERC20SafeDispatcher, IERC20SafeDispatcherTrait};
    use super::{
        COOLDOWN_SECONDS, Transfer, TransferStatus, WINDOW_SECONDS, assert_affordable, errors,
    };

    /// Where a pending transfer stands in time.
    #[derive(Copy, Drop, PartialEq)]
    enum Phase {
        Cooldown,
        Ready,
        Expired,
    }

    #[storage]
    pub struct Storage {
        transfer_count: u64,
        transfers_by_id: Map<u64, Transfer>,
        guardians: Map<ContractAddress, bool>,
        transfer_expiries: Map<u64, u64>,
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
            assert_payment(receiver, amount);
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
            assert_payment(receiver, amount);
            assert_affordable(token_addr, amount);
            let id = self.transfer_count.read();
            let cooldown_end = get_block_timestamp() + COOLDOWN_SECONDS;
            let transfer = Transfer {
                id, token_addr, receiver, amount, cooldown_end, status: TransferStatus::PENDING,
            };
            self.transfer_count.write(id + 1);
            self.transfers_by_id.write(id, transfer);
            self.transfer_expiries.write(id, cooldown_end + WINDOW_SECONDS);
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
            let phase = self.phase_of(transfer);
            assert(phase != Phase::Cooldown, errors::COOLING_DOWN);
            assert(phase != Phase::Expired, errors::EXPIRED);
            // Closed before the token is called at all, so a token that calls back is paid once.
            self.close(transfer, TransferStatus::FINISHED);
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

        fn get_transfer_expiry(self: @ComponentState<TContractState>, transfer_id: u64) -> u64 {
            self.transfer_expiries.read(self.known(transfer_id).id)
        }

        fn get_next_pending(self: @ComponentState<TContractState>) -> Option<Transfer> {
            let mut live = Self::get_live_transfers(self);
            Some(*live.pop_front()?)
        }

        fn get_live_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::PENDING, Some(Phase::Cooldown))
        }

        fn get_unprocessed_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::PENDING, Some(Phase::Ready))
        }

        fn get_expired_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::PENDING, Some(Phase::Expired))
        }

        fn get_finished_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::FINISHED, None)
        }

        fn get_cancelled_transfers(self: @ComponentState<TContractState>) -> Span<Transfer> {
            self.select(TransferStatus::CANCELLED, None)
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

        fn phase_of(self: @ComponentState<TContractState>, transfer: Transfer) -> Phase {
            let now = get_block_timestamp();
            let expiry = self.transfer_expiries.read(transfer.id);
            if now < transfer.cooldown_end {
                Phase::Cooldown
            } else if now < expiry || expiry == 0 {
                Phase::Ready
            } else {
                Phase::Expired
            }
        }

        /// The balance is asked only to explain a failure, so any token with a `transfer` can
        /// leave.
        #[feature("safe_dispatcher")]
        fn pay(
            ref self: ComponentState<TContractState>,
            receiver: ContractAddress,
            amount: u256,
            token_addr: ContractAddress,
        ) {
            let token = IERC20SafeDispatcher { contract_address: token_addr };
            match token.transfer(receiver, amount) {
                Ok(sent) => assert(sent, TOKEN_REFUSED),
                Err(reason) => {
                    assert_affordable(token_addr, amount);
                    panic(reason)
                },
            }
            self.emit(TokenSent { receiver, token_addr, amount });
        }

        fn select(
            self: @ComponentState<TContractState>, status: TransferStatus, phase: Option<Phase>,
        ) -> Span<Transfer> {
            let mut found = array![];
            for id in 0..self.transfer_count.read() {
                let transfer = self.transfers_by_id.read(id);
                let timely = phase.is_none() || phase == Some(self.phase_of(transfer));
                if transfer.status == status && timely {
                    found.append(transfer);
                }
            }
            found.span()
        }
    }

    fn assert_payment(receiver: ContractAddress, amount: u256) {
        assert(receiver.is_non_zero(), errors::ZERO_ADDRESS);
        assert(amount != 0, errors::ZERO_AMOUNT);
    }
}
