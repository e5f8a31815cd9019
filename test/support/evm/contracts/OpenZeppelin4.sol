// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Governor, IGovernor, IERC165} from "openzeppelin-contracts-4/governance/Governor.sol";
import {TimelockController} from "openzeppelin-contracts-4/governance/TimelockController.sol";
import {GovernorCompatibilityBravo} from "openzeppelin-contracts-4/governance/compatibility/GovernorCompatibilityBravo.sol";
import {GovernorCountingSimple} from "openzeppelin-contracts-4/governance/extensions/GovernorCountingSimple.sol";
import {GovernorSettings} from "openzeppelin-contracts-4/governance/extensions/GovernorSettings.sol";
import {GovernorTimelockCompound} from "openzeppelin-contracts-4/governance/extensions/GovernorTimelockCompound.sol";
import {GovernorTimelockControl} from "openzeppelin-contracts-4/governance/extensions/GovernorTimelockControl.sol";
import {GovernorVotes} from "openzeppelin-contracts-4/governance/extensions/GovernorVotes.sol";
import {GovernorVotesQuorumFraction} from "openzeppelin-contracts-4/governance/extensions/GovernorVotesQuorumFraction.sol";
import {IVotes} from "openzeppelin-contracts-4/governance/utils/IVotes.sol";
import {ICompoundTimelock} from "openzeppelin-contracts-4/vendor/compound/ICompoundTimelock.sol";

struct Rules4 {
    IVotes token;
    uint48 delay;
    uint32 period;
    uint256 threshold;
}

contract TimelockController4 is TimelockController {
    constructor(uint256 delay, address[] memory proposers, address[] memory executors, address admin)
        TimelockController(delay, proposers, executors, admin)
    {}
}

contract ControllerGovernor4 is GovernorSettings, GovernorCountingSimple, GovernorVotesQuorumFraction, GovernorTimelockControl {
    constructor(Rules4 memory rules, TimelockController lock)
        Governor("Test")
        GovernorSettings(rules.delay, rules.period, rules.threshold)
        GovernorVotes(rules.token)
        GovernorVotesQuorumFraction(10)
        GovernorTimelockControl(lock)
    {}

    function proposalThreshold() public view override(Governor, GovernorSettings) returns (uint256) {
        return super.proposalThreshold();
    }

    function state(uint256 id) public view override(Governor, GovernorTimelockControl) returns (ProposalState) {
        return super.state(id);
    }

    function supportsInterface(bytes4 id) public view override(Governor, GovernorTimelockControl) returns (bool) {
        return super.supportsInterface(id);
    }

    function _execute(uint256 id, address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockControl)
    {
        super._execute(id, to, values, data, hash);
    }

    function _cancel(address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockControl) returns (uint256)
    {
        return super._cancel(to, values, data, hash);
    }

    function _executor() internal view override(Governor, GovernorTimelockControl) returns (address) {
        return super._executor();
    }
}

/// Counts as Bravo does, and has its getters.
contract CompatibleGovernor4 is GovernorSettings, GovernorCompatibilityBravo, GovernorVotesQuorumFraction, GovernorTimelockCompound {
    constructor(Rules4 memory rules, ICompoundTimelock lock)
        Governor("Test")
        GovernorSettings(rules.delay, rules.period, rules.threshold)
        GovernorVotes(rules.token)
        GovernorVotesQuorumFraction(10)
        GovernorTimelockCompound(lock)
    {}

    function proposalThreshold() public view override(Governor, GovernorSettings) returns (uint256) {
        return super.proposalThreshold();
    }

    function state(uint256 id) public view override(IGovernor, Governor, GovernorTimelockCompound) returns (ProposalState) {
        return super.state(id);
    }

    function supportsInterface(bytes4 id) public view override(IERC165, Governor, GovernorTimelockCompound) returns (bool) {
        return super.supportsInterface(id);
    }

    function propose(address[] memory to, uint256[] memory values, bytes[] memory data, string memory description)
        public override(IGovernor, Governor, GovernorCompatibilityBravo) returns (uint256)
    {
        return super.propose(to, values, data, description);
    }

    function cancel(address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        public override(IGovernor, Governor, GovernorCompatibilityBravo) returns (uint256)
    {
        return super.cancel(to, values, data, hash);
    }

    function _execute(uint256 id, address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockCompound)
    {
        super._execute(id, to, values, data, hash);
    }

    function _cancel(address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockCompound) returns (uint256)
    {
        return super._cancel(to, values, data, hash);
    }

    function _executor() internal view override(Governor, GovernorTimelockCompound) returns (address) {
        return super._executor();
    }
}
