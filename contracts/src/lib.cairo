//! Governance components, and the contracts that `govcrier deploy` assembles from them.

pub mod access {
    pub mod by_proposal;
    pub mod ownable;
    pub mod probe;
    pub mod upgradeable;
}

pub mod distribution {
    pub mod airdrop;
    pub mod distributor;
    pub mod merkle;
    pub mod vesting;
}

pub mod examples {
    pub mod amm;
    pub mod distribution_proposal;
    pub mod lending_market;
    pub mod option_deployer;
    pub mod option_token;
}

pub mod governance {
    pub mod boosts;
    pub mod contract;
    pub mod defaults;
    pub mod lifecycle;
    pub mod proposals;
    pub mod proposals_interface;
    pub mod reserve;
    pub mod rules;
    pub mod safeguards;
    pub mod staking;
    pub mod upgrades;
    pub mod votes;
}

pub mod tokens {
    pub mod erc20;
    pub mod floating_token;
    pub mod snapshots;
    pub mod voting_token;
}

pub mod treasury {
    pub mod contract;
    pub mod investments;
    pub mod protocols;
    pub mod transfers;
}

#[cfg(test)]
#[feature("safe_dispatcher")]
mod tests;
