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
    let mut node = leaf(claimee, amount);
    for sibling in proof {
        node = parent(node, *sibling);
    }
    node
}

pub fn leaf(claimee: ContractAddress, amount: u128) -> felt252 {
    pedersen(claimee.into(), amount.into())
}

/// The root of a tree with these leaves, in this order. A node left over is paired with zero.
pub fn tree_root(leaves: Span<felt252>) -> felt252 {
    let mut level = leaves;
    while level.len() > 1 {
        let mut parents = array![];
        while let Some(left) = level.pop_front() {
            parents.append(parent(*left, *level.pop_front().unwrap_or(@0)));
        }
        level = parents.span();
    }
    let root = level[0];
    *root
}

fn parent(a: felt252, b: felt252) -> felt252 {
    let first: u256 = a.into();
    if first < b.into() {
        pedersen(a, b)
    } else {
        pedersen(b, a)
    }
}
