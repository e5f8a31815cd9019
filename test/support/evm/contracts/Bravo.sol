// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

// Stand-ins with the interfaces and the rules of COMP, Compound's Timelock and Governor Bravo, written for these tests.

import {VotesToken} from "./OpenZeppelin.sol";

/// Answers under COMP's names only.
contract CompToken is VotesToken(false) {
    function getVotes(address) public pure override returns (uint256) {
        revert();
    }

    function getCurrentVotes(address account) external view returns (uint96) {
        return uint96(super.getVotes(account));
    }

    function getPriorVotes(address account, uint256 blockNumber) external view returns (uint96) {
        return uint96(getPastVotes(account, blockNumber));
    }
}

contract CompoundTimelock {
    event QueueTransaction(bytes32 indexed txHash, address indexed target, uint256 value, string signature, bytes data, uint256 eta);
    event CancelTransaction(bytes32 indexed txHash, address indexed target, uint256 value, string signature, bytes data, uint256 eta);
    event ExecuteTransaction(bytes32 indexed txHash, address indexed target, uint256 value, string signature, bytes data, uint256 eta);

    uint256 public constant GRACE_PERIOD = 14 days;
    uint256 public delay;
    /// The real one has one admin at a time; a second stands for whoever was admin before or after the governor.
    mapping(address => bool) private _admins;
    mapping(bytes32 => bool) public queuedTransactions;

    modifier onlyAdmin() {
        require(_admins[msg.sender], "Timelock: not the admin");
        _;
    }

    constructor(uint256 delay_) {
        delay = delay_;
        _admins[msg.sender] = true;
    }

    receive() external payable {}

    function addAdmin(address admin) external onlyAdmin {
        _admins[admin] = true;
    }

    function queueTransaction(address target, uint256 value, string memory signature, bytes memory data, uint256 eta)
        external onlyAdmin returns (bytes32 id)
    {
        require(eta >= block.timestamp + delay, "Timelock: too soon");
        id = keccak256(abi.encode(target, value, signature, data, eta));
        queuedTransactions[id] = true;
        emit QueueTransaction(id, target, value, signature, data, eta);
    }

    function cancelTransaction(address target, uint256 value, string memory signature, bytes memory data, uint256 eta)
        external onlyAdmin
    {
        bytes32 id = keccak256(abi.encode(target, value, signature, data, eta));
        queuedTransactions[id] = false;
        emit CancelTransaction(id, target, value, signature, data, eta);
    }

    function executeTransaction(address target, uint256 value, string memory signature, bytes memory data, uint256 eta)
        external payable onlyAdmin returns (bytes memory result)
    {
        bytes32 id = keccak256(abi.encode(target, value, signature, data, eta));
        require(queuedTransactions[id], "Timelock: not queued");
        require(block.timestamp >= eta && block.timestamp <= eta + GRACE_PERIOD, "Timelock: not its time");
        queuedTransactions[id] = false;
        bytes memory input = bytes(signature).length == 0 ? data : bytes.concat(bytes4(keccak256(bytes(signature))), data);
        bool done;
        (done, result) = target.call{value: value}(input);
        require(done, "Timelock: the call reverted");
        emit ExecuteTransaction(id, target, value, signature, data, eta);
    }
}

contract Bravo {
    event ProposalCreated(uint256 id, address proposer, address[] targets, uint256[] values, string[] signatures, bytes[] calldatas, uint256 startBlock, uint256 endBlock, string description);
    event VoteCast(address indexed voter, uint256 proposalId, uint8 support, uint256 votes, string reason);
    event ProposalCanceled(uint256 id);
    event ProposalQueued(uint256 id, uint256 eta);
    event ProposalExecuted(uint256 id);

    enum State { Pending, Active, Canceled, Defeated, Succeeded, Queued, Expired, Executed }

    struct Proposal {
        uint256 id;
        address proposer;
        uint256 eta;
        uint256 startBlock;
        uint256 endBlock;
        uint256 forVotes;
        uint256 againstVotes;
        uint256 abstainVotes;
        bool canceled;
        bool executed;
    }

    struct Action {
        address target;
        uint256 value;
        string signature;
        bytes data;
    }

    struct Receipt {
        bool hasVoted;
        uint8 support;
        uint96 votes;
    }

    CompToken public comp;
    CompoundTimelock public timelock;
    uint256 public votingDelay;
    uint256 public votingPeriod;
    uint256 public proposalThreshold;
    uint256 public quorumVotes;
    uint256 public proposalCount;
    mapping(uint256 => Proposal) public proposals;
    mapping(uint256 => mapping(address => Receipt)) public getReceipt;
    mapping(uint256 => Action[]) private _actions;

    constructor(CompToken token, CompoundTimelock lock, uint256 delay, uint256 period, uint256 threshold, uint256 quorum) {
        (comp, timelock, votingDelay, votingPeriod) = (token, lock, delay, period);
        (proposalThreshold, quorumVotes) = (threshold, quorum);
    }

    /// In the real one, only new code changes the quorum.
    uint256 public initialProposalId;

    /// As on Uniswap's, the counter stays where it is, so ids up to this one are handed out and then refused.
    function setInitialProposalId(uint256 id) external {
        initialProposalId = id;
    }

    function setQuorumVotes(uint256 quorum) external {
        quorumVotes = quorum;
    }

    function propose(address[] memory targets, uint256[] memory values, string[] memory signatures, bytes[] memory calldatas, string memory description)
        external returns (uint256)
    {
        require(comp.getPriorVotes(msg.sender, block.number - 1) > proposalThreshold, "Bravo: too few votes");
        Proposal storage p = proposals[++proposalCount];
        (p.id, p.proposer, p.startBlock) = (proposalCount, msg.sender, block.number + votingDelay);
        p.endBlock = p.startBlock + votingPeriod;
        for (uint256 i; i < targets.length; i++) {
            _actions[p.id].push(Action(targets[i], values[i], signatures[i], calldatas[i]));
        }
        emit ProposalCreated(p.id, msg.sender, targets, values, signatures, calldatas, p.startBlock, p.endBlock, description);
        return p.id;
    }

    function state(uint256 id) public view returns (State) {
        Proposal storage p = proposals[id];
        require(p.id > initialProposalId, "Bravo: no such proposal");
        if (p.canceled) return State.Canceled;
        if (block.number <= p.endBlock) return block.number > p.startBlock ? State.Active : State.Pending;
        if (p.forVotes < quorumVotes || p.againstVotes >= p.forVotes) return State.Defeated;
        if (p.executed) return State.Executed;
        if (p.eta == 0) return State.Succeeded;
        return block.timestamp < p.eta + timelock.GRACE_PERIOD() ? State.Queued : State.Expired;
    }

    function castVote(uint256 id, uint8 support) external {
        require(state(id) == State.Active, "Bravo: voting is closed");
        require(support < 3 && !getReceipt[id][msg.sender].hasVoted, "Bravo: voter already voted");
        Proposal storage p = proposals[id];
        uint96 votes = comp.getPriorVotes(msg.sender, p.startBlock);
        getReceipt[id][msg.sender] = Receipt(true, support, votes);
        if (support == 0) p.againstVotes += votes;
        if (support == 1) p.forVotes += votes;
        if (support == 2) p.abstainVotes += votes;
        emit VoteCast(msg.sender, id, support, votes, "");
    }

    function queue(uint256 id) external {
        require(state(id) == State.Succeeded, "Bravo: it has not succeeded");
        uint256 eta = proposals[id].eta = block.timestamp + timelock.delay();
        for (uint256 i; i < _actions[id].length; i++) {
            Action storage a = _actions[id][i];
            timelock.queueTransaction(a.target, a.value, a.signature, a.data, eta);
        }
        emit ProposalQueued(id, eta);
    }

    function execute(uint256 id) external payable {
        require(state(id) == State.Queued, "Bravo: it is not queued");
        proposals[id].executed = true;
        for (uint256 i; i < _actions[id].length; i++) {
            Action storage a = _actions[id][i];
            timelock.executeTransaction{value: a.value}(a.target, a.value, a.signature, a.data, proposals[id].eta);
        }
        emit ProposalExecuted(id);
    }

    function cancel(uint256 id) external {
        require(msg.sender == proposals[id].proposer && state(id) != State.Executed, "Bravo: cannot cancel");
        proposals[id].canceled = true;
        for (uint256 i; i < _actions[id].length; i++) {
            Action storage a = _actions[id][i];
            timelock.cancelTransaction(a.target, a.value, a.signature, a.data, proposals[id].eta);
        }
        emit ProposalCanceled(id);
    }
}
