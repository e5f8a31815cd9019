// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// Answers `aggregate3` as Multicall3 does.
contract Aggregator {
    struct Call {
        address target;
        bool allowFailure;
        bytes callData;
    }

    struct Result {
        bool success;
        bytes returnData;
    }

    function aggregate3(Call[] calldata calls) external returns (Result[] memory results) {
        results = new Result[](calls.length);
        for (uint256 i; i < calls.length; i++) {
            (results[i].success, results[i].returnData) = calls[i].target.call(calls[i].callData);
            require(results[i].success || calls[i].allowFailure);
        }
    }
}

contract AwkwardGetters {
    function twice(uint256 value) external pure returns (uint256) {
        return value * 2;
    }

    function limited() external pure {
        revert("RateLimited: rate limit hit");
    }

    function burnGas() external pure {
        assembly {
            invalid()
        }
    }

    function heavy() external view returns (bool) {
        for (uint256 start = gasleft(); start - gasleft() < 2_000_000; ) {}
        return true;
    }
}
