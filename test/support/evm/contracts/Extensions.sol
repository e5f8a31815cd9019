// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {AccessManaged} from "@openzeppelin/contracts/access/manager/AccessManaged.sol";
import {AccessManager} from "@openzeppelin/contracts/access/manager/AccessManager.sol";
import {Governor} from "@openzeppelin/contracts/governance/Governor.sol";
import {GovernorCountingFractional} from "@openzeppelin/contracts/governance/extensions/GovernorCountingFractional.sol";
import {GovernorCountingOverridable} from "@openzeppelin/contracts/governance/extensions/GovernorCountingOverridable.sol";
import {GovernorCountingSimple} from "@openzeppelin/contracts/governance/extensions/GovernorCountingSimple.sol";
import {GovernorSequentialProposalId} from "@openzeppelin/contracts/governance/extensions/GovernorSequentialProposalId.sol";
import {GovernorSuperQuorum} from "@openzeppelin/contracts/governance/extensions/GovernorSuperQuorum.sol";
import {GovernorTimelockAccess} from "@openzeppelin/contracts/governance/extensions/GovernorTimelockAccess.sol";
import {GovernorVotes} from "@openzeppelin/contracts/governance/extensions/GovernorVotes.sol";
import {IVotes} from "@openzeppelin/contracts/governance/utils/IVotes.sol";
import {VotesExtended} from "@openzeppelin/contracts/governance/utils/VotesExtended.sol";
import {Votes} from "@openzeppelin/contracts/governance/utils/Votes.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Votes} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Votes.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";

/// Remembers past balances and delegates, as overriding needs. Its clock ticks once in `blocksPerTick` blocks, from `offset`.
contract ExtendedToken is ERC20Votes, VotesExtended {
    uint48 private _offset;
    uint48 private _blocksPerTick;

    constructor(uint48 offset, uint48 blocksPerTick) ERC20("Governance", "GOV") EIP712("Governance", "1") {
        (_offset, _blocksPerTick) = (offset, blocksPerTick);
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function clock() public view override returns (uint48) {
        return _offset + uint48(block.number) / _blocksPerTick;
    }

    function CLOCK_MODE() public pure override returns (string memory) {
        return "mode=blocknumber&from=default";
    }

    function _delegate(address account, address to) internal override(Votes, VotesExtended) {
        super._delegate(account, to);
    }

    function _transferVotingUnits(address from, address to, uint256 amount) internal override(Votes, VotesExtended) {
        super._transferVotingUnits(from, to, amount);
    }
}

/// Voting opens after 5 ticks and lasts 30. Quorum is 100 tokens.
abstract contract FixedRules is GovernorVotes {
    constructor(IVotes votes) Governor("Test") GovernorVotes(votes) {}

    function votingDelay() public pure override returns (uint256) {
        return 5;
    }

    function votingPeriod() public pure override returns (uint256) {
        return 30;
    }

    function quorum(uint256) public pure override returns (uint256) {
        return 100e18;
    }
}

contract PlainGovernor is FixedRules, GovernorCountingSimple {
    constructor(IVotes votes) FixedRules(votes) {}
}

contract SequentialGovernor is FixedRules, GovernorCountingFractional, GovernorSequentialProposalId {
    constructor(IVotes votes, uint256 latestId) FixedRules(votes) {
        _initializeLatestProposalId(latestId);
    }

    function getProposalId(address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        public view override(Governor, GovernorSequentialProposalId) returns (uint256)
    {
        return super.getProposalId(to, values, data, hash);
    }

    function _propose(address[] memory to, uint256[] memory values, bytes[] memory data, string memory text, address by)
        internal override(Governor, GovernorSequentialProposalId) returns (uint256)
    {
        return super._propose(to, values, data, text, by);
    }
}

contract OverridableGovernor is FixedRules, GovernorCountingOverridable {
    constructor(IVotes votes) FixedRules(votes) {}
}

/// 500 tokens in favour end the vote.
contract SuperQuorumGovernor is FixedRules, GovernorCountingSimple, GovernorSuperQuorum {
    constructor(IVotes votes) FixedRules(votes) {}

    function superQuorum(uint256) public pure override returns (uint256) {
        return 500e18;
    }

    function state(uint256 id) public view override(Governor, GovernorSuperQuorum) returns (ProposalState) {
        return super.state(id);
    }

    function proposalVotes(uint256 id)
        public view override(GovernorCountingSimple, GovernorSuperQuorum) returns (uint256, uint256, uint256)
    {
        return super.proposalVotes(id);
    }
}

/// Needs three quarters in favour, and no getter says so.
contract StricterGovernor is FixedRules, GovernorCountingSimple {
    constructor(IVotes votes) FixedRules(votes) {}

    function _voteSucceeded(uint256 id) internal view override(Governor, GovernorCountingSimple) returns (bool) {
        (uint256 against, uint256 yes,) = proposalVotes(id);
        return yes > 3 * against;
    }
}

contract AccessGovernor is FixedRules, GovernorCountingSimple, GovernorTimelockAccess {
    constructor(IVotes votes, address manager) FixedRules(votes) GovernorTimelockAccess(manager, 0) {}

    function proposalNeedsQueuing(uint256 id) public view override(Governor, GovernorTimelockAccess) returns (bool) {
        return super.proposalNeedsQueuing(id);
    }

    function propose(address[] memory to, uint256[] memory values, bytes[] memory data, string memory text)
        public override(Governor, GovernorTimelockAccess) returns (uint256)
    {
        return super.propose(to, values, data, text);
    }

    function _queueOperations(uint256 id, address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockAccess) returns (uint48)
    {
        return super._queueOperations(id, to, values, data, hash);
    }

    function _executeOperations(uint256 id, address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockAccess)
    {
        super._executeOperations(id, to, values, data, hash);
    }

    function _cancel(address[] memory to, uint256[] memory values, bytes[] memory data, bytes32 hash)
        internal override(Governor, GovernorTimelockAccess) returns (uint256)
    {
        return super._cancel(to, values, data, hash);
    }
}

contract Manager is AccessManager {
    constructor() AccessManager(msg.sender) {}
}

/// `setFee` asks the manager, while `setLimit` takes calls only from the manager itself.
contract Managed is AccessManaged {
    uint256 public fee;
    uint256 public limit;

    constructor(address manager) AccessManaged(manager) {}

    function setFee(uint256 value) external restricted {
        fee = value;
    }

    function setLimit(uint256 value) external {
        require(msg.sender == authority(), "not the manager");
        limit = value;
    }
}

/// Answers whatever it is told to, so that it can stand for a contract of which only the getters matter.
contract Getters {
    mapping(bytes4 => bytes) private _answers;

    function answer(bytes4 selector, bytes calldata data) external {
        _answers[selector] = data;
    }

    fallback(bytes calldata) external returns (bytes memory) {
        require(_answers[msg.sig].length > 0);
        return _answers[msg.sig];
    }
}

/// Takes votes on a proposal that it never announced in a way that govcrier knows.
contract Unannounced {
    event VoteCast(address indexed voter, uint256 proposalId, uint8 support, uint256 weight, string reason);

    function COUNTING_MODE() external pure returns (string memory) {
        return "support=bravo&quorum=for";
    }

    function proposalVotes(uint256) external pure returns (uint256, uint256, uint256) {}

    function castVote(uint256 id, uint8 support) external {
        emit VoteCast(msg.sender, id, support, 1, "");
    }
}

/// Makes a call and then emits a governor's event, as a proposer on a timelock might to hide what it schedules.
contract Impostor {
    event ProposalQueued(uint256 proposalId, uint256 eta);

    function schedule(address timelock, bytes calldata data) external {
        (bool ok,) = timelock.call(data);
        require(ok);
        emit ProposalQueued(1, 0);
    }
}
