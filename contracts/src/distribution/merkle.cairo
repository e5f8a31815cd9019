//! Merkle proofs of an entitlement, for trees as starknet.js's `merkle.MerkleTree` builds them.

use core::pedersen::pedersen;
use starknet::ContractAddress;

pub mod errors {
    pub const BAD_PROOF: felt252 = 'Invalid Merkle proof';
    pub const NOTHING_TO_CLAIM: felt252 = 'Nothing left to claim';
}

/// The root that `proof` leads to from the leaf `pedersen(claimee, amount)`, hashing each pair
/// smaller first. An inner node cannot pose as a leaf: its larger half would have to fit a u128.
pub fn root_of(claimee: ContractAddress, amount: u128, proof: Span<felt252>) -> felt252 {
    let mut node = pedersen(claimee.into(), amount.into());
    for sibling in proof {
        let ours: u256 = node.into();
        node =
            if ours < (*sibling).into() {
                pedersen(node, *sibling)
            } else {
                pedersen(*sibling, node)
            };
    }
    node
}
