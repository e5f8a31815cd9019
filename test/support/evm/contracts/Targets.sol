// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

// What proposals call, and what watches listen to.

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {ERC1967Proxy} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Proxy.sol";
import {Proxy} from "@openzeppelin/contracts/proxy/Proxy.sol";
import {BeaconProxy} from "@openzeppelin/contracts/proxy/beacon/BeaconProxy.sol";
import {UpgradeableBeacon} from "@openzeppelin/contracts/proxy/beacon/UpgradeableBeacon.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";

contract Box is Ownable, Multicall {
    event Noted(address indexed who, string indexed topic, int16 indexed mood, string text, uint256[] marks);

    uint256 public fee;
    bool public open;

    constructor(address owner) Ownable(owner) {}

    function setFee(uint256 newFee) external onlyOwner {
        fee = newFee;
    }

    function unlock() external {
        open = true;
    }

    function enter() external payable {
        require(open, "Box: locked");
    }

    function note(string calldata topic, int16 mood, string calldata text, uint256[] calldata marks) external {
        emit Noted(msg.sender, topic, mood, text, marks);
    }
}

contract NamedToken is ERC20 {
    constructor(string memory symbol, address holder) ERC20(symbol, symbol) {
        _mint(holder, 1_000_000e6);
    }

    function decimals() public pure override returns (uint8) {
        return 6;
    }
}

/// Gives its symbol as MKR does.
contract OldToken {
    bytes32 public symbol = "OLD";
    uint256 public decimals = 18;
}

/// As much of ERC-2535 as a reader sees.
contract Diamond is Proxy {
    bytes4 private immutable _selector;
    address private immutable _facet;

    constructor(bytes4 selector, address facet) {
        // Inverted, so that the selector is not in this code, as it is not in a real diamond's.
        (_selector, _facet) = (~selector, facet);
    }

    function facetAddress(bytes4 selector) public view returns (address) {
        return selector == ~_selector ? _facet : address(0);
    }

    function _implementation() internal view override returns (address facet) {
        facet = facetAddress(msg.sig);
        require(facet != address(0), "Diamond: no such function");
    }
}

/// Stands in for ENS's Universal Resolver. A name that was not set is kept off chain, at `gateway`.
contract Resolver {
    error OffchainLookup(address sender, string[] urls, bytes callData, bytes4 callbackFunction, bytes extraData);

    mapping(bytes32 => address) private _addresses;
    mapping(address => string) private _names;
    string[] private _gateways;

    function set(bytes32 node, address account, string calldata name, string calldata gateway) external {
        (_addresses[node], _names[account]) = (account, name);
        _gateways.push(gateway);
    }

    function resolveWithGateways(bytes calldata, bytes calldata data, string[] calldata) external view returns (bytes memory, address) {
        address account = _addresses[bytes32(data[4:])];
        if (account == address(0)) revert OffchainLookup(address(this), _gateways, data, this.set.selector, "");
        return (abi.encode(account), address(this));
    }

    function reverseWithGateways(bytes calldata account, uint256, string[] calldata) external view returns (string memory, address, address) {
        return (_names[address(bytes20(account))], address(this), address(this));
    }
}
