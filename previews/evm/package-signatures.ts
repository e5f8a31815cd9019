// Written by `npm run build:signatures`. Each line is a function's signature and its selector.

export const PACKAGE_SIGNATURES: string = `
AUCTIONEER_ADMIN_ROLE() 0x14d96316
AUCTIONEER_ROLE() 0xcfe9232b
BENEFICIARY_SETTER_ROLE() 0x336a5b5e
CALL(address _target,bytes _data,uint256 _value) 0x6e2d44ae
DELEGATECALL(address _target,bytes _data) 0xedee6239
L1() 0x7809baaf
L2() 0x081752bb
MIN_RESERVE_SETTER_ROLE() 0x8948cc4e
PublicResolver(address ensAddr) 0xebb045fa
RESERVE_SETTER_ADMIN_ROLE() 0xe3f7bb55
RESERVE_SETTER_ROLE() 0xb3ee252f
ROUND_TIMING_SETTER_ROLE() 0x1682e50b
__abdicate() 0x760fbc13
__acceptAdmin() 0xb9a61961
__default__() 0x89402a72
__executeSetTimelockPendingAdmin(address newPendingAdmin,uint256 eta) 0x21f43e42
__queueSetTimelockPendingAdmin(address newPendingAdmin,uint256 eta) 0x91500671
_acceptAdmin() 0xe9c714f2
_acceptImplementation() 0xc1e80334
_acceptVetoer() 0x2cfc81c6
_become(address unitroller) 0x1d504dc6
_burnVetoPower() 0xbf7a2963
_dynamicTuple((bytes dynamic)) 0x28ee4078
_grantComp(address recipient,uint256 amount) 0x27efe3cb
_initiate(address governorAlpha) 0xf9d28b80
_reduceReserves(uint256 reduceAmount) 0x601a0bf1
_setBorrowCapGuardian(address newBorrowCapGuardian) 0x391957d7
_setBorrowPaused(address cToken,bool state) 0x18c882a5
_setCloseFactor(uint256 newCloseFactorMantissa) 0x317b0b77
_setCollateralFactor(address cToken,uint256 newCollateralFactorMantissa) 0xe4028eee
_setCompSpeeds(address[] cTokens,uint256[] supplySpeeds,uint256[] borrowSpeeds) 0xa8b43948
_setComptroller(address newComptroller) 0x4576b5db
_setContributorCompSpeed(address contributor,uint256 compSpeed) 0x598ee1cb
_setDynamicQuorumParams(uint16 newMinQuorumVotesBPS,uint16 newMaxQuorumVotesBPS,uint32 newQuorumCoefficient) 0xec91deda
_setImplementation(address implementation_) 0xbb913f41
_setInterestRateModel(address newInterestRateModel) 0xf2b3abbd
_setLiquidationIncentive(uint256 newLiquidationIncentiveMantissa) 0x4fd42e17
_setMarketBorrowCaps(address[] cTokens,uint256[] newBorrowCaps) 0x607ef6c1
_setMaxQuorumVotesBPS(uint16 newMaxQuorumVotesBPS) 0x50196db3
_setMinQuorumVotesBPS(uint16 newMinQuorumVotesBPS) 0x7a3da691
_setMintPaused(address cToken,bool state) 0x3bcf7ec1
_setPauseGuardian(address newPauseGuardian) 0x5f5af1aa
_setPendingAdmin(address newPendingAdmin) 0xb71d1a0c
_setPendingImplementation(address newPendingImplementation) 0xe992a041
_setPendingVetoer(address newPendingVetoer) 0xd3f662e1
_setPriceOracle(address newOracle) 0x55ee1fe1
_setProposalThreshold(uint256 newProposalThreshold) 0x17ba1b8b
_setProposalThresholdBPS(uint256 newProposalThresholdBPS) 0x97d048e5
_setQuorumCoefficient(uint32 newQuorumCoefficient) 0x2b5ca189
_setQuorumVotesBPS(uint256 newQuorumVotesBPS) 0x6f3eff28
_setReserveFactor(uint256 newReserveFactorMantissa) 0xfca7820b
_setSeizePaused(bool state) 0x2d70db78
_setTransferPaused(bool state) 0x8ebf6364
_setVetoer(address newVetoer) 0x96300b7d
_setVotingDelay(uint256 newVotingDelay) 0x1dfb1b5a
_setVotingPeriod(uint256 newVotingPeriod) 0x0ea2d98c
_supportMarket(address cToken) 0xa76b3fda
_withdraw() 0xc10eb14d
absorb(address absorber,address[] accounts) 0xc3cecfd2
acceptAdmin() 0x0e18b681
acceptDefaultAdminTransfer() 0xcefc1429
acceptFundsFromOldBridge() 0xe77145f4
acceptOwnership() 0x79ba5097
acceptRegistrarTransfer(bytes32 hash,address deed,uint256 registrationDate) 0xea9e107a
accrueAccount(address account) 0xbfe69c8d
accrueInterest() 0xa6afed95
activate() 0x0f15f4c0
activateProgram(address program) 0x58c780c2
addAccessories(bytes encodedCompressed,uint80 decompressedLength,uint16 imageCount) 0x0ba3db1a
addAccessoriesFromPointer(address pointer,uint80 decompressedLength,uint16 imageCount) 0x6e856531
addAccessory(bytes _accessory) 0x17b552ab
addAdmin(address _additionalAdmin) 0x70480275
addAllowedAddress(address member) 0x81788e2b
addArbitrumGauge(address rootGauge) 0xbf2972d5
addAssetListingAdmin(address admin) 0x9a2b96f7
addBackground(string _background) 0x5e70664c
addBatchPoster(address newBatchPoster) 0xdf41e1e2
addBodies(bytes encodedCompressed,uint80 decompressedLength,uint16 imageCount) 0xaa5bf7d8
addBodiesFromPointer(address pointer,uint80 decompressedLength,uint16 imageCount) 0xcd2b8250
addBody(bytes _body) 0x2715c90e
addBridge(address bridge) 0x9712fdf8
addChainOwner(address newOwner) 0x481f8dbf
addColorToPalette(uint8 _paletteIndex,string _color) 0xf9da8863
addController(address controller) 0xa7fc7a07
addDelegate(address delegate) 0xe71bdf41
addDependency(uint256 _chainId) 0xa89c793c
addEmergencyAdmin(address admin) 0x179efb09
addEthereumGauge(address gauge) 0x5e45a273
addFlashBorrower(address borrower) 0x9ac9d80b
addGaugeFactory(address factory,uint8 gaugeType) 0x6440e973
addGauges(uint8 gaugeType,address[] gauges) 0x5651e57b
addGlasses(bytes _glasses) 0x615bda10
addGlasses(bytes encodedCompressed,uint80 decompressedLength,uint16 imageCount) 0x353c36a0
addGlassesFromPointer(address pointer,uint80 decompressedLength,uint16 imageCount) 0x73ac736b
addGnosisGauge(address rootGauge) 0xc86f3a39
addGuard(address guard) 0x6913a63c
addGuardianWithThreshold(address _guardian,uint256 _threshold) 0xbe0e54d7
addHead(bytes _head) 0x9a796205
addHeads(bytes encodedCompressed,uint80 decompressedLength,uint16 imageCount) 0x94f3df61
addHeadsFromPointer(address pointer,uint80 decompressedLength,uint16 imageCount) 0x461fc5af
addLeavesLPP(uint256 _uuid,uint256 _inputStartBlock,bytes _input,bytes32[] _stateCommitments,bool _finalize) 0x7917de1d
addLiquidity(address tokenA,address tokenB,uint256 amountADesired,uint256 amountBDesired,uint256 amountAMin,uint256 amountBMin,address to,uint256 deadline) 0xe8e33700
addLiquidity(uint256 min_liquidity,uint256 max_tokens,uint256 deadline) 0x422f1043
addLiquidityETH(address token,uint256 amountTokenDesired,uint256 amountTokenMin,uint256 amountETHMin,address to,uint256 deadline) 0xf305d719
addLocalData(uint256 _ident,uint256 _execLeafIdx,uint256 _partOffset) 0xf8f43ff6
addManyAccessories(bytes[] _accessories) 0x0475d863
addManyBackgrounds(string[] _backgrounds) 0x91b7916a
addManyBodies(bytes[] _bodies) 0x8a85a1e8
addManyColorsToPalette(uint8 paletteIndex,string[] newColors) 0x839644da
addManyGlasses(bytes[] _glasses) 0xa51e4124
addManyHeads(bytes[] _heads) 0x7a34aad3
addNativeTokenOwner(address newOwner) 0xaeb3a464
addOptimismGauge(address rootGauge) 0x8171bad9
addOwner(address owner) 0x7065cb48
addOwnerWithThreshold(address owner,uint256 _threshold) 0x0d582f13
addPolygonGauge(address rootGauge) 0xf87fcfa2
addPoolAdmin(address admin) 0x22650caf
addPoolFactory(address factory) 0xdc867b79
addProposal(string proposalId,bytes32[] txHashes) 0x8dcd2661
addProposalWithNonce(string proposalId,bytes32[] txHashes,uint256 nonce) 0x1138a87e
addProtectedToken(address _token) 0x6298e902
addRatifier(address ratifier) 0x41e6af01
addRiskAdmin(address admin) 0x5b9a94e4
addScriptExecutor(address _executor) 0x87a16f12
addSequencerL2Batch(uint256 sequenceNumber,bytes data,uint256 afterDelayedMessagesRead,address gasRefunder,uint256 prevMessageCount,uint256 newMessageCount) 0xe0bc9729
addSequencerL2BatchDelayProof(uint256 sequenceNumber,bytes data,uint256 afterDelayedMessagesRead,address gasRefunder,uint256 prevMessageCount,uint256 newMessageCount,(bytes32 beforeDelayedAcc,(uint8 kind,address sender,uint64 blockNumber,uint64 timestamp,uint256 inboxSeqNum,uint256 baseFeeL1,bytes32 messageDataHash) delayedMessage) delayProof) 0x6e620055
addSequencerL2BatchFromBlobs(uint256 sequenceNumber,uint256 afterDelayedMessagesRead,address gasRefunder,uint256 prevMessageCount,uint256 newMessageCount) 0x3e5aa082
addSequencerL2BatchFromBlobsDelayProof(uint256 sequenceNumber,uint256 afterDelayedMessagesRead,address gasRefunder,uint256 prevMessageCount,uint256 newMessageCount,(bytes32 beforeDelayedAcc,(uint8 kind,address sender,uint64 blockNumber,uint64 timestamp,uint256 inboxSeqNum,uint256 baseFeeL1,bytes32 messageDataHash) delayedMessage) delayProof) 0x917cf8ac
addSequencerL2BatchFromOrigin(uint256 sequenceNumber,bytes data,uint256 afterDelayedMessagesRead,address gasRefunder) 0x6f12b0c9
addSequencerL2BatchFromOrigin(uint256 sequenceNumber,bytes data,uint256 afterDelayedMessagesRead,address gasRefunder,uint256 prevMessageCount,uint256 newMessageCount) 0x8f111f3c
addSequencerL2BatchFromOriginDelayProof(uint256 sequenceNumber,bytes data,uint256 afterDelayedMessagesRead,address gasRefunder,uint256 prevMessageCount,uint256 newMessageCount,(bytes32 beforeDelayedAcc,(uint8 kind,address sender,uint64 blockNumber,uint64 timestamp,uint256 inboxSeqNum,uint256 baseFeeL1,bytes32 messageDataHash) delayedMessage) delayProof) 0x69cacded
addSolver(address solver) 0xec58f4b8
addStake(uint32 unstakeDelaySec) 0x0396cb60
addSupportedInterfaceBatch(bytes4 _interfaceId,bytes32[] handlerWithSelectors) 0x327b533c
addToDenyList(address[] tokens) 0x826bec45
addToDeposit(address stakerAddress,address expectedWithdrawalAddress,uint256 tokenAmount) 0x685f5ecc
addToken(address tokenToAdd,address assetManager,uint256 tokenToAddNormalizedWeight,uint256 mintAmount,address recipient) 0x34a36df8
addTokenToGauge(address gauge,address rewardToken,address distributor) 0xd411ee4d
addWasmCacheManager(address manager) 0xffdca515
addZKSyncGauge(address rootGauge) 0x3c6fc5a9
add_gauge(address addr,int128 gauge_type) 0x3a04f900
add_gauge(address addr,int128 gauge_type,uint256 weight) 0x18dfe921
add_reward(address _reward_token,address _distributor) 0xe8de0d4d
add_reward(address _token,address _distributor,uint256 _duration) 0x661ab0b2
add_type(string _name) 0x26e56d5e
add_type(string _name,uint256 weight) 0x92d0d232
admin() 0xf851a440
afterAddLiquidity(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),(int24 tickLower,int24 tickUpper,int256 liquidityDelta,bytes32 salt),int256,int256,bytes) 0x9f063efc
afterAgreementCreated(address superToken,address agreementClass,bytes32,bytes agreementData,bytes,bytes ctx) 0xd86ed3e5
afterAgreementTerminated(address superToken,address agreementClass,bytes32,bytes agreementData,bytes cbdata,bytes ctx) 0x53c11f99
afterAgreementUpdated(address superToken,address agreementClass,bytes32,bytes agreementData,bytes cbdata,bytes ctx) 0x230dbd29
afterDonate(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),uint256,uint256,bytes) 0xe1b4af69
afterInitialize(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),uint160,int24) 0x6fe7e6eb
afterRemoveLiquidity(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),(int24 tickLower,int24 tickUpper,int256 liquidityDelta,bytes32 salt),int256,int256,bytes) 0x6c2bbe7e
afterSwap(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),(bool zeroForOne,int256 amountSpecified,uint160 sqrtPriceLimitX96),int256,bytes) 0xb47b2fb1
aggregate((address target,bytes callData)[] calls) 0x252dba42
aggregate3((address target,bool allowFailure,bytes callData)[] calls) 0x82ad56cb
aggregate3Value((address target,bool allowFailure,uint256 value,bytes callData)[] calls) 0x174dea71
allow(address manager,bool isAllowed) 0x110496e5
allowBySig(address owner,address manager,bool isAllowed,uint256 nonce,uint256 expiry,uint8 v,bytes32 r,bytes32 s) 0xbb24d994
allowCallsToAddress(address) 0x6e50e634
allowChangesToStorage(address,uint256) 0xfac8170c
allowCompositeApp(address targetApp) 0x57121e0c
allowContracts(address[] addresses) 0x25416bc9
allowFunction(bytes32 roleKey,address targetAddress,bytes4 selector,uint8 options) 0xb3dd25c7
allowMessage(bytes32 _xDomainCalldataHash) 0x81ada46c
allowRefundees(address[] addresses) 0xca101295
allowTarget(bytes32 roleKey,address targetAddress,uint8 options) 0x7b0da5b2
allowTarget(uint16 role,address targetAddress,uint8 options) 0x0de729c7
allowToHook(address recipient) 0x406887cb
allowedDelayedInboxList(uint256) 0xe76f5c8d
allowedOutboxList(uint256) 0x945e1147
allowlistAddress(address contractAddress) 0xf191aad0
allowlistToken(address token) 0xde0b27c9
appCallbackPop(bytes ctx,int256 appCreditUsedDelta) 0x989b0c3e
appCallbackPush(bytes ctx,address app,uint256 appCreditGranted,int256 appCreditUsed,address appCreditToken) 0x768fabb0
appendIndexUpdateByPool(address token,(uint32 _settled_at,int128 _flow_rate,int256 _settled_value) p,uint32 t) 0xfa48736d
appendSequencerBatch() 0xd0f89344
appendStateBatch(bytes32[] _batch,uint256 _shouldStartAtElement) 0x8ca5cbb9
applyInstallation(address _dao,(((uint8 release,uint16 build) versionTag,address pluginSetupRepo) pluginSetupRef,address plugin,(uint8 operation,address where,address who,address condition,bytes32 permissionId)[] permissions,bytes32 helpersHash) _params) 0xfe6c3474
applyMultiTargetPermissions((uint8 operation,address where,address who,address condition,bytes32 permissionId)[] _items) 0xe978afe5
applySingleTargetPermissions(address _where,(uint8 operation,address who,bytes32 permissionId)[] items) 0x22844d04
applyUninstallation(address _dao,(address plugin,((uint8 release,uint16 build) versionTag,address pluginSetupRepo) pluginSetupRef,(uint8 operation,address where,address who,address condition,bytes32 permissionId)[] permissions) _params) 0x851d11f8
applyUpdate(address _dao,(address plugin,((uint8 release,uint16 build) versionTag,address pluginSetupRepo) pluginSetupRef,bytes initData,(uint8 operation,address where,address who,address condition,bytes32 permissionId)[] permissions,bytes32 helpersHash) _params) 0x22e12c63
apply_smart_wallet_checker() 0x8e5b490f
approve(address collector,address token,address recipient,uint256 amount) 0x59eba454
approve(address spender,uint256 id,uint256 amount) 0x426a8493
approve(address spender,uint256 value) 0x095ea7b3
approve(address token,address recipient,uint256 amount) 0xe1f21c67
approve(address token,address spender,uint160 amount,uint48 expiration) 0x87517c45
approve(bytes32 node,address delegate,bool approved) 0xa4b91a01
approveAndCall(address spender,uint256 value) 0x3177029f
approveAndCall(address spender,uint256 value,bytes data) 0xcae9ca51
approveDelegation(address delegatee,uint256 amount) 0xc04a8a10
approveHash(bytes32 hashToApprove) 0xd4d9bdcd
approvePositionManager(address positionManager,bool approve) 0xb8caa7c5
approveSubscription(address token,address publisher,uint32 indexId,bytes ctx) 0xacf4a6c2
approveThis(address manager,address asset,uint256 amount) 0xad14777c
approveVault(address token,uint256 amount) 0xb6d24737
arePartsLocked() 0x773b9771
arrayDynamicTupleItems((bytes dynamic,uint256 _static,uint256[] dynamic32)[]) 0xee6fafe0
arrayStaticTupleItems((uint256 a,address b)[]) 0x83fb7968
assertionDisputedCallback(bytes32 assertionId) 0xd448a4ec
assertionResolvedCallback(bytes32 assertionId,bool assertedTruthfully) 0xf1b156b2
assign(address _receiver,uint256 _amount) 0xbe760488
assignRoles(address module,bytes32[] roleKeys,bool[] memberOf) 0x957ed2b3
assignRoles(address module,uint16[] _roles,bool[] memberOf) 0xa6edf38f
assignVested(address _receiver,uint256 _amount,uint64 _start,uint64 _cliff,uint64 _vested,bool _revokable) 0x21cb18cd
attack(bytes32 _disputed,uint256 _parentIndex,bytes32 _claim) 0x472777c6
attest((address about,bytes32 key,bytes val)[] _attestations) 0x5eb5ea10
attest((bytes32 schema,(address recipient,uint64 expirationTime,bool revocable,bytes32 refUID,bytes data,uint256 value) data) request) 0xf17325e7
attest((bytes32 uid,bytes32 schema,uint64 time,uint64 expirationTime,uint64 revocationTime,bytes32 refUID,address recipient,address attester,bool revocable,bytes data) attestation) 0xe60c3505
attest(address _about,bytes32 _key,bytes _val) 0x702b9dee
attestByDelegation((bytes32 schema,(address recipient,uint64 expirationTime,bool revocable,bytes32 refUID,bytes data,uint256 value) data,(uint8 v,bytes32 r,bytes32 s) signature,address attester) delegatedRequest) 0xe13458fc
attestByDelegation((bytes32 schema,(address recipient,uint64 expirationTime,bool revocable,bytes32 refUID,bytes data,uint256 value) data,(uint8 v,bytes32 r,bytes32 s) signature,address attester,uint64 deadline) delegatedRequest) 0x3c042715
authorizeAppFactory(address host,address factory) 0x8b93b3f5
authorizeExecutors(address[] executors) 0x64c786d9
authorizeFlowOperatorWithFullControl(address token,address flowOperator,bytes ctx) 0x54b770e3
authorizeOperator(address operator) 0x959b8c3f
backUnbacked(address asset,uint256 amount,uint256 fee) 0xd65dc7a1
balanceOfUnderlying(address owner) 0x3af9e669
baseURI() 0x6c0360eb
batchCall((uint32 operationType,address target,bytes data)[] operations) 0x6ad3ca7d
batchChangeSuperTokenAdmin(address host,address[] token,address[] newAdmins) 0xc9615a98
batchPostingReport(uint256 batchTimestamp,address batchPosterAddress,uint64 batchNumber,uint64 batchDataGas,uint256 l1BaseFeeWei) 0xb6693771
batchPostingReportV2(uint256 batchTimestamp,address batchPosterAddress,uint64 batchNumber,uint64 batchCalldataLength,uint64 batchCalldataNonZeros,uint64 batchExtraGas,uint256 l1BaseFeeWei) 0x9998269e
batchSwap(uint8 kind,(bytes32 poolId,uint256 assetInIndex,uint256 assetOutIndex,uint256 amount,bytes userData)[] swaps,address[] assets,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds,int256[] limits,uint256 deadline) 0x945bcec9
batchSwap(uint8 kind,(bytes32 poolId,uint256 assetInIndex,uint256 assetOutIndex,uint256 amount,bytes userData)[] swaps,address[] assets,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds,int256[] limits,uint256 deadline,uint256 value,(uint256 index,uint256 key)[] outputReferences) 0x18369446
batchSwapWithFee(uint8 kind,(bytes32 poolId,uint256 assetInIndex,uint256 assetOutIndex,uint256 amount,bytes userData)[] swaps,address[] tokens,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds,int256[] limits,uint256 deadline,(address account,address token,uint256 amount,bytes32 balance) feeTransfer) 0x4817a286
batchUpdateSuperTokenLogic(address host,address[] tokens) 0x42148deb
batchUpdateSuperTokenLogic(address host,address[] tokens,address[] tokenLogics) 0x870299c0
batchUpdateSuperTokenMinimumDeposit(address host,address[] tokens,uint256[] minimumDeposits) 0x21964473
batch_cancel_boosts(uint256[256] _token_ids) 0xdcd03345
batch_set_delegation_status(address _receiver,address[256] _delegators,uint256[256] _status) 0x90546fbe
becomeChainOwner() 0x0e5bbc11
beforeAddLiquidity(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),(int24 tickLower,int24 tickUpper,int256 liquidityDelta,bytes32 salt),bytes) 0x259982e5
beforeDonate(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),uint256,uint256,bytes) 0xb6a8b0fa
beforeInitialize(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),uint160) 0xdc98354e
beforeRemoveLiquidity(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks),(int24 tickLower,int24 tickUpper,int256 liquidityDelta,bytes32 salt),bytes) 0x21d0ee70
beforeSwap(address,(address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,(bool zeroForOne,int256 amountSpecified,uint160 sqrtPriceLimitX96) params,bytes) 0x575e24b4
beginDefaultAdminTransfer(address newAdmin) 0x634e93da
beneficiary() 0x38af3eed
beneficiaryBalance() 0xe2fc6f68
beneficiaryWithdraw() 0x9af6549a
biddingToken() 0x639d7566
bisectEdge(bytes32 edgeId,bytes32 bisectionHistoryRoot,bytes prefixProof) 0xc8bc4e43
blacklist(address _account) 0xf9f92be4
blacklistDisputeGame(address _disputeGame) 0x7d6be8dc
blacklistDisputeGame(address _portal,address _game) 0x629cdd49
blockAndAggregate((address target,bytes callData)[] calls) 0xc3077fa9
blockMessage(bytes32 _xDomainCalldataHash) 0x0ecf2eea
boost(address _to,uint256 _amount,uint256 _endtime) 0xa2114cdb
boost(address _to,uint256 _amount,uint256 _endtime,address _from) 0xb4b3c249
borrow(address asset,uint256 amount,uint256 interestRateMode,uint16 referralCode,address onBehalfOf) 0xa415bcad
borrow(bytes32 args) 0xd5eed868
borrow(uint256 borrowAmount) 0xc5ebeaec
borrowAllowed(address cToken,address borrower,uint256 borrowAmount) 0xda3d454c
borrowBalanceCurrent(address account) 0x17bfdfbc
borrowETH(address,uint256 amount,uint256 interestRateMode,uint16 referralCode) 0x66514c97
borrowVerify(address cToken,address borrower,uint256 borrowAmount) 0x5c778605
bridge() 0xe78cea92
bridgeBurn(address account,uint256 amount) 0x74f4f547
bridgeERC20(address _localToken,address _remoteToken,uint256 _amount,uint32 _minGasLimit,bytes _extraData) 0x87087623
bridgeERC20To(address _localToken,address _remoteToken,address _to,uint256 _amount,uint32 _minGasLimit,bytes _extraData) 0x540abf73
bridgeERC721(address _localToken,address _remoteToken,uint256 _tokenId,uint32 _minGasLimit,bytes _extraData) 0x3687011a
bridgeERC721To(address _localToken,address _remoteToken,address _to,uint256 _tokenId,uint32 _minGasLimit,bytes _extraData) 0xaa557452
bridgeETH(uint32 _minGasLimit,bytes _extraData) 0x09fc8843
bridgeETHTo(address _to,uint32 _minGasLimit,bytes _extraData) 0xe11013dd
bridgeInit(address _l1Address,bytes _data) 0x189db7d2
bridgeMint(address account,uint256 amount) 0x8c2a993e
burn() 0x44df8e70
burn(address _from,uint256 _amount) 0x9dc29fac
burn(address account,uint256 id,uint256 value) 0xf5298aca
burn(address from,address receiverOfUnderlying,uint256 amount,uint256 index) 0xd7020d0a
burn(address to) 0x89afcb44
burn(int24 tickLower,int24 tickUpper,uint128 amount) 0xa34123a7
burn(uint256 amount,bytes data) 0xfe9d9303
burn(uint256 value) 0x42966c68
burnBatch(address account,uint256[] ids,uint256[] values) 0x6b20c454
burnFrom(address account,uint256 value) 0x79cc6790
burnLockedUSDC() 0x8a5e52bb
burnNativeToken(uint256 amount) 0x1c679a3c
burnPermissionManager(address _app,bytes32 _role) 0x09699ff5
buyCollateral(address asset,uint256 minAmount,uint256 baseAmount,address recipient) 0xe4e6e779
cTokenBalances(address cToken,address account) 0xbdf950c9
cTokenBalancesAll(address[] cTokens,address account) 0x0972bf8b
cTokenMetadata(address cToken) 0x158eca8b
cTokenMetadataAll(address[] cTokens) 0x4b70d84b
cTokenUnderlyingPrice(address cToken) 0xc5ae5934
cTokenUnderlyingPriceAll(address[] cTokens) 0x2b2d5ed6
cacheCodehash(bytes32 codehash) 0x4ceac817
cacheProgram(address addr) 0xe73ac9f2
calculateCreateProxyWithNonceAddress(address _mastercopy,bytes initializer,uint256 saltNonce) 0x2500510e
call() 0x28b5e32b
callAgreement(address agreementClass,bytes callData,bytes userData) 0x39255d5b
callAgreementWithContext(address agreementClass,bytes callData,bytes userData,bytes ctx) 0x4329d293
callAppAction(address app,bytes callData) 0x1e855cf3
callAppActionWithContext(address app,bytes callData,bytes ctx) 0xba48b5f8
callAppAfterCallback(address app,bytes callData,bool isTermination,bytes ctx) 0x1e6d0a84
callAppBeforeCallback(address app,bytes callData,bool isTermination,bytes ctx) 0x74041e02
cancel((address offerer,address zone,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount)[] offer,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount,address recipient)[] consideration,uint8 orderType,uint256 startTime,uint256 endTime,bytes32 zoneHash,uint256 salt,bytes32 conduitKey,uint256 counter)[] orders) 0xfd9f1e10
cancel(address caller,address target,bytes data) 0xd6bb62c6
cancel(address[] targets,uint256[] values,bytes[] calldatas,bytes32 descriptionHash) 0x452115d6
cancel(bytes32 id) 0xc4d252f5
cancel(uint256 proposalId) 0x40e58ee5
cancelAuthorization(address authorizer,bytes32 nonce,bytes signature) 0xb7b72899
cancelAuthorization(address authorizer,bytes32 nonce,uint8 v,bytes32 r,bytes32 s) 0x5a049a70
cancelBid(address bidder,bytes32 seal) 0x2525f5c1
cancelDefaultAdminTransfer() 0xd602b9fd
cancelMultiple(uint256[] streamIds) 0x8659c270
cancelOwnershipHandover() 0x54d1f13d
cancelProposals(uint256[] proposalIds) 0xcdb1b193
cancelRecovery() 0x0ba234d6
cancelStream(address collector,uint256 streamId) 0x7dc14a8e
cancelStream(uint256 streamId) 0x6db9241b
cancelTransaction(address target,uint256 value,string signature,bytes data,uint256 eta) 0x591fcdfe
cancelTransaction(address target,uint256 value,string signature,bytes data,uint256 executionTime,bool withDelegatecall) 0x1dc40b51
cancel_boost(uint256 _token_id) 0xa53ae763
castOverrideVote(uint256 proposalId,uint8 support,string reason) 0xaf7cb469
castOverrideVoteBySig(uint256 proposalId,uint8 support,address voter,string reason,bytes signature) 0xb008166b
castRefundableVote(uint256 proposalId,uint8 support) 0x44fac8f6
castRefundableVoteWithReason(uint256 proposalId,uint8 support,string reason) 0x64c05995
castVote(uint256 proposalId,bool support) 0x15373e3d
castVote(uint256 proposalId,uint8 support) 0x56781388
castVoteBySig(uint256 proposalId,bool support,uint8 v,bytes32 r,bytes32 s) 0x4634c61f
castVoteBySig(uint256 proposalId,uint8 support,address voter,bytes signature) 0x8ff262e3
castVoteBySig(uint256 proposalId,uint8 support,uint8 v,bytes32 r,bytes32 s) 0x3bccf4fd
castVoteWithReason(uint256 proposalId,uint8 support,string reason) 0x7b3c71d3
castVoteWithReasonAndParams(uint256 proposalId,uint8 support,string reason,bytes params) 0x5f398a14
castVoteWithReasonAndParamsBySig(uint256 proposalId,uint8 support,address voter,string reason,bytes params,bytes signature) 0x5b8d0e0d
castVoteWithReasonAndParamsBySig(uint256 proposalId,uint8 support,string reason,bytes params,uint8 v,bytes32 r,bytes32 s) 0x03420181
castrate() 0x9903ad38
challenge(uint256 challengedBlockNumber,bytes challengedCommitment) 0xa03aafbf
challengeFirstLPP(address _claimant,uint256 _uuid,(bytes input,uint256 index,bytes32 stateCommitment) _postState,bytes32[] _postStateProof) 0xec5efcbc
challengeLPP(address _claimant,uint256 _uuid,(uint64[25] state) _stateMatrix,(bytes input,uint256 index,bytes32 stateCommitment) _preState,bytes32[] _preStateProof,(bytes input,uint256 index,bytes32 stateCommitment) _postState,bytes32[] _postStateProof) 0x3909af5c
challengeRootL2Block((bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes _headerRLP) 0x01935130
changeAdmin(address) 0x8f283970
changeController(address _newController) 0x3cebb823
changeDefaultAdminDelay(uint48 newDelay) 0x649a5ec7
changeExitRate(address token,int96 newExitRate) 0x02f3c6c5
changeMasterCopy(address _masterCopy) 0x7de7edef
changeProxyAdmin(address proxy,address newAdmin) 0x7eff275e
changeSuperTokenAdmin(address host,address token,address newAdmin) 0x256b5173
changeSuperTokenAdmin(address token,address newAdmin) 0x0c565075
changeThreshold(uint256 _threshold) 0x694e80c3
change_gauge_weight(address addr,uint256 weight) 0xd4d2646e
change_type_weight(int128 type_id,uint256 weight) 0xdb1ca260
checkAfterExecution(bytes32 txHash,bool success) 0x93271368
checkTransaction(address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,bytes signatures,address msgSender) 0x75f0bb52
checkpoint() 0xc2c4c5c1
checkpointGaugesAboveRelativeWeight(uint256 minRelativeWeight) 0xd14cfe3b
checkpointToken(address token) 0x3902b9bc
checkpointTokens(address[] tokens) 0x905d10ac
checkpointUser(address user) 0x14866e08
checkpoint_gauge(address addr) 0x615e5237
checkpoint_user(address _user) 0x7de68061
claim() 0x4e71d92d
claim(address owner) 0x1e83409a
claim(address token,address publisher,uint32 indexId,address subscriber,bytes ctx) 0xacafa1b8
claim(bytes name,bytes proof) 0xbe27b22c
claimAll() 0xd1058e59
claimAll(address memberAddr) 0x77329f35
claimAll(address untrustedPool,address memberAddress,bytes ctx) 0xd2c0d542
claimAllRewards(address[] assets,address to) 0xbb492bf5
claimAllRewardsOnBehalf(address[] assets,address user,address to) 0x9ff55db9
claimAllRewardsToSelf(address[] assets) 0xbf90f63a
claimComp(address holder) 0xe9af0292
claimComp(address holder,address[] cTokens) 0x1c3db2e0
claimComp(address[] holders,address[] cTokens,bool borrowers,bool suppliers) 0x6810dfa6
claimCredit(address _recipient) 0x60e27464
claimDistributions(address claimer,(uint256 distributionId,uint256 balance,address distributor,uint256 tokenIndex,bytes32[] merkleProof)[] claims,address[] tokens) 0x2b630140
claimDistributionsToInternalBalance(address claimer,(uint256 distributionId,uint256 balance,address distributor,uint256 tokenIndex,bytes32[] merkleProof)[] claims,address[] tokens) 0x8bf3e457
claimDistributionsWithCallback(address claimer,(uint256 distributionId,uint256 balance,address distributor,uint256 tokenIndex,bytes32[] merkleProof)[] claims,address[] tokens,address callbackContract,bytes callbackData) 0xa68d1e9d
claimInvite(address _claimer,(address issuer,bytes32 nonce) _claimableInvite,bytes _signature) 0x50eedbc2
claimReward(address rewardToken,address to,uint256 amountRequested) 0x2f2d783d
claimRewards(address to,uint256 amount) 0x9a99b4f0
claimRewards(address[] assets,uint256 amount,address to,address reward) 0x236300dc
claimRewardsFromGauge(address gauge,address user) 0x71d5065c
claimRewardsFromGauges(address[] gauges,address user) 0xc2ec33b5
claimRewardsOnBehalf(address[] assets,uint256 amount,address user,address to,address reward) 0x33028b99
claimRewardsToSelf(address[] assets,uint256 amount,address reward) 0x57b89883
claimRoot() 0x14ea35e7
claimToken(address user,address token) 0xca31879d
claimTokens(address _token) 0xdf8de3e7
claimTokens(address user,address[] tokens) 0x88720467
claimWeek(address liquidityProvider,uint256 week,uint256 claimedBalance,bytes32[] merkleProof) 0x58b4e4b4
claimWeeks(address liquidityProvider,(uint256 week,uint256 balance,bytes32[] merkleProof)[] claims) 0xc804c39a
claimWeeksToInternalBalance(address liquidityProvider,(uint256 week,uint256 balance,bytes32[] merkleProof)[] claims) 0x3d421653
claimWeeksWithCallback(address liquidityProvider,address callbackContract,bytes callbackData,(uint256 week,uint256 balance,bytes32[] merkleProof)[] claims) 0x2f1868e4
claimWithResolver(address owner,address resolver) 0x0f5a5466
claim_rewards() 0xe6f1daf2
claim_rewards(address _addr) 0x84e9bd7e
claim_rewards(address _addr,address _receiver) 0x9faceb1b
claimable_reward_write(address _addr,address _token) 0x59b7e409
claimable_tokens(address addr) 0x33134583
clear(address currency,uint256 amount) 0x80f0b44c
clearAppRegistrationKey(address host,address deployer,string registrationKey) 0x948eda5e
clearConfig(address host,address superToken,bytes32 key) 0x640b6cc9
clearDNSZone(bytes32 node) 0xad5780af
clearPPPConfig(address host,address superToken) 0x01a06b97
clearRecords(bytes32 node) 0x3603d758
clearRewardAddress(address host,address superToken) 0xe447cc1d
clearSplitProof() 0xae364ac2
clearSuperTokenMinimumDeposit(address host,address superToken) 0x8ecbd87b
close() 0x43d726d6
closeClaims() 0xcfee88db
closeDeed(uint256 refundRatio) 0xbbe42771
codehashKeepalive(bytes32 codehash) 0xc689bad5
collect((uint256 tokenId,address recipient,uint128 amount0Max,uint128 amount1Max) params) 0xfc6f7865
collect(address recipient,int24 tickLower,int24 tickUpper,uint128 amount0Requested,uint128 amount1Requested) 0x4f1eb3d8
collectAumManagementFees() 0x73656f89
collectProtocol(address recipient,uint128 amount0Requested,uint128 amount1Requested) 0x85b66729
collectProtocolFees(address recipient,address currency,uint256 amount) 0x8161b874
commit(bytes32 commitment) 0xf14fcbc8
commitInvite(bytes32 _commitment) 0x187e3cd1
commit_smart_wallet_checker(address addr) 0x57f901e2
completeOwnershipHandover(address pendingOwner) 0xf04e283e
compress(address addr) 0xf6a455a2
configure((uint256 x,uint256 y,uint176 verifiers) signer) 0x0dd9692f
configure(address _module,(string name,bool enabled,uint256 ttl,uint256 amount) _config) 0x1cb81b88
configureAssets((uint88 emissionPerSecond,uint256 totalSupply,uint32 distributionEnd,address asset,address reward,address transferStrategy,address rewardOracle)[] config) 0x955c2ad7
configureDomain(string name,uint256 price,uint256 referralFeePPM) 0xda1fe7d5
configureDomainFor(string name,uint256 price,uint256 referralFeePPM,address _owner,address _transfer) 0xcf775255
configureEModeCategory(uint8 id,(uint16 ltv,uint16 liquidationThreshold,uint16 liquidationBonus,address priceSource,string label) config) 0xd579ea7d
configureEModeCategory(uint8 id,(uint16 ltv,uint16 liquidationThreshold,uint16 liquidationBonus,string label) config) 0x7b75d7f4
configureEModeCategoryBorrowableBitmap(uint8 id,uint128 borrowableBitmap) 0xff72158a
configureEModeCategoryCollateralBitmap(uint8 id,uint128 collateralBitmap) 0x92380ecb
configureMinter(address minter,uint256 minterAllowedAmount) 0x4e44d956
configureReserveAsCollateral(address asset,uint256 ltv,uint256 liquidationThreshold,uint256 liquidationBonus) 0x7c4e560b
configureReserves(address configurator,(address asset,uint256 baseLTV,uint256 liquidationThreshold,uint256 liquidationBonus,uint256 reserveFactor,uint256 borrowCap,uint256 supplyCap,bool stableBorrowingEnabled,bool borrowingEnabled,bool flashLoanEnabled)[] inputParams) 0x23bb1093
confirmAssertion(bytes32 assertionHash,bytes32 prevAssertionHash,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) confirmState,bytes32 winningEdgeId,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) prevConfig,bytes32 inboxAcc) 0x10b98a35
confirmEdgeByOneStepProof(bytes32 edgeId,(bytes32 beforeHash,bytes proof) oneStepData,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) prevConfig,bytes32[] beforeHistoryInclusionProof,bytes32[] afterHistoryInclusionProof) 0x8c1b3a40
confirmEdgeByTime(bytes32 edgeId,(((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) assertionState,bytes32 prevAssertionHash,bytes32 inboxAcc) claimStateData) 0xb2a1408e
confirmRecovery(address _wallet,address[] _newOwners,uint256 _newThreshold,bool _execute) 0x064e2d0e
connectPool(address pool,bytes ctx) 0xf0b7b915
consumeGas(uint256 count) 0xa329e8de
consumeNonce() 0x34b15118
consumeScheduledOp(address caller,bytes data) 0x94c7d7ee
cooldown() 0x787a08a6
create((string name,string symbol,address[] tokens,uint256[] normalizedWeights,address[] assetManagers,uint256 swapFeePercentage,bool swapEnabledOnStart,bool mustAllowlistLPs,uint256 managementAumFeePercentage,uint256 aumFeeId) poolParams,address owner) 0x44da655f
create(address executor,address[] targets,uint256[] values,string[] signatures,bytes[] calldatas,bool[] withDelegatecalls,bytes32 ipfsHash) 0xf8741a9c
create(address pool) 0x9ed93318
create(address pool,uint256 relativeWeightCap) 0x0ecaea73
create(address recipient,uint256 relativeWeightCap,bool feeDistributorRecipient) 0x58e4e2d7
create(string _name,(bool reentrant,uint256 interval,address dripcheck,bytes checkparams,(address target,bytes data,uint256 value)[] actions) _config) 0xe551cdaa
create(string name) 0xb6a46b3b
create(string name,string symbol,address mainToken,address wrappedToken,uint256 upperTarget,uint256 swapFeePercentage,address owner) 0x2ccb254a
create(string name,string symbol,address mainToken,address wrappedToken,uint256 upperTarget,uint256 swapFeePercentage,address owner,uint256 protocolId) 0xdf8af989
create(string name,string symbol,address[] tokens,uint256 amplificationParameter,address[] rateProviders,uint256[] priceRateCacheDuration,uint256 swapFeePercentage,bool oracleEnabled,address owner) 0xda89709a
create(string name,string symbol,address[] tokens,uint256 amplificationParameter,address[] rateProviders,uint256[] tokenRateCacheDurations,bool[] exemptFromYieldProtocolFeeFlags,uint256 swapFeePercentage,address owner) 0x66b59f6c
create(string name,string symbol,address[] tokens,uint256 amplificationParameter,address[] rateProviders,uint256[] tokenRateCacheDurations,uint256 swapFeePercentage,address owner) 0x4555fb8d
create(string name,string symbol,address[] tokens,uint256 amplificationParameter,uint256 swapFeePercentage,address owner) 0x7932c7f3
create(string name,string symbol,address[] tokens,uint256[] normalizedWeights,address[] rateProviders,uint256 swapFeePercentage,address owner) 0x80773a93
create(string name,string symbol,address[] tokens,uint256[] weights,uint256 swapFeePercentage,address owner) 0xfbce0393
create(string name,string symbol,address[] tokens,uint256[] weights,uint256 swapFeePercentage,address owner,bool swapEnabledOnStart) 0x23679719
create(string name,string symbol,address[] tokens,uint256[] weights,uint256 swapFeePercentage,address owner,bool swapEnabledOnStart,uint256 managementSwapFeePercentage) 0x59e5f80e
create(string name,string symbol,address[] tokens,uint256[] weights,uint256 swapFeePercentage,bool oracleEnabled,address owner) 0x1596019b
create(uint32 _gameType,bytes32 _rootClaim,bytes _extraData) 0x82ecf2f6
createAgreement(bytes32 id,bytes32[] data) 0x12a6a3f8
createAndAddModules(address proxyFactory,bytes data) 0x60df7f58
createAndInitializePoolIfNecessary(address token0,address token1,uint24 fee,uint160 sqrtPriceX96) 0x13ead562
createAssertion(((bytes32 prevPrevAssertionHash,bytes32 sequencerBatchAcc,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) configData) beforeStateData,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) beforeState,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) afterState) assertionInputs) 0x83915971
createBid(uint256 nounId) 0x659dd2b4
createBridge(address adminProxy,address rollup,address nativeToken,(uint256 delayBlocks,uint256 futureBlocks,uint256 delaySeconds,uint256 futureSeconds) maxTimeVariation,(uint64 threshold,uint64 max,uint64 replenishRateInBasis) bufferConfig,address feeTokenPricer) 0xbf2359f7
createBurnedPermission(address _app,bytes32 _role) 0x0808343e
createChainSpecificProxyWithNonce(address _singleton,bytes initializer,uint256 saltNonce) 0xec9e80bb
createChainSpecificProxyWithNonceL2(address _singleton,bytes initializer,uint256 saltNonce) 0x1a334b0b
createCloneToken(address _parentToken,uint256 _snapshotBlock,string _tokenName,uint8 _decimalUnits,string _tokenSymbol,bool _transfersEnabled) 0x5b7b72c1
createCloneToken(string _cloneTokenName,uint8 _cloneDecimalUnits,string _cloneTokenSymbol,uint256 _snapshotBlock,bool _transfersEnabled) 0x6638c087
createDao((address trustedForwarder,string daoURI,string subdomain,bytes metadata) _daoSettings,(((uint8 release,uint16 build) versionTag,address pluginSetupRepo) pluginSetupRef,bytes data)[] _pluginSettings) 0xb5568838
createDistribution(address token,bytes32 merkleRoot,uint256 amount,uint256 distributionId) 0xece12354
createERC20Wrapper(address underlyingToken,uint8 underlyingDecimals,uint8 upgradability,string name,string symbol) 0xa6d0c534
createERC20Wrapper(address underlyingToken,uint8 underlyingDecimals,uint8 upgradability,string name,string symbol,address admin) 0xe094be24
createERC20Wrapper(address underlyingToken,uint8 upgradability,string name,string symbol) 0x431f1481
createERC20Wrapper(address underlyingToken,uint8 upgradability,string name,string symbol,address admin) 0x6c684bb0
createEdge((uint8 level,bytes32 endHistoryRoot,uint256 endHeight,bytes32 claimId,bytes prefixProof,bytes proof) args) 0xbd3eec7d
createExchange(address token) 0x1648f38e
createFlow(address token,address receiver,int96 flowRate,bytes ctx) 0x62fc305e
createFlow(address token,address sender,address receiver,int96 flowrate,bytes userData) 0xe15536b6
createFlowByOperator(address token,address sender,address receiver,int96 flowRate,bytes ctx) 0x94229ecb
createIncentive((address rewardToken,address pool,uint256 startTime,uint256 endTime,address refundee) key,uint256 reward) 0x5cc5e3d9
createIndex(address token,uint32 indexId,bytes ctx) 0xd787840a
createLayerZeroEdge((uint8 level,bytes32 endHistoryRoot,uint256 endHeight,bytes32 claimId,bytes prefixProof,bytes proof) args) 0x05fae141
createOptimismMintableERC20(address _remoteToken,string _name,string _symbol) 0xce5ac90f
createOptimismMintableERC20WithDecimals(address _remoteToken,string _name,string _symbol,uint8 _decimals) 0x8cf0629c
createOptimismMintableERC721(address _remoteToken,string _name,string _symbol) 0xd97df652
createPair(address tokenA,address tokenB) 0xc9c65396
createPermission(address _entity,address _app,bytes32 _role,address _manager) 0xbe038478
createPluginRepo(string _subdomain,address _initialOwner) 0x49b19d08
createPluginRepoWithFirstVersion(string _subdomain,address _pluginSetup,address _maintainer,bytes _releaseMetadata,bytes _buildMetadata) 0x7bd3e8ac
createPool(address _rollup,bytes32 _assertionHash) 0x9b505aa1
createPool(address token,address admin,(bool transferabilityForUnitsOwner,bool distributionFromAnyAddress) config) 0x0779d365
createPool(address tokenA,address tokenB,uint24 fee) 0xa1671295
createPoolWithCustomERC20Metadata(address token,address admin,(bool transferabilityForUnitsOwner,bool distributionFromAnyAddress) config,(string name,string symbol,uint8 decimals) poolERC20Metadata) 0xfe1b96d4
createProxy(address masterCopy,bytes data) 0x61b69abd
createProxy(bytes32 userSalt) 0x29a5c5cf
createProxyWithCallback(address _mastercopy,bytes initializer,uint256 saltNonce,address callback) 0xd18af54d
createProxyWithNonce(address _mastercopy,bytes initializer,uint256 saltNonce) 0x1688f0b9
createProxyWithNonceL2(address _singleton,bytes initializer,uint256 saltNonce) 0x4662f9d6
createRetryableTicket(address to,uint256 l2CallValue,uint256 maxSubmissionCost,address excessFeeRefundAddress,address callValueRefundAddress,uint256 gasLimit,uint256 maxFeePerGas,bytes data) 0x679b6ded
createRetryableTicket(address to,uint256 l2CallValue,uint256 maxSubmissionCost,address excessFeeRefundAddress,address callValueRefundAddress,uint256 gasLimit,uint256 maxFeePerGas,uint256 tokenTotalFeeAmount,bytes data) 0x549e8426
createRetryableTicketNoRefundAliasRewrite(address to,uint256 l2CallValue,uint256 maxSubmissionCost,address excessFeeRefundAddress,address callValueRefundAddress,uint256 gasLimit,uint256 maxFeePerGas,bytes data) 0x1b871c8d
createSigner(uint256 x,uint256 y,uint176 verifiers) 0x0d2f0489
createStandardL2Token(address _l1Token,string _name,string _symbol) 0x896f93d1
createStream(address collector,address recipient,uint256 deposit,address tokenAddress,uint256 startTime,uint256 stopTime) 0xfd59e134
createStream(address recipient,uint256 deposit,address tokenAddress,uint256 startTime,uint256 stopTime) 0xcc1b4bf6
createTokenBridge(address inbox,address rollupOwner,uint256 maxGasForContracts,uint256 gasPriceBid) 0x8277742b
createVersion(uint8 _release,address _pluginSetupAddress,bytes _buildMetadata,bytes _releaseMetadata) 0xfc054427
createWallet(address[] initialExecutorAllowedDests) 0x1cf89b4b
createWithDurations((address sender,address recipient,uint128 totalAmount,address asset,bool cancelable,bool transferable,(uint128 amount,uint40 duration)[] tranches,(address account,uint256 fee) broker) params) 0x897f362b
createWithDurations((address sender,address recipient,uint128 totalAmount,address asset,bool cancelable,bool transferable,(uint128 amount,uint64 exponent,uint40 duration)[] segments,(address account,uint256 fee) broker) params) 0x54c02292
createWithDurations((address sender,address recipient,uint128 totalAmount,address asset,bool cancelable,bool transferable,(uint40 cliff,uint40 total) durations,(address account,uint256 fee) broker) params) 0xab167ccc
createWithTimestamps((address sender,address recipient,uint128 totalAmount,address asset,bool cancelable,bool transferable,(uint40 start,uint40 cliff,uint40 end) timestamps,(address account,uint256 fee) broker) params) 0x53b15727
createWithTimestamps((address sender,address recipient,uint128 totalAmount,address asset,bool cancelable,bool transferable,uint40 startTime,(uint128 amount,uint40 timestamp)[] tranches,(address account,uint256 fee) broker) params) 0x32fbe22b
createWithTimestamps((address sender,address recipient,uint128 totalAmount,address asset,bool cancelable,bool transferable,uint40 startTime,(uint128 amount,uint64 exponent,uint40 timestamp)[] segments,(address account,uint256 fee) broker) params) 0x31df3d48
create_boost(address _delegator,address _receiver,int256 _percentage,uint256 _cancel_time,uint256 _expire_time,uint256 _id) 0xf18124d7
create_lock(uint256 _value,uint256 _unlock_time) 0x65fc3873
crosschainBurn(address from,uint256 value) 0x2b8c49e3
crosschainMint(address to,uint256 value) 0x18bf5077
crosschainTransfer(bytes to,uint256 amount) 0x28dcc8d8
crosschainTransferFrom(address from,bytes to,uint256 id,uint256 value) 0x8ef95e42
crosschainTransferFrom(address from,bytes to,uint256 id,uint256 value,bytes data) 0x1d2ab038
crosschainTransferFrom(address from,bytes to,uint256 tokenId) 0x6713c317
crosschainTransferFrom(address from,bytes to,uint256[] ids,uint256[] values) 0xa37386e0
crosschainTransferFrom(address from,bytes to,uint256[] ids,uint256[] values,bytes data) 0x35edfa0e
ctxUseCredit(bytes ctx,int256 appCreditUsedMore) 0x59a29141
dataURI(uint256 tokenId) 0x5ac1e3bb
decodeScalarEcotone(bytes32 _scalar) 0xc040ff53
decodeVersionedNonce(uint256 nonce) 0x526dc955
decreaseAllowance(address spender,uint256 subtractedValue) 0xa457c2d7
decreaseApproval(address spender,uint256 amount) 0x66188463
decreaseBaseStake(uint256 newBaseStake,uint64 latestNextInboxPosition) 0x089a5d99
decreaseFlowRateAllowance(address token,address flowOperator,int96 subtractedFlowRateAllowance,bytes ctx) 0x5f51fb23
decreaseFlowRateAllowanceWithPermissions(address token,address flowOperator,uint8 permissionsToRemove,int96 subtractedFlowRateAllowance,bytes ctx) 0xda6b5f30
decreaseLiquidity((uint256 tokenId,uint128 liquidity,uint256 amount0Min,uint256 amount1Min,uint256 deadline) params) 0x0c49ccbe
decreaseMemberUnits(address memberAddr,uint128 subtractedUnits) 0x42b99bb6
defend(bytes32 _disputed,uint256 _parentIndex,bytes32 _claim) 0x7b0f0adc
delay() 0x6a42b8f8
delegate(address delegatee) 0x5c19a95c
delegateBySig(address delegatee,uint256 nonce,uint256 expiry,uint8 v,bytes32 r,bytes32 s) 0xc3cda520
delegateByType(address delegatee,uint8 delegationType) 0xdc937e1c
delegateByTypeBySig(address delegatee,uint8 delegationType,uint256 nonce,uint256 expiry,uint8 v,bytes32 r,bytes32 s) 0xf713d8a8
delegateUnderlyingTo(address delegatee) 0x2f114618
delegationWithSig(address delegator,address delegatee,uint256 value,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0x0b52d558
deleteAllowance(address delegate,address token) 0x885133e3
deleteElementsAfterInclusive(uint256 _index) 0x4651d91e
deleteElementsAfterInclusive(uint256 _index,bytes27 _globalMetadata) 0x167fd681
deleteFlow(address superToken,(uint8 agreementOperation,address sender,address receiver) data) 0xeacb0e8f
deleteFlow(address token,address sender,address receiver,bytes ctx) 0xb4b333c6
deleteFlowByOperator(address token,address sender,address receiver,bytes ctx) 0x4c8b181f
deleteFlows(address superToken,(uint8 agreementOperation,address sender,address receiver)[] data) 0x179ea6dc
deleteL2Outputs(uint256 _l2OutputIndex) 0x89c44cbb
deleteProposalOnUpgrade(bytes32 proposalHash) 0xae054fdc
deleteRRSet(uint16 deleteType,bytes deleteName,bytes nsec,bytes sig,bytes proof) 0xe60b202f
deleteStateBatch((uint256 batchIndex,bytes32 batchRoot,uint256 batchSize,uint256 prevTotalElements,bytes extraData) _batchHeader) 0xb8e189ac
deleteSubscription(address token,address publisher,uint32 indexId,address subscriber,bytes ctx) 0x2e5e74c6
denylistAddress(address contractAddress) 0xa5ee4e71
denylistToken(address token) 0x194d810f
deploy(bytes bytecode,bytes initData,uint256 initValue,bytes32 salt) 0xa9a8e4e9
deploy(bytes initCode,bytes32 salt) 0x4af63f02
deployAddressManager() 0x7799626e
deployAnchorStateRegistry() 0xb1321391
deployDataAvailabilityChallenge() 0xce9e7068
deployDataAvailabilityChallengeProxy() 0x653a3c5b
deployDelayedWETH() 0xf6b61173
deployDisputeGameFactory() 0xdc167920
deployERC1967Proxy(string _name) 0xfd0e67b6
deployERC1967ProxyWithOwner(string _name,address _proxyOwner) 0x55753ab4
deployImplementations() 0xa7fbb675
deployL1CrossDomainMessenger() 0xf89df05d
deployL1CrossDomainMessengerProxy() 0x2f16091b
deployL1ERC721Bridge() 0xa6af7d29
deployL1StandardBridge() 0xadb66b45
deployL1StandardBridgeProxy() 0x98d89b50
deployL2Contracts((bytes router,bytes standardGateway,bytes customGateway,bytes wethGateway,bytes aeWeth,bytes upgradeExecutor,bytes multicall) l2Code,address l1Router,address l1StandardGateway,address l1CustomGateway,address l1WethGateway,address l1Weth,address l2StandardGatewayCanonicalAddress,address rollupOwner,address aliasedL1UpgradeExecutor) 0xb1c7a870
deployL2OutputOracle() 0xdde4f178
deployMips() 0xbc4672aa
deployModule(address masterCopy,bytes initializer,uint256 saltNonce) 0xf1ab873c
deployNativeAssetSuperToken(string _name,string _symbol) 0xcbcd7449
deployOptimismMintableERC20Factory() 0x23b32295
deployOptimismPortal() 0xcc5c6199
deployOptimismPortal2() 0x04136a6a
deployPreimageOracle() 0xe0c7a50f
deployProtocolVersions() 0x09f29287
deployProxies() 0x3b6d250d
deployProxy(address implementation,uint256 salt,bytes data) 0x5d84121a
deployProxyAdmin() 0xccb6a070
deployPureSuperToken(string _name,string _symbol,uint256 _initialSupply) 0xfa0215fc
deploySafe(string _name) 0x91472f20
deploySafe(string _name,address[] _owners,uint256 _threshold,bool _keepDeployer) 0xbbaa72cd
deployStorageSetter() 0x4f0ce783
deploySuperchainConfig() 0xf71a643d
deploySystemConfig() 0x586efdff
deployTestFramework() 0x76f30be8
deployWrapperSuperToken(string _underlyingName,string _underlyingSymbol,uint8 _decimals,uint256 _mintLimit,address _admin) 0xdac4ea82
deposit() 0xd0e30db0
deposit(address _token,uint256 _amount,string _reference) 0xbfe07da6
deposit(address _token,uint256 _value) 0x47e7ef24
deposit(address asset,uint256 amount,address onBehalfOf,uint16 referralCode) 0xe8eda9df
deposit(address payee) 0xf340fa01
deposit(uint256 _value,address _addr,bool _claim_rewards) 0x83df6747
deposit(uint256 amount) 0xb6b55f25
deposit(uint256 assets,address receiver) 0x6e553f65
deposit(uint256 assets,address receiver,uint256 minShares,uint16 referral) 0x0c71b121
depositERC20(address _l1Token,address _l2Token,uint256 _amount,uint32 _l2Gas,bytes _data) 0x58a997f6
depositERC20(uint256 amount) 0xb79092fd
depositERC20To(address _l1Token,address _l2Token,address _to,uint256 _amount,uint32 _l2Gas,bytes _data) 0x838b2520
depositERC20Transaction(address _to,uint256 _mint,uint256 _value,uint64 _gasLimit,bool _isCreation,bytes _data) 0x149f2f22
depositETH(address,address onBehalfOf,uint16 referralCode) 0x474cf53d
depositETH(uint32 _l2Gas,bytes _data) 0xb1a1a882
depositETHTo(address _to,uint32 _l2Gas,bytes _data) 0x9a2ac6d5
depositEth() 0x439370b1
depositEth(uint256) 0x0f4d14e9
depositFor(address account,uint256 value) 0x2f4f21e2
depositFor(address account,uint256[] tokenIds) 0xcace6eb2
depositIntoPool(uint256 amount) 0x7476083b
depositTo(address account) 0xb760faf9
depositToken(address token,uint256 amount) 0x338b5dea
depositTokens(address[] tokens,uint256[] amounts) 0x7b8d6221
depositTransaction(address _to,uint256 _value,uint64 _gasLimit,bool _isCreation,bytes _data) 0xe9e05c42
deposit_for(address _addr,uint256 _value) 0x3a46273e
deposit_reward_token(address _reward_token,uint256 _amount) 0x93f7aa67
deregisterTokens(bytes32 poolId,address[] tokens) 0x7d3aeb96
destroy() 0x83197ef0
destroyDeed() 0x0b5ab3d5
destroyTokens(address _owner,uint256 _amount) 0xd3ce77fe
disable() 0x2f2770db
disableModule(address prevModule,address module) 0xe009cfde
disableRecoveryMode() 0xb7b814fc
disableScriptExecutor(uint256 _executorId) 0x5ca4d4bb
disableStrategy(address prevStrategy,address strategy) 0x608244a6
disableTrustedForwarder(address host,address superToken,address forwarder) 0x7dce4f81
disableYieldBackend() 0x370a190f
disallowContracts(address[] addresses) 0xcd499da3
disallowRefundees(address[] addresses) 0xe5207453
disconnectPool(address pool,bytes ctx) 0x30925b79
discountedRegister((string name,address owner,uint256 duration,address resolver,bytes[] data,bool reverseRecord) request,bytes32 discountKey,bytes validationData) 0xe0093eda
discountedRegister((string name,address owner,uint256 duration,address resolver,bytes[] data,bool reverseRecord,uint256[] coinTypes,uint256 signatureExpiry,bytes signature) request,bytes32 discountKey,bytes validationData) 0x271e4037
distribute(address token,address from,address pool,uint256 requestedAmount,bytes ctx) 0x6d1007a6
distribute(address token,uint32 indexId,uint256 amount,bytes ctx) 0xb96731c2
distributeFlow(address token,address from,address pool,int96 requestedFlowRate,bytes ctx) 0x5a6c6dbc
doActions(bytes _code) 0x0bf56f21
doEvenLess() 0x72223e48
doNothing() 0x2f576f20
doSomething(uint256 tokenId,uint256 someParam) 0xb2dd1d79
donate((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,uint256 amount0,uint256 amount1,bytes hookData) 0x234266d7
donateETH() 0x8b4c40b0
downgrade(uint256 amount) 0x11bcc81e
downgradeTo(address to,uint256 amount) 0x83ba2525
downgradeToETH(uint256 wad) 0x160e8be3
drip((address recipient,bytes data,bytes32 nonce,uint32 gasLimit) _params,(address module,bytes32 id,bytes proof) _auth) 0xb1510e43
drip(string _name) 0x67148cd2
dropApproval() 0x3a342acc
dropReserve(address asset) 0x63c9b860
dynamic(bytes first) 0xd543852a
dynamic32(bytes4[] first) 0x5a21a06e
dynamic32DynamicStatic(bytes2[],string,uint32) 0xbaf2eefa
dynamicArray(bytes[]) 0x42ce4e2a
dynamicDynamic32(string first,bytes2[] second) 0xbd264504
dynamicStaticDynamic32(bytes,bool,bytes2[]) 0xc4192e4a
dynamicString(string) 0x18dbe62e
dynamicTuple((bytes dynamic,uint256 _static,uint256[] dynamic32)) 0x0be3bdec
dynamicTupleWithNestedArray((uint256 a,bytes b,(uint256 a,address b)[] c)) 0xfde07f12
dynamicTupleWithNestedDynamicTuple((bytes a,(uint256 a,address b) b,uint256 c,(bytes dynamic,uint256 _static,uint256[] dynamic32) d)) 0xea06cf67
dynamicTupleWithNestedStaticTuple((uint256 a,bytes b,(uint256 a,address b) c)) 0x488dab59
eliminateReserveDeficit(address asset,uint256 amount) 0xa1d2f3c4
emergencyEtherTransfer(address to,uint256 amount) 0xeed88b8d
emergencyTokenTransfer(address token,address to,uint256 amount) 0xa3d5b255
emergencyWithdrawal(address token,address to,uint256 amount) 0x8d8e5da7
emitTheSender() 0x6f52399e
enable() 0xa3907d71
enableArbitraryContractDeployment() 0xbdc7b54f
enableCustomGasToken(address _token) 0x6f7f6b62
enableFaultProofs() 0x779d2d06
enableFeeAmount(uint24 fee,int24 tickSpacing) 0x8a7c195f
enableInterop() 0xf3e6c323
enableModule(address module) 0x610b5925
enableModules(address[] modules) 0x8d0dc49f
enableOracle() 0x292c914a
enablePlasma() 0xa844c54b
enableRecoveryMode() 0x54a844ba
enableRecoveryMode(address pool) 0xdc3f574e
enableRefunds() 0x8c52dc41
enableScriptExecutor(uint256 _executorId) 0xcff606a0
enableStrategy(address strategy) 0x3742fcc9
enableTransfers(bool _transfersEnabled) 0xf41e60c5
enableTrustedForwarder(address host,address superToken,address forwarder) 0xab846f1a
enableYieldBackend(address newYieldBackend) 0xc67a8c1b
encodeCrossDomainMessage(uint256 _nonce,address _sender,address _target,uint256 _value,uint256 _gasLimit,bytes _data) 0x498a3c02
encodeDependency(uint256 _chainId) 0x6ddb2730
encodeDepositTransaction((address from,address to,bool isCreation,uint256 value,uint256 mint,uint64 gasLimit,bytes data,bytes32 l1BlockHash,uint256 logIndex) txn) 0xfc677392
encodeGasPayingToken(address _token,uint8 _decimals,bytes32 _name,bytes32 _symbol) 0x92bcb236
encodeScalarEcotone(uint32 _basefeeScalar,uint32 _blobbasefeeScalar) 0xee5c8e1d
endIncentive((address rewardToken,address pool,uint256 startTime,uint256 endTime,address refundee) key) 0xb5ada6e4
enqueue(address _target,uint256 _gasLimit,bytes _data) 0x6fee07e0
enqueueDelayedMessage(uint8 kind,address sender,bytes32 messageDataHash) 0x8db5993b
enqueueDelayedMessage(uint8 kind,address sender,bytes32 messageDataHash,uint256 tokenFeeAmount) 0x75d81e25
enqueueSequencerMessage(bytes32 dataHash,uint256 afterDelayedMessagesRead,uint256 prevMessageCount,uint256 newMessageCount) 0x86598a56
enterMarkets(address[] cTokens) 0xc2998238
eraseNode(bytes32[] labels) 0xde10f04b
estimateRetryableTicket(address sender,uint256 deposit,address to,uint256 l2CallValue,address excessFeeRefundAddress,address callValueRefundAddress,bytes data) 0xc3dc5879
ethToTokenSwapInput(uint256,uint256) 0xf39b5b9b
ethToTokenSwapOutput(uint256 tokens_bought,uint256 deadline) 0x6b1d4db7
ethToTokenTransferInput(uint256 min_tokens,uint256 deadline,address recipient) 0xad65d76d
ethToTokenTransferOutput(uint256 tokens_bought,uint256 deadline,address recipient) 0x0b573638
events(bool flag,bytes32 value) 0x7b9963ef
evictAll() 0x5c32e943
evictCodehash(bytes32 codehash) 0xce972013
evictPrograms(uint256 count) 0xcadb43e2
exactInput((bytes path,address recipient,uint256 deadline,uint256 amountIn,uint256 amountOutMinimum) params) 0xc04b8d59
exactInputSingle((address tokenIn,address tokenOut,uint24 fee,address recipient,uint256 deadline,uint256 amountIn,uint256 amountOutMinimum,uint160 sqrtPriceLimitX96) params) 0x414bf389
exactOutput((bytes path,address recipient,uint256 deadline,uint256 amountOut,uint256 amountInMaximum) params) 0xf28c0498
exactOutputSingle((address tokenIn,address tokenOut,uint24 fee,address recipient,uint256 deadline,uint256 amountOut,uint256 amountInMaximum,uint160 sqrtPriceLimitX96) params) 0xdb3e2198
exchangeRateCurrent() 0xbd6d894d
exclude(address exclusion) 0x4febf53d
exec(address to,uint256 value,bytes data,uint8 operation) 0xc55cbe89
execScript(bytes script,bytes input,address[] blacklist) 0x279cea35
execTransaction(address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,bytes signatures) 0x6a761202
execTransactionFromModule(address to,uint256 value,bytes data,uint8 operation) 0x468721a7
execTransactionFromModuleReturnData(address to,uint256 value,bytes data,uint8 operation) 0x5229073f
execTransactionWithRole(address to,uint256 value,bytes data,uint8 operation,bytes32 roleKey,bool shouldRevert) 0xc6fe8747
execTransactionWithRole(address to,uint256 value,bytes data,uint8 operation,uint16 role,bool shouldRevert) 0x6928e74b
execTransactionWithRoleReturnData(address to,uint256 value,bytes data,uint8 operation,bytes32 roleKey,bool shouldRevert) 0x2b99e506
execTransactionWithRoleReturnData(address to,uint256 value,bytes data,uint8 operation,uint16 role,bool shouldRevert) 0xb0c19912
execute((address from,address to,uint256 value,uint256 gas,uint256 nonce,bytes data) req,bytes signature) 0x47153f82
execute((address from,address to,uint256 value,uint256 gas,uint48 deadline,bytes data,bytes signature) request) 0xdf905caf
execute() 0x61461954
execute(address _target,uint256 _ethValue,bytes _data) 0xb61d27f6
execute(address target,bytes data) 0x1cff79cd
execute(address target,uint256 value,bytes payload,bytes32 predecessor,bytes32 salt) 0x134008d3
execute(address[] targets,uint256[] values,bytes[] calldatas,bytes32 descriptionHash) 0x2656227d
execute(bytes32 _callId,(address to,uint256 value,bytes data)[] _actions,uint256 _allowFailureMap) 0xc71bf324
execute(bytes32 mode,bytes executionCalldata) 0xe9ae5c53
execute(uint256 proposalId) 0xfe0d94c1
executeActions(uint8[] actions,bytes[] params) 0x5ef24314
executeAllowanceTransfer(address safe,address token,address to,uint96 amount,address paymentToken,uint96 payment,address delegate,bytes signature) 0x4515641a
executeBatch((address from,address to,uint256 value,uint256 gas,uint48 deadline,bytes data,bytes signature)[] requests,address refundReceiver) 0xccf96b4a
executeBatch(address[] targets,uint256[] values,bytes[] payloads,bytes32 predecessor,bytes32 salt) 0xe38335e5
executeCall(address target,bytes targetCallData) 0xbca8c7b5
executeCall(address to,uint256 value,bytes data) 0x9e5d4c49
executeDelays() 0x3c44172d
executeFromExecutor(bytes32 mode,bytes executionCalldata) 0xd691c964
executeMessage((address origin,uint256 blockNumber,uint256 logIndex,uint256 timestamp,uint256 chainId) _id,address _target,bytes _message) 0x5984c53e
executeNextTx(address to,uint256 value,bytes data,uint8 operation) 0xee072baf
executeOperation(address asset,uint256 amount,uint256 premium,address initiator,bytes params) 0x1b11d0ff
executeOperation(address[] assets,uint256[] amounts,uint256[] premiums,address initiator,bytes params) 0x920f5c84
executePayment(uint256 _paymentId) 0x162a0cf8
executeProposal((address to,uint8 operation,uint256 value,bytes data)[] transactions) 0x210f68ae
executeProposal(string proposalId,bytes32[] txHashes,address to,uint256 value,bytes data,uint8 operation) 0x2351a877
executeProposalBatch(uint256 proposalId,address[] targets,uint256[] values,bytes[] data,uint8[] operations) 0xb4867379
executeProposalByIndex(uint256 proposalId,address target,uint256 value,bytes data,uint8 operation) 0x6a0ae77f
executeProposalWithIndex(string proposalId,bytes32[] txHashes,address to,uint256 value,bytes data,uint8 operation,uint256 txIndex) 0x14604b8c
executeRecovery(address _wallet,address[] _newOwners,uint256 _newThreshold) 0xb1f85f69
executeStep(uint8 step) 0xacbeaa07
executeTransaction(address target,uint256 value,string signature,bytes data,uint256 eta) 0x0825f38f
executeTransaction(address target,uint256 value,string signature,bytes data,uint256 executionTime,bool withDelegatecall) 0x8902ab65
executeTransaction(address to,uint256 value,bytes data,uint8 operation) 0x4164139f
executeTransaction(bytes data,address destination,uint256 amount) 0xce1d571f
executeTransaction(bytes32[] proof,uint256 index,address l2Sender,address to,uint256 l2Block,uint256 l1Block,uint256 l2Timestamp,uint256 value,bytes data) 0x08635a95
executeTransactionSimulation(uint256 index,address l2Sender,address to,uint256 l2Block,uint256 l1Block,uint256 l2Timestamp,uint256 value,bytes data) 0x288e5b10
executeTransactionWithGasRefunder(address gasRefunder,bytes data,address destination,uint256 amount) 0x097da1f8
executeTransactions(bytes[] data,address[] destination,uint256[] amount) 0x72f45866
executeTransactionsWithGasRefunder(address gasRefunder,bytes[] data,address[] destination,uint256[] amount) 0xc179f1d9
executeUserOp((address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature) userOp,bytes32 userOpHash) 0x8dd7712f
executeUserOp(address to,uint256 value,bytes data,uint8 operation) 0x7bb37428
executeUserOpWithErrorString(address to,uint256 value,bytes data,uint8 operation) 0x541d63c8
exit(uint256 amountToRedeem,address[] tokens) 0xaf20af8a
exitBTCStablePool() 0xcbc87782
exitMarket(address cTokenAddress) 0xede4edd0
exitPool(bytes32 poolId,address sender,address recipient,(address[] assets,uint256[] minAmountsOut,bytes userData,bool toInternalBalance) request) 0x8bdb3913
exitPool(bytes32 poolId,uint8 kind,address sender,address recipient,(address[] assets,uint256[] minAmountsOut,bytes userData,bool toInternalBalance) request,(uint256 index,uint256 key)[] outputReferences) 0xd80952d5
exitSNXWeightedPool() 0x69af9c7e
expectCreate(address,uint256,bytes) 0x27470f4a
expectCreate2(address,uint256,bytes) 0xe5c042be
expectDelegateCall(address,bytes) 0x3d6ac1e7
expectNoCall() 0xe627e488
expectRegularCall(address,bytes) 0xbd79af28
expectRegularCall(address,uint256,bytes) 0x75a12b47
expectStaticCall(address,bytes) 0x85180b6c
extendExpiry(bytes32 parentNode,bytes32 labelhash,uint64 expiry) 0x6e5d6ad2
extend_boost(uint256 _token_id,int256 _percentage,uint256 _expire_time,uint256 _cancel_time) 0xd47dd264
fastConfirmAssertion(bytes32 assertionHash,bytes32 parentAssertionHash,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) confirmState,bytes32 inboxAcc) 0x6096686d
fastConfirmNewAssertion(((bytes32 prevPrevAssertionHash,bytes32 sequencerBatchAcc,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) configData) beforeStateData,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) beforeState,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) afterState) assertion,bytes32 expectedAssertionHash) 0x6420fb9f
finalizeAuction(bytes32 _hash) 0x983b94fb
finalizeBridgeERC20(address _localToken,address _remoteToken,address _from,address _to,uint256 _amount,bytes _extraData) 0x0166a07a
finalizeBridgeERC721(address _localToken,address _remoteToken,address _from,address _to,uint256 _amount,bytes _extraData) 0x761f4493
finalizeBridgeETH(address _from,address _to,uint256 _amount,bytes _extraData) 0x1635f5fd
finalizeDeposit(address _l1Token,address _l2Token,address _from,address _to,uint256 _amount,bytes _data) 0x662a633a
finalizeERC20Withdrawal(address _l1Token,address _l2Token,address _from,address _to,uint256 _amount,bytes _data) 0xa9f9e675
finalizeETHWithdrawal(address _from,address _to,uint256 _amount,bytes _data) 0x1532ec34
finalizeInboundTransfer(address _token,address _from,address _to,uint256 _amount,bytes _data) 0x2e567b36
finalizeMigration() 0xb78b6087
finalizeRecovery(address _wallet) 0x315a7af3
finalizeTransfer(address asset,address from,address to,uint256 amount,uint256 balanceFromBefore,uint256 balanceToBefore) 0xd5ed3933
finalizeWithdrawal() 0xc5b6aa2f
finalizeWithdrawalTransaction((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx) 0x8c3152e9
finalizeWithdrawalTransactionExternalProof((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,address _proofSubmitter) 0x43ca1c50
fixBadAccruals(address[] affectedUsers,uint256[] amounts) 0x16b95e8f
flash(address recipient,uint256 amount0,uint256 amount1,bytes data) 0x490e6cbc
flashLoan(address receiver,address token,uint256 value,bytes data) 0x5cffe9de
flashLoan(address receiverAddress,address[] assets,uint256[] amounts,uint256[] interestRateModes,address onBehalfOf,bytes params,uint16 referralCode) 0xab9c4b5d
flashLoan(address recipient,address[] tokens,uint256[] amounts,bytes userData) 0x5c38449e
flashLoanSimple(address receiverAddress,address asset,uint256 amount,bytes params,uint16 referralCode) 0x42b0b77c
flushBeneficiaryBalance() 0x6ad72517
fnWithSingleParam(uint256 p) 0xfb7ec5b5
fnWithThreeParams(uint256 a,uint256 b,uint256 c) 0x2f912fa1
fnWithTwoMixedParams(bool a,string s) 0xe3744173
fnWithTwoParams(uint256 a,uint256 b) 0x192cf58c
forceConfirmAssertion(bytes32 assertionHash,bytes32 parentAssertionHash,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) confirmState,bytes32 inboxAcc) 0x5bf03833
forceCreateAssertion(bytes32 prevAssertionHash,((bytes32 prevPrevAssertionHash,bytes32 sequencerBatchAcc,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) configData) beforeStateData,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) beforeState,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) afterState) assertion,bytes32 expectedAssertionHash) 0x9a7b4556
forceInclusion(uint256 _totalDelayedMessagesRead,uint8 kind,uint64[2] l1BlockAndTime,uint256 baseFeeL1,address sender,bytes32 messageDataHash) 0xf1981578
forceRefundStaker(address[] stacker) 0x7c75c298
forceRegisterTokenToL2(address[] _l1Addresses,address[] _l2Addresses,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost) 0x1d3a689f
forceRegisterTokenToL2(address[] _l1Addresses,address[] _l2Addresses,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,uint256 _feeAmount) 0x85f25597
forward(bytes _evmScript) 0xd948d468
forward2771Call(address target,address msgSender,bytes data) 0x177ec594
forwardBatchCall((uint32 operationType,address target,bytes data)[] operations) 0x670e77e3
forwardCall(address target,bytes data) 0x22bee494
freeFilledAmountStorage(bytes[] orderUids) 0xed9f35ce
freePreSignatureStorage(bytes[] orderUids) 0xa2a7d51b
freshBool() 0xaefb8969
freshUInt(uint8) 0x25449d64
fulfillBasicOrder((address considerationToken,uint256 considerationIdentifier,uint256 considerationAmount,address offerer,address zone,address offerToken,uint256 offerIdentifier,uint256 offerAmount,uint8 basicOrderType,uint256 startTime,uint256 endTime,bytes32 zoneHash,uint256 salt,bytes32 offererConduitKey,bytes32 fulfillerConduitKey,uint256 totalOriginalAdditionalRecipients,(uint256 amount,address recipient)[] additionalRecipients,bytes signature) parameters) 0xfb0f3ee1
fulfillBasicOrder_efficient_6GL6yc((address considerationToken,uint256 considerationIdentifier,uint256 considerationAmount,address offerer,address zone,address offerToken,uint256 offerIdentifier,uint256 offerAmount,uint8 basicOrderType,uint256 startTime,uint256 endTime,bytes32 zoneHash,uint256 salt,bytes32 offererConduitKey,bytes32 fulfillerConduitKey,uint256 totalOriginalAdditionalRecipients,(uint256 amount,address recipient)[] additionalRecipients,bytes signature) parameters) 0x00000000
fulfillOrder(((address offerer,address zone,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount)[] offer,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount,address recipient)[] consideration,uint8 orderType,uint256 startTime,uint256 endTime,bytes32 zoneHash,uint256 salt,bytes32 conduitKey,uint256 totalOriginalConsiderationItems) parameters,bytes signature),bytes32 fulfillerConduitKey) 0xb3a34c4c
futureEpochTimeWrite() 0x277dbafb
future_epoch_time_write() 0xb26b238e
gasEstimateComponents(address to,bool contractCreation,bytes data) 0xc94e6eeb
gasEstimateL1Component(address to,bool contractCreation,bytes data) 0x77d488a2
gaugeClaimRewards(address[] gauges) 0x0e248fea
gaugeDeposit(address gauge,address sender,address recipient,uint256 amount) 0x7bc008f5
gaugeMint(address[] gauges,uint256 outputReference) 0x3f85d390
gaugeSetMinterApproval(bool approval,address user,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0x8c57198b
gaugeWithdraw(address gauge,address sender,address recipient,uint256 amount) 0x65ca4804
gauge_relative_weight_write(address addr) 0x95cfcec3
gauge_relative_weight_write(address addr,uint256 time) 0x6472eee1
generateTokens(address _owner,uint256 _amount) 0x827f32c0
getAccountLimits(address comptroller,address account) 0x7dd8f6d9
getCannonMemoryProof(uint32 pc,uint32 insn) 0x83dbaa03
getCannonMemoryProof(uint32 pc,uint32 insn,uint32 memAddr,uint32 memVal) 0x7f26c48c
getClaimableInviteWithNewNonce(address _issuer) 0x8ebe24e5
getCompBalanceMetadataExt(address comp,address comptroller,address account) 0x1ea63741
getExchangeRate() 0xe6aa216c
getImplementation() 0xaaf10f42
getMerkleTrieFuzzCase(string variant) 0x7e577a1b
getOwner() 0x893d20e8
getPendingRewards(address gauge,address user,address token) 0x5db74949
getProveWithdrawalTransactionInputs((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx) 0x1aac97c1
getRewardInfo((address rewardToken,address pool,uint256 startTime,uint256 endTime,address refundee) key,uint256 tokenId) 0xd953186e
get_reward() 0x1afe22a6
grant(address _where,address _who,bytes32 _permissionId) 0xd68bad2c
grantBackendAgent(address account) 0x61985da7
grantPermission(address _entity,address _app,bytes32 _role) 0x0a8ed3db
grantPermissionP(address _entity,address _app,bytes32 _role,uint256[] _params) 0x6815c992
grantPermissions(address token,address flowOperator) 0x7243fb93
grantPermissions(bytes32[] actionIds,address account,address[] where) 0x6f8bc596
grantRole(bytes32 role,address account) 0x2f2ff15d
grantRole(uint64 roleId,address account,uint32 executionDelay) 0x25c471a0
grantRoles(bytes32[] roles,address account) 0xfcd7627e
grantRoles(uint256 resource,uint256 roleBitmap,address account) 0x7c300586
grantRolesToMany(bytes32[] roles,address[] accounts) 0xa73cb2ab
grantRootRoles(uint256 roleBitmap,address account) 0x072d5d77
grantWithCondition(address _where,address _who,bytes32 _permissionId,address _condition) 0xc9dbc2a4
growPriceHistory(uint32 newCardinality) 0x22157155
handleAction(address user,uint256 totalSupply,uint256 userBalance) 0x31873e2e
handleAggregatedOps(((address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature)[] userOps,address aggregator,bytes signature)[] opsPerAggregator,address beneficiary) 0xdbed18e0
handleCallback(bytes4 selector,bytes data) 0x73be8553
handleOps((address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature)[] ops,address beneficiary) 0x765e827f
handleRepayment(address user,address onBehalfOf,uint256 amount) 0x6fd97676
hashCrossDomainMessage(uint256 _nonce,address _sender,address _target,uint256 _value,uint256 _gasLimit,bytes _data) 0x00ec31a6
hashDepositTransaction(address _from,address _to,uint256 _mint,uint256 _value,uint64 _gas,bytes _data,uint64 _logIndex) 0x8ccece97
hashOutputRootProof(bytes32 _version,bytes32 _stateRoot,bytes32 _messagePasserStorageRoot,bytes32 _latestBlockhash) 0xdcf5edef
hashWithdrawal(uint256 _nonce,address _sender,address _target,uint256 _value,uint256 _gasLimit,bytes _data) 0xc21e8865
hold(address _guy,uint256 _wad) 0x977a5ec5
implementation() 0x5c60da1b
increaseAllowance(address spender,uint256 addedValue) 0x39509351
increaseApproval(address spender,uint256 amount) 0xd73dd623
increaseBaseStake(uint256 newBaseStake) 0x8c69f782
increaseFlowRateAllowance(address token,address flowOperator,int96 addedFlowRateAllowance,bytes ctx) 0xac5f5d00
increaseFlowRateAllowanceWithPermissions(address token,address flowOperator,uint8 permissionsToAdd,int96 addedFlowRateAllowance,bytes ctx) 0xf31f88f0
increaseLiquidity((uint256 tokenId,uint256 amount0Desired,uint256 amount1Desired,uint256 amount0Min,uint256 amount1Min,uint256 deadline) params) 0x219f5d17
increaseMemberUnits(address memberAddr,uint128 addedUnits) 0x96753fd9
increaseNonce(uint256 newNonce) 0x79f7573a
increaseObservationCardinalityNext(uint16 observationCardinalityNext) 0x32148f67
increase_amount(uint256 _value) 0x4957677c
increase_unlock_time(uint256 _unlock_time) 0xeff7a612
incrementCounter() 0x5b34b966
indexAttestation(bytes32 attestationUID) 0xbbbdc818
indexAttestations(bytes32[] attestationUIDs) 0xb616352a
infiniteGas() 0xed9f7353
init(address _who) 0x19ab453c
initFlash((address token0,address token1,uint24 fee1,uint256 amount0,uint256 amount1,uint24 fee2,uint24 fee3) params) 0x2384463b
initLPP(uint256 _uuid,uint32 _partOffset,uint32 _claimedSize) 0xfaf37bc7
initReserve(address asset,address aTokenAddress,address stableDebtAddress,address variableDebtAddress,address interestRateStrategyAddress) 0x7a708e92
initReserve(address asset,address aTokenAddress,address variableDebtAddress) 0x932f12c8
initReserves((address aTokenImpl,address stableDebtTokenImpl,address variableDebtTokenImpl,uint8 underlyingAssetDecimals,address interestRateStrategyAddress,address underlyingAsset,address treasury,address incentivesController,string aTokenName,string aTokenSymbol,string variableDebtTokenName,string variableDebtTokenSymbol,string stableDebtTokenName,string stableDebtTokenSymbol,bytes params)[] input) 0x02fb45e6
initialize((address _auctioneer,address _biddingToken,address _beneficiary,(int64 offsetTimestamp,uint64 roundDurationSeconds,uint64 auctionClosingSeconds,uint64 reserveSubmissionSeconds) _roundTimingInfo,uint256 _minReservePrice,address _auctioneerAdmin,address _minReservePriceSetter,address _reservePriceSetter,address _reservePriceSetterAdmin,address _beneficiarySetter,address _roundTimingSetter,address _masterAdmin) args) 0x9a1fadd3
initialize((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,uint160 sqrtPriceX96) 0x6276cbbe
initialize((uint32 gameType,(bytes32 root,uint256 l2BlockNumber) outputRoot)[] _startingAnchorRoots) 0xc303f0df
initialize() 0x8129fc1c
initialize(address _assertionChain,uint64 _challengePeriodBlocks,address _oneStepProofEntry,uint256 layerZeroBlockEdgeHeight,uint256 layerZeroBigStepEdgeHeight,uint256 layerZeroSmallStepEdgeHeight,address _stakeToken,address _excessStakeReceiver,uint8 _numBigStepLevel,uint256[] _stakeAmounts) 0x1a72d54c
initialize(address _bridge,address _sequencerInbox) 0x485cc955
initialize(address _dao,bytes4 targetInterface) 0x39871111
initialize(address _disputeGameFactory,address _systemConfig,address _superchainConfig,uint32 _initialRespectedGameType) 0x8e819e54
initialize(address _executor,address _owner,address[] initialExecutorAllowedDests) 0x77a24f36
initialize(address _guardian,bool _paused) 0x400ada75
initialize(address _l1Counterpart,address _router,address _beaconProxyFactory) 0xc0c53b8b
initialize(address _l1Counterpart,address _router,address _l1USDC,address _l2USDC,address _owner) 0x1459457a
initialize(address _l1Counterpart,address _router,address _l1Weth,address _l2Weth) 0xf8c8765e
initialize(address _l2Counterpart,address _l1Router,address _inbox,address _l1USDC,address _l2USDC,address _owner) 0xcc2a9a5b
initialize(address _l2Counterpart,address _router,address _inbox,bytes32 _cloneableProxyHash,address _l2BeaconProxyFactory) 0xa01893bf
initialize(address _logic,bytes _data) 0xd1f57894
initialize(address _managingDao,address _ens,bytes32 _node) 0x6133f985
initialize(address _nouns,address _weth,uint256 _timeBuffer,uint256 _reservePrice,uint8 _minBidIncrementPercentage,uint256 _duration) 0x87f49f54
initialize(address _owner,uint256 _challengeWindow,uint256 _resolveWindow,uint256 _bondSize,uint256 _resolverRefundPercentage) 0xf92ad219
initialize(address _owner,uint256 _required,uint256 _recommended) 0x7a1ac61e
initialize(address _owner,uint32 _basefeeScalar,uint32 _blobbasefeeScalar,bytes32 _batcherHash,uint64 _gasLimit,address _unsafeBlockSigner,(uint32 maxResourceLimit,uint8 elasticityMultiplier,uint8 baseFeeMaxChangeDenominator,uint32 minimumBaseFee,uint32 systemTxMaxGas,uint128 maximumBaseFee) _config,address _batchInbox,(address l1CrossDomainMessenger,address l1ERC721Bridge,address l1StandardBridge,address disputeGameFactory,address optimismPortal,address optimismMintableERC20Factory,address gasPayingToken) _addresses) 0xdb9040fa
initialize(address _token,bool _transferable,uint256 _maxAccountTokens) 0xe37ff29f
initialize(address _vault,uint64 _periodDuration) 0x1798de81
initialize(address admin,address[] executors) 0x946d9204
initialize(address admin,uint256 roles) 0xcd6dc687
initialize(address admin_,address superToken_,bool transferabilityForUnitsOwner_,bool distributionFromAnyAddress_,string erc20Name_,string erc20Symbol_,uint8 erc20Decimals_) 0x34d8f538
initialize(address base_,address prices_,address reverseRegistrar_,address owner_,bytes32 rootNode_,string rootName_,address paymentReceiver_,address legacyRegistrarController_,address legacyL2Resolver_,address l2ReverseRegistrar_) 0x5429b070
initialize(address bridge_,(uint256 delayBlocks,uint256 futureBlocks,uint256 delaySeconds,uint256 futureSeconds) maxTimeVariation_,(uint64 threshold,uint64 max,uint64 replenishRateInBasis) bufferConfig_,address feeTokenPricer_) 0xa84840b7
initialize(address host,address rewardAddress,uint256 liquidationPeriod,uint256 patricianPeriod,address[] trustedForwarders) 0x5a907818
initialize(address logic,address admin,bytes data) 0xcf7a1d77
initialize(address pool,address treasury,address underlyingAsset,address incentivesController,uint8 aTokenDecimals,string aTokenName,string aTokenSymbol,bytes params) 0x183fb413
initialize(address pool,address underlyingAsset,address incentivesController,uint8 debtTokenDecimals,string debtTokenName,string debtTokenSymbol,bytes params) 0xc222ec8a
initialize(address recipient,uint256 relativeWeightCap,bool feeDistributorRecipient,string version) 0x06b70aa2
initialize(address rollup_) 0xc4d66de8
initialize(address timelock_,address comp_,uint256 votingPeriod_,uint256 votingDelay_,uint256 proposalThreshold_) 0xd13f90b4
initialize(address timelock_,address nouns_,address vetoer_,uint256 votingPeriod_,uint256 votingDelay_,uint256 proposalThresholdBPS_,(uint16 minQuorumVotesBPS,uint16 maxQuorumVotesBPS,uint32 quorumCoefficient) dynamicQuorumParams_) 0x0d183f66
initialize(address timelock_,address nouns_,address vetoer_,uint256 votingPeriod_,uint256 votingDelay_,uint256 proposalThresholdBPS_,uint256 quorumVotesBPS_) 0x2b4656c8
initialize(address underlyingToken,uint8 underlyingDecimals,string n,string s) 0x42fe0980
initialize(bytes _metadata,address _initialOwner,address _trustedForwarder,string daoURI_) 0xeafb8b06
initialize(string _name) 0xf62d1888
initialize(string _name,string _symbol) 0x4cd88b76
initialize(string name,string symbol,uint256 initialSupply) 0xb119490e
initialize(string name_,string symbol_,uint8 decimals_,address l2Gateway_,address l1Counterpart_) 0xc820f146
initialize(string tokenName,string tokenSymbol,string tokenCurrency,uint8 tokenDecimals,address newMasterMinter,address newPauser,address newBlacklister,address newOwner) 0x3357162b
initialize(uint160 sqrtPriceX96) 0xf637731d
initialize(uint256 _submissionInterval,uint256 _l2BlockTime,uint256 _startingBlockNumber,uint256 _startingTimestamp,address _proposer,address _challenger,uint256 _finalizationPeriodSeconds) 0x1c89c97d
initialize(uint64 initCacheSize,uint64 initDecay) 0x20f2f345
initialize(uint8 _init) 0x4351e6b6
initializeAnchorStateRegistry() 0xd351c575
initializeCustomSuperToken(address customSuperTokenProxy) 0xd412d344
initializeDataAvailabilityChallenge() 0xe271055b
initializeDelayedWETH() 0x8a2466ec
initializeDisputeGameFactory() 0xe4256fbe
initializeFactory(address template) 0x538a3f0e
initializeFrom(uint8[3] _previousProtocolVersion,bytes _initData) 0x42d8e99e
initializeImplementations() 0x3114c0e9
initializeL1CrossDomainMessenger() 0x19d94772
initializeL1ERC721Bridge() 0xdbfdd4d0
initializeL1StandardBridge() 0x95df29a5
initializeL2OutputOracle() 0x597be6cd
initializeManager(address manager_) 0x7f7120fe
initializeOptimismMintableERC20Factory() 0xcd929476
initializeOptimismPortal() 0x8e7f9d9a
initializeOptimismPortal2() 0x2bea66d6
initializeOracle() 0x474904de
initializeProtocolVersions() 0x81d477b5
initializeProxy(address initialAddress) 0x4a0687ef
initializeStorage() 0x1c9f7fb9
initializeSuperchainConfig() 0x77f93d96
initializeSystemConfig() 0x3f520100
initializeV1toV2() 0xe27e9a4e
initializeV1toV3() 0x7cef4695
initializeV2(string newName) 0xd608ea64
initializeV2_1(address lostAndFound) 0x2fc81e09
initializeV2_2(address[] accountsToBlacklist,string newSymbol) 0x430239b4
initializeV2toV3() 0x14045768
initializeWithAdmin(address underlyingToken,uint8 underlyingDecimals,string n,string s,address admin) 0xec0d6343
initiateWithdrawal() 0xb51d1d4f
initiateWithdrawal(address _target,uint256 _gasLimit,bytes _data) 0xc2b3e5ac
initiator() 0x5c39fcc1
installModule(uint256 moduleTypeId,address module,bytes initData) 0x9517e29f
invalidate(bytes32 hash) 0x69ecc3cf
invalidateKeysetHash(bytes32 ksHash) 0x84420860
invalidateName(string unhashedName) 0x15f73331
invalidateNonce() 0x5a57b46f
invalidateNonces(address token,address spender,uint48 newNonce) 0x65d9723c
invalidateOrder(bytes orderUid) 0x15337bc0
invalidateUnorderedNonces(uint256 wordPos,uint256 mask) 0x3ff9dcb1
isDataURIEnabled() 0xce2f4f53
isValidSignature(bytes _data,bytes _signature) 0x20c13b0b
isValidSignature(bytes32,bytes) 0x1626ba7e
issue(uint256 _amount) 0xcc872b66
jailApp(bytes ctx,address app,uint256 reason) 0xb724211e
joinPool(bytes32 poolId,address sender,address recipient,(address[] assets,uint256[] maxAmountsIn,bytes userData,bool fromInternalBalance) request) 0xb95cac28
joinPool(bytes32 poolId,uint8 kind,address sender,address recipient,(address[] assets,uint256[] maxAmountsIn,bytes userData,bool fromInternalBalance) request,uint256 value,uint256 outputReference) 0x8fe4624f
keepalive(bytes32 ticketId) 0xf0b21a41
kick(address addr) 0x96c55175
killDelegation() 0x6448a3ab
killGauge() 0xab8f0945
l1Token() 0xc01e1bd6
l1TokenBridge() 0x36c717c1
l2TokenBridge() 0x91c49bf8
labelRole(uint64 roleId,string label) 0x853551b8
liquidateBorrow(address borrower,address cTokenCollateral) 0xaae40a2a
liquidateBorrow(address borrower,uint256 repayAmount,address cTokenCollateral) 0xf5e3c462
liquidateBorrowAllowed(address cTokenBorrowed,address cTokenCollateral,address liquidator,address borrower,uint256 repayAmount) 0x5fc7e71e
liquidateBorrowVerify(address cTokenBorrowed,address cTokenCollateral,address liquidator,address borrower,uint256 actualRepayAmount,uint256 seizeTokens) 0x47ef3b3b
liquidationCall(address collateralAsset,address debtAsset,address user,uint256 debtToCover,bool receiveAToken) 0x00a718a9
liquidationCall(bytes32 args1,bytes32 args2) 0xfd21ecff
loadBlobPreimagePart(uint256 _z,uint256 _y,bytes _commitment,bytes _proof,uint256 _partOffset) 0x9d7e8769
loadInitializedSlot(string _contractName) 0xc7834271
loadKeccak256PreimagePart(uint256 _partOffset,bytes _preimage) 0xe1592611
loadLocalData(uint256 _ident,bytes32 _localContext,bytes32 _word,uint256 _size,uint256 _partOffset) 0x52f0f3ad
loadPrecompilePreimagePart(uint256 _partOffset,address _precompile,bytes _input) 0x04697c78
loadSha256PreimagePart(uint256 _partOffset,bytes _preimage) 0x8dc4be11
lockDescriptor() 0x41b5d0de
lockMinter() 0x76daebe1
lockParts() 0x2a1d0769
lockSeeder() 0x5f295a67
lockdown((address token,address spender)[] approvals) 0xcc53287f
makeLiquidationPayoutsV2(bytes32 id,bytes liquidationTypeData,address liquidatorAccount,bool useDefaultRewardAccount,address targetAccount,uint256 rewardAmount,int256 targetAccountBalanceDelta) 0x1863e809
makeSpace(uint64 size) 0xc1c013c4
makeStakeWithdrawable() 0x930412af
makeStakeWithdrawableAndWithdrawBackIntoPool() 0x6b74d515
manageGranter(bytes32 actionId,address account,address where,bool allowed) 0x78a08377
managePoolBalance((uint8 kind,bytes32 poolId,address token,uint256 amount)[] ops) 0xe6c46092
manageRevoker(bytes32 actionId,address account,address where,bool allowed) 0xcf8475da
manageUserBalance((uint8 kind,address asset,uint256 amount,address sender,address recipient)[] ops) 0x0e8e3e84
manageUserBalance((uint8 kind,address asset,uint256 amount,address sender,address recipient)[] ops,uint256 value) 0xecc02637
markProposalAsInvalid(string proposalId,bytes32[] txHashes) 0x45c7980e
markProposalAsInvalidByHash(bytes32 questionHash) 0x3ea3c146
markProposalWithExpiredAnswerAsInvalid(bytes32 questionHash) 0xe319044b
markProposalWithExpiredResultAsInvalid(bytes32 _proposalHash) 0x22617d97
matchOrders(((address offerer,address zone,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount)[] offer,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount,address recipient)[] consideration,uint8 orderType,uint256 startTime,uint256 endTime,bytes32 zoneHash,uint256 salt,bytes32 conduitKey,uint256 totalOriginalConsiderationItems) parameters,bytes signature)[],((uint256 orderIndex,uint256 itemIndex)[] offerComponents,(uint256 orderIndex,uint256 itemIndex)[] considerationComponents)[]) 0xa8174404
migrate((address pair,uint256 liquidityToMigrate,uint8 percentageToMigrate,address token0,address token1,uint24 fee,int24 tickLower,int24 tickUpper,uint256 amount0Min,uint256 amount1Min,address recipient,uint256 deadline,bool refundAsETH) params) 0xd44f2bf2
migrate() 0x8fd3ab80
migrate(address token,uint256 amountTokenMin,uint256 amountETHMin,address to,uint256 deadline) 0xb7df1d25
migrate(string name) 0xc9c5b5b4
migrate(uint256 tokenId) 0x454b0608
migrateAll(uint256[] tokenIds) 0x8e7e879f
migrateAllLegacy(bytes32[] labels) 0x98df3cb2
migrateFromV111(address l2Singleton,address fallbackHandler) 0xd9a20812
migrateL2Singleton() 0x07f464a4
migrateL2WithFallbackHandler() 0x68cb3d94
migrateLegacy(bytes32 label) 0x156f54db
migratePermissions() 0x86665822
migrateSingleton() 0xf6682ab0
migrateSubdomain(bytes32 node,bytes32 label) 0x11fb1335
migrateToL2(address l2Singleton) 0xef2624ae
migrateWithFallbackHandler() 0xed007fc6
migrate_many(uint256[16] _token_ids) 0x8ce8dd97
minReservePrice() 0x83af0a1f
mint((address token0,address token1,uint24 fee,int24 tickLower,int24 tickUpper,uint256 amount0Desired,uint256 amount1Desired,uint256 amount0Min,uint256 amount1Min,address recipient,uint256 deadline) params) 0x88316456
mint() 0x1249c58b
mint(address caller,address onBehalfOf,uint256 amount,uint256 index) 0xb3f1c93d
mint(address recipient,int24 tickLower,int24 tickUpper,uint128 amount,bytes data) 0x3c8a7d8d
mint(address to) 0x6a627842
mint(address to,uint256 amount) 0x40c10f19
mint(address to,uint256 id,uint256 amount) 0x156e29f6
mint(address to,uint256 id,uint256 amount,bytes data) 0x731133e9
mint(uint256 mintAmount) 0xa0712d68
mint(uint256 shares,address receiver) 0x94bf804d
mintAllowed(address cToken,address minter,uint256 mintAmount) 0x4ef4c3e1
mintBatch(address to,uint256[] ids,uint256[] amounts,bytes data) 0x1f7fdffa
mintFor(address gauge,address user) 0x7504a15d
mintMany(address[] gauges) 0x397ada21
mintManyFor(address[] gauges,address user) 0x3b9f7384
mintNativeToken(uint256 amount) 0xa6f0f7c7
mintToTreasury(address[] assets) 0x9cd19996
mintToTreasury(uint256 amount,uint256 index) 0x7df5bd3b
mintUnbacked(address asset,uint256 amount,address onBehalfOf,uint16 referralCode) 0x69a933a5
mintVerify(address cToken,address minter,uint256 actualMintAmount,uint256 mintTokens) 0x41c728b9
mint_for(address gauge,address user) 0x27f18ae3
mint_many(address[8] gauges) 0xa51e1904
mockHelperCount(uint160 _helpersCount) 0x46c20024
mockPermissionIndexes(uint160 _lowerIndex,uint160 _upperIndex) 0xbc93bb2e
modifyLiquidity((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,(int24 tickLower,int24 tickUpper,int256 liquidityDelta,bytes32 salt) params,bytes hookData) 0x5a6bcfda
move() 0x3ec48a2e
move(bytes32 _disputed,uint256 _challengeIndex,bytes32 _claim,bool _isAttack) 0x6f034409
multiAttest((bytes32 schema,(address recipient,uint64 expirationTime,bool revocable,bytes32 refUID,bytes data,uint256 value)[] data)[] multiRequests) 0x44adc90e
multiAttest((bytes32 uid,bytes32 schema,uint64 time,uint64 expirationTime,uint64 revocationTime,bytes32 refUID,address recipient,address attester,bool revocable,bytes data)[] attestations,uint256[] values) 0x91db0b7e
multiAttestByDelegation((bytes32 schema,(address recipient,uint64 expirationTime,bool revocable,bytes32 refUID,bytes data,uint256 value)[] data,(uint8 v,bytes32 r,bytes32 s)[] signatures,address attester)[] multiDelegatedRequests) 0x831e05a1
multiAttestByDelegation((bytes32 schema,(address recipient,uint64 expirationTime,bool revocable,bytes32 refUID,bytes data,uint256 value)[] data,(uint8 v,bytes32 r,bytes32 s)[] signatures,address attester,uint64 deadline)[] multiDelegatedRequests) 0x95411525
multiConfirmRecovery(address _wallet,address[] _newOwners,uint256 _newThreshold,(address signer,bytes signature)[] _signatures,bool _execute) 0x0728e1e7
multiDynamicTuple((bytes a,uint256 b,bytes c,uint256[] d)) 0x007587e0
multiRevoke((bytes32 schema,(bytes32 uid,uint256 value)[] data)[] multiRequests) 0x4cb7e9e5
multiRevoke((bytes32 uid,bytes32 schema,uint64 time,uint64 expirationTime,uint64 revocationTime,bytes32 refUID,address recipient,address attester,bool revocable,bytes data)[] attestations,uint256[] values) 0x88e5b2d9
multiRevokeByDelegation((bytes32 schema,(bytes32 uid,uint256 value)[] data,(uint8 v,bytes32 r,bytes32 s)[] signatures,address revoker)[] multiDelegatedRequests) 0xe45d03f9
multiRevokeByDelegation((bytes32 schema,(bytes32 uid,uint256 value)[] data,(uint8 v,bytes32 r,bytes32 s)[] signatures,address revoker,uint64 deadline)[] multiDelegatedRequests) 0x0eabf660
multiRevokeOffchain(bytes32[] data) 0x13893f61
multiSend(bytes transactions) 0x8d80ff0a
multiTimestamp(bytes32[] data) 0xe71ff365
multiUpdateTimeCacheByChildren(bytes32[] edgeIds,uint256 maximumCachedTime) 0x432bb78a
multicall((address target,uint256 gasLimit,bytes callData)[] calls) 0x1749e1e3
multicall((address to,bytes data,uint256 value,bool skipRevert,bytes32 callbackHash)[]) 0x374f435d
multicall(bytes[] data) 0xac9650d8
multicallWithNodeCheck(bytes32 nodehash,bytes[] data) 0xe32954eb
newAppInstance(bytes32 _appId,address _appBase) 0x80cd5ac3
newAppInstance(bytes32 _appId,address _appBase,bytes _initializePayload,bool _setDefault) 0x397edd41
newAppProxy(address _kernel,bytes32 _appId) 0xe156a8f3
newAppProxy(address _kernel,bytes32 _appId,bytes _initializePayload) 0xede658b0
newAppProxyPinned(address _kernel,bytes32 _appId) 0xff289fc5
newAppProxyPinned(address _kernel,bytes32 _appId,bytes _initializePayload) 0xd162f8b0
newBid(bytes32 sealedBid) 0xce92dced
newDAO(address _root) 0x21687444
newEVMScriptRegistry(address _dao) 0x33404143
newImmediatePayment(address _token,address _receiver,uint256 _amount,string _reference) 0xf6364846
newPinnedAppInstance(bytes32 _appId,address _appBase) 0x958fde82
newPinnedAppInstance(bytes32 _appId,address _appBase,bytes _initializePayload,bool _setDefault) 0xc050a7a6
newScheduledPayment(address _token,address _receiver,uint256 _amount,uint64 _initialPaymentTime,uint64 _interval,uint64 _maxExecutions,string _reference) 0x14920438
newStake(uint256 tokenAmount,address withdrawalAddress) 0x68129b14
newStakeOnNewAssertion(uint256 tokenAmount,((bytes32 prevPrevAssertionHash,bytes32 sequencerBatchAcc,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) configData) beforeStateData,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) beforeState,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) afterState) assertion,bytes32 expectedAssertionHash) 0x7300201c
newStakeOnNewAssertion(uint256 tokenAmount,((bytes32 prevPrevAssertionHash,bytes32 sequencerBatchAcc,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) configData) beforeStateData,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) beforeState,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) afterState) assertion,bytes32 expectedAssertionHash,address withdrawalAddress) 0x50f32f68
notify_reward_amount(address _token) 0xa4f6af70
onApprovalReceived(address owner,uint256 value,bytes data) 0x7b04a2d0
onApprove(address _owner,address _spender,uint256 _amount) 0xda682aeb
onERC1155BatchReceived(address operator,address,uint256[],uint256[],bytes) 0xbc197c81
onERC1155Received(address operator,address,uint256,uint256,bytes) 0xf23a6e61
onERC721Received(address,address,uint256,bytes) 0x150b7a02
onExitPool(bytes32 poolId,address sender,address recipient,uint256[] balances,uint256 lastChangeBlock,uint256 protocolSwapFeePercentage,bytes userData) 0x74f3b009
onExitTransfer(address sender,uint256 exitNum,bytes data) 0x592e2070
onFlashLoan(address initiator,address token,uint256 amount,uint256 fee,bytes data) 0x23e30c8b
onGasSpent(address refundee,uint256 gasUsed,uint256 calldataSize) 0xe3db8a49
onInstall(bytes data) 0x6d61fe70
onJoinPool(bytes32 poolId,address sender,address recipient,uint256[] balances,uint256 lastChangeBlock,uint256 protocolSwapFeePercentage,bytes userData) 0xd5c096c4
onSablierLockupCancel(uint256 streamId,address sender,uint128 senderAmount,uint128 recipientAmount) 0x6a5788f8
onSablierLockupWithdraw(uint256 streamId,address caller,address to,uint128 amount) 0x92b9102b
onSwap((uint8 kind,address tokenIn,address tokenOut,uint256 amount,bytes32 poolId,uint256 lastChangeBlock,address from,address to,bytes userData) request,uint256 balanceTokenIn,uint256 balanceTokenOut) 0x9d2c110c
onSwap((uint8 kind,address tokenIn,address tokenOut,uint256 amount,bytes32 poolId,uint256 lastChangeBlock,address from,address to,bytes userData) swapRequest,uint256[] balances,uint256 indexIn,uint256 indexOut) 0x01ec954a
onTokenTransfer(address _sender,uint256 _value,bytes _data) 0xa4c0ed36
onTransfer(address from,address to,uint256 amount) 0x4a393149
onTransferReceived(address operator,address from,uint256 value,bytes data) 0x88a7ca5c
onUninstall(bytes data) 0x8a91b0e3
oneParamAddress(address) 0xb7e484d3
oneParamArrayOfDynamicTuple((uint256 a,bytes b)[]) 0x158d5b81
oneParamArrayOfStatic(uint256[]) 0x36ee544e
oneParamArrayOfStaticTuple((uint256 a,bool b)[]) 0x736804d6
oneParamBytes(bytes) 0x33fc7b63
oneParamBytesSmall(bytes1) 0x797fc6cc
oneParamBytesWord(bytes32) 0xa2e7e9f5
oneParamDynamicNestedTuple((uint256 a,(uint256 a,bytes b) b)) 0xf6cf3b68
oneParamDynamicTuple((uint256 a,bytes b)) 0x1d07d360
oneParamIntSmall(int8) 0x7f251910
oneParamIntWord(int256) 0x8e5ae7ca
oneParamStatic(uint256) 0x1f822001
oneParamStaticNestedTuple((uint256 a,(uint256 a,bool b) b)) 0xc906e4ea
oneParamStaticTuple((uint256 a,bool b)) 0xbdf3b5a0
oneParamString(string) 0xdf02addd
oneParamUintSmall(uint8) 0x035e4ba1
oneParamUintWord(uint256) 0xfe546db3
operationApprove(address account,address spender,uint256 amount) 0x62aa5287
operationDecreaseAllowance(address account,address spender,uint256 subtractedValue) 0xc780fd82
operationDowngrade(address account,uint256 amount) 0x245887fc
operationDowngradeTo(address account,address to,uint256 amount) 0x47ba7ad1
operationIncreaseAllowance(address account,address spender,uint256 addedValue) 0x4b2763b3
operationSend(address spender,address recipient,uint256 amount,bytes userData) 0xca0c1e7f
operationTransferFrom(address account,address spender,address recipient,uint256 amount) 0x16d055d6
operationUpgrade(address account,uint256 amount) 0xca789464
operationUpgradeTo(address account,address to,uint256 amount) 0x1ae88ffc
operatorBurn(address account,uint256 amount,bytes data,bytes operatorData) 0xfc673c4f
operatorConnectMember(address memberAddr,bool doConnect,uint32 time) 0xd877ec87
operatorSend(address sender,address recipient,uint256 amount,bytes data,bytes operatorData) 0x62ad1b83
operatorSetIndex((int128 total_units,(uint32 _settled_at,int128 _flow_rate,int256 _settled_value) _wrapped_particle) index) 0x4a0d9101
optinAutoUpgrades() 0x5d730c58
optoutAutoUpgrades() 0xec328253
outboundTransfer(address _l1Token,address _to,uint256 _amount,bytes _data) 0x7b3a3c8b
outboundTransfer(address _l1Token,address _to,uint256 _amount,uint256,uint256,bytes _data) 0xd2ce7d65
outboundTransferCustomRefund(address _l1Token,address _refundTo,address _to,uint256 _amount,uint256 _maxGas,uint256 _gasPriceBid,bytes _data) 0x4fb1a07b
overwriteContractCode(address target,bytes newCode) 0x1be250d6
ownerRegister(string name,address owner,uint256 duration,address resolver,bytes[] data,uint16 ownerControlledFuses,bool reverseRecord) 0x4aa7dad5
panic() 0x4700d305
passMessageToL1(bytes _message) 0xcafa81dc
pause() 0x8456cb59
pause(bool supplyPaused,bool transferPaused,bool withdrawPaused,bool absorbPaused,bool buyPaused) 0x44c35d07
pause(string _identifier) 0x6da66355
pauseDeposits() 0x02191980
pauseWithdrawals() 0x56bb54a7
paused() 0x5c975abb
payRent(bytes32 label,string subdomain) 0xcb01a9bf
peel((address recipient,uint256 amount,bytes32 shell)[] _layers) 0x43913491
perform(address _inbox,address _nativeToken,uint256 _maxFeePerGas) 0xd7c641e7
perform(address[] validators) 0xebe03a93
performAction(address target,bytes data) 0x4036176a
performCreate(uint256 value,bytes deploymentData) 0x4c8c9ea1
performCreate2(uint256 value,bytes deploymentData,bytes32 salt) 0x4847be6f
performFirstStage() 0x2bd46566
performNextStage() 0x1f24cfc7
performSecondStage() 0xb1e70e80
performThirdStage() 0x1cdd07a4
performTransfer(address to,address reward,uint256 amount) 0x16beb982
permit(address holder,address spender,uint256 nonce,uint256 expiry,bool allowed,uint8 v,bytes32 r,bytes32 s) 0x8fcbaf0c
permit(address owner,((address token,uint160 amount,uint48 expiration,uint48 nonce) details,address spender,uint256 sigDeadline) permitSingle,bytes signature) 0x2b67b570
permit(address owner,((address token,uint160 amount,uint48 expiration,uint48 nonce)[] details,address spender,uint256 sigDeadline) permitBatch,bytes signature) 0x2a2d80d1
permit(address owner,address spender,uint256 value,uint256 deadline,bytes signature) 0x9fd5a6cf
permit(address owner,address spender,uint256 value,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0xd505accf
permit(address spender,uint256 tokenId,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0x7ac2ff7b
permitTransferFrom(((address token,uint256 amount) permitted,uint256 nonce,uint256 deadline) permit,address owner,address to,uint256 requestedAmount,bytes signature) 0x7d4a8c52
permitTransferFrom(((address token,uint256 amount)[] permitted,uint256 nonce,uint256 deadline) permit,address owner,(address to,uint256 requestedAmount)[] transferDetails,bytes signature) 0x23896096
permitWitnessTransferFrom(((address token,uint256 amount) permitted,uint256 nonce,uint256 deadline) permit,(address to,uint256 requestedAmount) transferDetails,address owner,bytes32 witness,string witnessTypeString,bytes signature) 0x137c29fe
permitWitnessTransferFrom(((address token,uint256 amount) permitted,uint256 nonce,uint256 deadline) permit,address owner,address to,uint256 requestedAmount,bytes32 witness,string witnessTypeName,string witnessType,bytes signature) 0x679b7206
permitWitnessTransferFrom(((address token,uint256 amount)[] permitted,uint256 nonce,uint256 deadline) permit,address owner,(address to,uint256 requestedAmount)[] transferDetails,bytes32 witness,string witnessTypeName,string witnessType,bytes signature) 0x8edb050b
placeBid(address program) 0xe4940157
poolSettleClaim(address token,address claimRecipient,int256 amount) 0x4543b745
post(address _po) 0xa5363627
post(string content,string tag) 0x0ae1b13d
postCheck(bytes hookData) 0x173bf7da
postOp(uint8 mode,bytes context,uint256 actualGasCost,uint256 actualUserOpFeePerGas) 0x7c627b21
postUpgradeInit((uint64 threshold,uint64 max,uint64 replenishRateInBasis) bufferConfig_) 0xa655d937
postUpgradeInit() 0x95fcea78
postUpgradeInit(address _bridge) 0xc474d2c5
prankDeployment(string _name,address _addr) 0x6f9e93dd
preCheck(address msgSender,uint256 value,bytes msgData) 0xd68f6025
prepareInstallation(address _dao,(((uint8 release,uint16 build) versionTag,address pluginSetupRepo) pluginSetupRef,bytes data) _params) 0x3c8c01d1
prepareInstallation(address _dao,bytes) 0xf10832f1
prepareUninstallation(address _dao,(((uint8 release,uint16 build) versionTag,address pluginSetupRepo) pluginSetupRef,(address plugin,address[] currentHelpers,bytes data) setupPayload) _params) 0x2fb04336
prepareUninstallation(address _dao,(address plugin,address[] currentHelpers,bytes data) _payload) 0x9cb0a124
prepareUpdate(address _dao,((uint8 release,uint16 build) currentVersionTag,(uint8 release,uint16 build) newVersionTag,address pluginSetupRepo,(address plugin,address[] currentHelpers,bytes data) setupPayload) _params) 0xd7598122
prepareUpdate(address _dao,uint16 _fromBuild,(address plugin,address[] currentHelpers,bytes data) _payload) 0xa8a9c29e
preseed() 0xe46f43e2
presignHash(bytes32 _hash) 0x4c7ec0b0
processMessageFromRoot(uint256,address rootMessageSender,bytes data) 0x9a7c4b71
propose(address[] targets,uint256[] values,bytes[] calldatas,string description) 0x7d5e81e2
propose(address[] targets,uint256[] values,string[] signatures,bytes[] calldatas,string description) 0xda95691a
proposeAnotherOutput() 0xabbd4aac
proposeL2Output(bytes32 _outputRoot,uint256 _l2BlockNumber,bytes32 _l1BlockHash,uint256 _l1BlockNumber) 0x9aaab648
proposeTransactions((address to,uint8 operation,uint256 value,bytes data)[] transactions,bytes explanation) 0xe20dac00
proveAndClaim(bytes name,(bytes rrset,bytes sig)[] input) 0x29d56630
proveAndClaim(bytes name,bytes input,bytes proof) 0xd94585bd
proveAndClaimWithResolver(bytes name,(bytes rrset,bytes sig)[] input,address resolver,address addr) 0x06963218
proveWithFullPreimage(bytes data,uint64 offset) 0xd4e5dd2b
proveWithSplitPreimage(bytes data,uint64 offset,uint256 flags) 0x79754cba
proveWithdrawalTransaction((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0x4870496f
prove_finalizeBridgeERC20_paused(address _localToken,address _remoteToken,address _from,address _to,uint256 _amount,bytes _extraData) 0x3268fab5
prove_finalizeBridgeERC721_paused(address _localToken,address _remoteToken,address _from,address _to,uint256 _amount,bytes _extraData) 0xc32a614a
prove_finalizeBridgeETH_paused(address _from,address _to,uint256 _amount,bytes _extraData) 0x0e68d8ab
prove_finalizeWithdrawalTransaction_paused((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx) 0x574ca3ab
prove_proveWithdrawalTransaction_paused0((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof) 0x2d0a28be
prove_proveWithdrawalTransaction_paused1((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0x4c8d091d
prove_proveWithdrawalTransaction_paused10((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xc5b1bba3
prove_proveWithdrawalTransaction_paused2((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xee4c1fe1
prove_proveWithdrawalTransaction_paused3((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xda1c5d8b
prove_proveWithdrawalTransaction_paused4((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0x7aefd561
prove_proveWithdrawalTransaction_paused5((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xf29e438f
prove_proveWithdrawalTransaction_paused6((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xfb581d43
prove_proveWithdrawalTransaction_paused7((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xac912f56
prove_proveWithdrawalTransaction_paused8((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0xab481115
prove_proveWithdrawalTransaction_paused9((uint256 nonce,address sender,address target,uint256 value,uint256 gasLimit,bytes data) _tx,uint256 _l2OutputIndex,(bytes32 version,bytes32 stateRoot,bytes32 messagePasserStorageRoot,bytes32 latestBlockhash) _outputRootProof,bytes[] _withdrawalProof) 0x32ba5da8
prove_relayMessage_paused(uint256 _nonce,address _sender,address _target,uint256 _value,uint256 _gas,bytes _message) 0xac4bba32
proxyCreated(address proxy,address _singleton,bytes initializer,uint256 saltNonce) 0x1e52b518
proxyPayment(address _owner) 0xf48c3054
push(bytes32 _object) 0xb298e36b
push(bytes32 _object,bytes27 _globalMetadata) 0x2015276c
queryBatchSwap(uint8 kind,(bytes32 poolId,uint256 assetInIndex,uint256 assetOutIndex,uint256 amount,bytes userData)[] swaps,address[] assets,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds) 0xf84d066e
queryExit(bytes32 poolId,address sender,address recipient,(address[] assets,uint256[] minAmountsOut,bytes userData,bool toInternalBalance) request) 0xc7b2c52c
queryExit(bytes32 poolId,address sender,address recipient,uint256[] balances,uint256 lastChangeBlock,uint256 protocolSwapFeePercentage,bytes userData) 0x6028bfd4
queryJoin(bytes32 poolId,address sender,address recipient,(address[] assets,uint256[] maxAmountsIn,bytes userData,bool fromInternalBalance) request) 0x9ebbf05d
queryJoin(bytes32 poolId,address sender,address recipient,uint256[] balances,uint256 lastChangeBlock,uint256 protocolSwapFeePercentage,bytes userData) 0x87ec6817
querySwap((bytes32 poolId,uint8 kind,address assetIn,address assetOut,uint256 amount,bytes userData) singleSwap,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds) 0xe969f6b3
queue(address[] targets,uint256[] values,bytes[] calldatas,bytes32 descriptionHash) 0x160cbed7
queue(uint256 proposalId) 0xddf0b009
queueTransaction(address target,uint256 value,string signature,bytes data,uint256 eta) 0x3a66f901
queueTransaction(address target,uint256 value,string signature,bytes data,uint256 executionTime,bool withDelegatecall) 0x8d8fe2e3
queuedAt(bytes32 callHash) 0xb912de5d
quoteExactInput(bytes path,uint256 amountIn) 0xcdca1753
quoteExactInputSingle((address tokenIn,address tokenOut,uint256 amountIn,uint24 fee,uint160 sqrtPriceLimitX96) params) 0xc6a5026a
quoteExactInputSingle(address tokenIn,address tokenOut,uint24 fee,uint256 amountIn,uint160 sqrtPriceLimitX96) 0xf7729d43
quoteExactOutput(bytes path,uint256 amountOut) 0x2f80bb1d
quoteExactOutputSingle((address tokenIn,address tokenOut,uint256 amount,uint24 fee,uint160 sqrtPriceLimitX96) params) 0xbd21704a
quoteExactOutputSingle(address tokenIn,address tokenOut,uint24 fee,uint256 amountOut,uint160 sqrtPriceLimitX96) 0x30d07f21
ratifyClaims() 0x84fd49c9
rebalance(address recipient) 0x21c28191
rebalanceStableBorrowRate(address asset,address user) 0xcd112382
rebalanceStableBorrowRate(bytes32 args) 0x427da177
rebalanceWithExtraMain(address recipient,uint256 extraMain) 0xdf633d8d
receiveApproval(address from,uint256 _amount,address _token,bytes _data) 0x8f4ffcb1
receiveEthAndDoNothing() 0x5c2ce360
receiveFlashLoan(address[] tokens,uint256[] amounts,uint256[],bytes) 0xf04f2707
receiveMessage(bytes32 receiveId,bytes sender,bytes payload) 0x2432ef26
receiveStrategy(uint256 proposalId,uint256 timeLockPeriod) 0x4fd61348
receiveWithAuthorization(address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce,bytes signature) 0x88b7ab63
receiveWithAuthorization(address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce,uint8 v,bytes32 r,bytes32 s) 0xef55bec6
receiverExecutePayment(uint256 _paymentId) 0x6436f189
reclaim(uint256 id,address owner) 0x28ed4f6c
reconfigure(address newGateway,bytes newController) 0x362ad6c0
record() 0x266cf109
recover(uint256 _wad) 0x0ca35682
recoverFunds(address _token,address _to,uint256 _amount) 0x5d3590d5
recoverToVault(address _token) 0x9297d860
recreateDeployment() 0xb5b8c448
rectifyChainOwner(address ownerToRectify) 0x6fe86373
redeem(address to,uint256 amount) 0x1e9a6950
redeem(bytes32 ticketId) 0xeda1122c
redeem(uint256 redeemTokens) 0xdb006a75
redeem(uint256 shares,address receiver,address owner) 0xba087652
redeemAllowed(address cToken,address redeemer,uint256 redeemTokens) 0xeabe7d91
redeemUnderlying(uint256 redeemAmount) 0x852a12e3
redeemVerify(address cToken,address redeemer,uint256 redeemAmount,uint256 redeemTokens) 0x51dff989
reduceDeposit(uint256 target) 0x1e83d30f
refundETH() 0x12210e8a
refundStake(bytes32 edgeId) 0x748926f3
register((string label,address owner,uint256 duration,bytes32 secret,address resolver,bytes[] data,uint8 reverseRecord,bytes32 referrer) registration) 0xef9c8805
register((string name,address owner,uint256 duration,address resolver,bytes[] data,bool reverseRecord) request) 0xc7c79676
register((string name,address owner,uint256 duration,address resolver,bytes[] data,bool reverseRecord,uint256[] coinTypes,uint256 signatureExpiry,bytes signature) request) 0xa3f71f33
register(address addr) 0x4420e486
register(address dao,address creator,string subdomain) 0xede49739
register(bytes32 label,address owner) 0xd22057a9
register(bytes32 label,string subdomain,address owner,address referrer,address resolver) 0x4254b155
register(string label,address owner,address registry,address resolver,uint256 roleBitmap,uint64 expiry) 0x85f3e643
register(string label,address owner,bytes32 secret,address subregistry,address resolver,uint64 duration,address paymentToken,bytes32 referrer) 0xcff3e7c2
register(string name,address owner) 0x1e59c529
register(string name,address owner,uint256 duration,bytes32 secret) 0x85f6d155
register(string name,address owner,uint256 duration,bytes32 secret,address resolver,bytes[] data,bool reverseRecord,uint16 ownerControlledFuses) 0x74694a2b
register(string schema,address resolver,bool revocable) 0x60d7a278
register(uint256 id,address owner,uint256 duration) 0xfca247ac
registerAddressesProvider(address provider,uint256 id) 0xd258191e
registerAgreementClass(address agreementClassLogic) 0x15a024e1
registerAgreementClass(address host,address agreementClass) 0xcadf8f85
registerAndWrap(string label,address wrappedOwner,uint256 duration,address resolver,uint16 ownerControlledFuses) 0xf51c32f5
registerAndWrapETH2LD(string label,address wrappedOwner,uint256 duration,address resolver,uint16 ownerControlledFuses) 0xa4014982
registerApp(address app,uint256 configWord) 0xc60944a6
registerApp(uint256 configWord) 0xad3915c8
registerAppByFactory(address app,uint256 configWord) 0xf3733052
registerAppWithKey(uint256 configWord,string registrationKey) 0xbd1c448b
registerCallback(bytes4 selector,bytes4 magicNumber) 0xfd292c5e
registerFeeType(uint256 feeType,string name,uint256 maximumValue,uint256 initialValue) 0x7268d6ce
registerOnly(uint256 id,address owner,uint256 duration) 0x0e297b45
registerPluginRepo(string subdomain,address pluginRepo) 0xfdb9df55
registerPoh(string name,address owner,uint256 duration,bytes32 secret,address resolver,bytes[] data,bool reverseRecord,uint16 ownerControlledFuses,bytes signature) 0x82cdbacf
registerPool(uint8 specialization) 0x09b2760f
registerProtocolId(uint256 protocolId,string name) 0x7f5d9817
registerStages() 0xd6076a6c
registerStandardCallback(bytes4 _interfaceId,bytes4 _callbackSelector,bytes4 _magicNumber) 0xc4a50145
registerSubnode(bytes32 _label,address _targetAddress) 0x89bb4145
registerTokenFromL1(address[] l1Address,address[] l2Address) 0xd4f5532f
registerTokenOnL2(address l2CustomTokenAddress,uint256 maxSubmissionCostForCustomBridge,uint256 maxSubmissionCostForRouter,uint256 maxGasForCustomBridge,uint256 maxGasForRouter,uint256 gasPriceBid,uint256 valueForGateway,uint256 valueForRouter,address creditBackAddress) 0xfc792d8e
registerTokenToL2(address _l2Address,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost) 0xf26bdead
registerTokenToL2(address _l2Address,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,address _creditBackAddress) 0xca346d4a
registerTokenToL2(address _l2Address,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,address _creditBackAddress,uint256 _feeAmount) 0x37daacad
registerTokenToL2(address _l2Address,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,uint256 _feeAmount) 0x3e8ee3df
registerTokens(bytes32 poolId,address[] tokens,address[] assetManagers) 0x66a9c7d2
registerWithConfig(string name,address owner,uint256 duration,bytes32 secret,address resolver,address addr) 0xf7a16963
registerWithRecord(uint256 id,address owner,uint256 duration,address resolver,uint64 ttl) 0xeac2aa09
relay(address target,uint256 value,bytes data) 0xc28bc2fa
relayCrosschain(address gateway,bytes executor,bytes32 mode,bytes executionCalldata) 0xc7cecbf5
relayMessage(address _target,address _sender,bytes _message,uint256 _messageNonce) 0xcbd4ece9
relayMessage(address _target,address _sender,bytes _message,uint256 _messageNonce,(bytes32 stateRoot,(uint256 batchIndex,bytes32 batchRoot,uint256 batchSize,uint256 prevTotalElements,bytes extraData) stateRootBatchHeader,(uint256 index,bytes32[] siblings) stateRootProof,bytes stateTrieWitness,bytes storageTrieWitness) _proof) 0xd7fd19dd
relayMessage(uint256 _destination,uint256 _source,uint256 _nonce,address _sender,address _target,bytes _message) 0x1ecd26f2
relayMessage(uint256 _nonce,address _sender,address _target,uint256 _value,uint256 _minGasLimit,bytes _message) 0xd764ad0b
release() 0x86d1a69f
release(address token) 0x19165587
release(address token,address account) 0x48b75044
releaseDeed(bytes32 _hash) 0x0230a07c
releaseL1PricerSurplusFunds(uint256 maxWeiToRelease) 0x314bcf05
removeAllowedAddress(address member) 0x3c9d93b8
removeAssetListingAdmin(address admin) 0xa21bce15
removeBridge(address bridge) 0x04df017d
removeBudget(address _token) 0x18f053da
removeChainOwner(address ownerToRemove) 0x8792701a
removeController(address controller) 0xf6a74ed7
removeDelayAfterFork() 0x96cc5c78
removeDelegate(address delegate,bool removeAllowances) 0xdd43a79f
removeDependency(uint256 _chainId) 0xda7ebd2a
removeDeployerFromSafe(string _name,uint256 _newThreshold) 0xa3a5eb17
removeEmergencyAdmin(address admin) 0x7a9a93f4
removeExclusion(address prevExclusion,address exclusion) 0x15f26d93
removeFlashBorrower(address borrower) 0x253cf980
removeFromDenyList(address[] tokens) 0xac346e89
removeGauges(uint8 gaugeType,address[] gauges) 0xdfeec67a
removeGuard(address prevGuard,address guard) 0xdb669bae
removeLiquidity(address tokenA,address tokenB,uint256 liquidity,uint256 amountAMin,uint256 amountBMin,address to,uint256 deadline) 0xbaa2abde
removeLiquidity(uint256,uint256,uint256,uint256) 0xf88bf15a
removeLiquidityETH(address token,uint256 liquidity,uint256 amountTokenMin,uint256 amountETHMin,address to,uint256 deadline) 0x02751cec
removeLiquidityETHSupportingFeeOnTransferTokens(address token,uint256 liquidity,uint256 amountTokenMin,uint256 amountETHMin,address to,uint256 deadline) 0xaf2979eb
removeLiquidityETHWithPermit(address token,uint256 liquidity,uint256 amountTokenMin,uint256 amountETHMin,address to,uint256 deadline,bool approveMax,uint8 v,bytes32 r,bytes32 s) 0xded9382a
removeLiquidityETHWithPermitSupportingFeeOnTransferTokens(address token,uint256 liquidity,uint256 amountTokenMin,uint256 amountETHMin,address to,uint256 deadline,bool approveMax,uint8 v,bytes32 r,bytes32 s) 0x5b0d5984
removeLiquidityWithPermit(address tokenA,address tokenB,uint256 liquidity,uint256 amountAMin,uint256 amountBMin,address to,uint256 deadline,bool approveMax,uint8 v,bytes32 r,bytes32 s) 0x2195995c
removeMinter(address minter) 0x3092afd5
removeNativeTokenOwner(address ownerToRemove) 0x96a3751d
removeOldOutbox(address _outbox) 0x567ca41b
removeOwner(address owner) 0x173825d9
removeOwner(address prevOwner,address owner,uint256 _threshold) 0xf8dc5dd9
removeOwners(address[] _previousOwners,address[] _ownersToRemove) 0xf6ac15c4
removePermissionManager(address _app,bytes32 _role) 0xa885508a
removePoolAdmin(address admin) 0xf83695cb
removePoolFactory(address factory) 0x26e54479
removeProtectedToken(address _token) 0x578eb50b
removeRatifier(address ratifier) 0x3e08e84d
removeRiskAdmin(address admin) 0x3c5a08e5
removeSolver(address solver) 0x8fd57b92
removeSupportedInterfaceBatch(bytes4 _interfaceId,bytes4[] selectors) 0x61f5401b
removeToken(address tokenToRemove,uint256 burnAmount,address sender) 0x97bb15c9
removeWasmCacheManager(address manager) 0xbf197322
removeWhitelistAfterFork() 0xc2c2e68e
removeWhitelistAfterValidatorAfk() 0x18baaab9
remove_reward(address _token,address _recipient) 0x393e582b
renew(string label,uint256 duration,bytes32 referrer) 0x18026ad1
renew(string label,uint64 duration,address paymentToken,bytes32 referrer) 0x89d779c3
renew(string name,uint256 duration) 0xacf1a841
renew(uint256 anyId,uint64 newExpiry) 0x5569f33d
renew(uint256 id,uint256 duration) 0xc475abff
renewAll(string[] names,uint256 duration) 0xe8d6dbb4
renewAll(string[] names,uint256 duration,bytes32 referrer) 0xc839bda2
renewApproval() 0xa3406251
renewPoh(string name,bytes signature) 0x5604d995
renounce(address pair) 0x1f76a7af
renounce(uint256 streamId) 0x7de6b1db
renounceOwnership() 0x715018a6
renouncePermissions(bytes32[] actionIds,address[] where) 0x82938ca8
renouncePositionManagerRole(address user) 0xfea149a6
renounceRole(bytes32 role,address callerConfirmation) 0x36568abe
renounceRole(uint64 roleId,address callerConfirmation) 0xfe0776f5
repay(address asset,uint256 amount,uint256 interestRateMode,address onBehalfOf) 0x573ade81
repay(bytes32 args) 0x563dd613
repayBorrow() 0x4e4d9fea
repayBorrow(uint256 repayAmount) 0x0e752702
repayBorrowAllowed(address cToken,address payer,address borrower,uint256 repayAmount) 0x24008a62
repayBorrowBehalf(address borrower) 0xe5974619
repayBorrowBehalf(address borrower,uint256 repayAmount) 0x2608f818
repayBorrowVerify(address cToken,address payer,address borrower,uint256 actualRepayAmount,uint256 borrowerIndex) 0x1ededc91
repayETH(address,uint256 amount,uint256 rateMode,address onBehalfOf) 0x02c5fcf8
repayWithATokens(address asset,uint256 amount,uint256 interestRateMode) 0x2dad97d4
repayWithATokens(bytes32 args) 0xdc7c0bff
repayWithPermit(address asset,uint256 amount,uint256 interestRateMode,address onBehalfOf,uint256 deadline,uint8 permitV,bytes32 permitR,bytes32 permitS) 0xee3e210b
repayWithPermit(bytes32 args,bytes32 r,bytes32 s) 0x94b576de
replaceGovernance(address host,address newGov) 0x44864b25
replaceGovernance(address newGov) 0x7283100c
replayMessage(address _target,address _sender,bytes _message,uint256 _queueIndex,uint32 _oldGasLimit,uint32 _newGasLimit) 0x6f1c8d47
requestOwnershipHandover() 0x25692962
requireToConfirmMessage(address _contract,bytes _data,uint256 _gas) 0x94643f71
requireToPassMessage(address _contract,bytes _data,uint256 _gas) 0xdc8601b3
requiredTxGas(address to,uint256 value,bytes data,uint8 operation) 0xc4ca3a9c
rescueERC20(address tokenContract,address to,uint256 amount) 0xb2118a8d
rescueTokens(address token) 0x00ae3bf8
rescueTokens(address token,address to,uint256 amount) 0xcea9d26f
reservePrice() 0xdb2e1eed
reset() 0xd826f88f
resetAllowance(address delegate,address token) 0xc19bf50e
resetIsolationModeTotalDebt(address asset) 0xe43e88a1
resolve() 0x2810e1d6
resolve(uint256 challengedBlockNumber,bytes challengedCommitment,bytes resolveData) 0x7ae929d9
resolveClaim(bytes32 claimId) 0xc1203cb8
resolveClaim(uint256 _claimIndex,uint256 _numToResolve) 0x03c2924d
resolveClaims(bytes32[] claimIds) 0xd4f6841d
resolveMultiBidAuction((address expressLaneController,uint256 amount,bytes signature) firstPriceBid,(address expressLaneController,uint256 amount,bytes signature) secondPriceBid) 0x447a709e
resolveSingleBidAuction((address expressLaneController,uint256 amount,bytes signature) firstPriceBid) 0x6dc4fc4e
resume() 0x046f7da2
returnOldDeposit() 0x57ef4ab9
returnOldDepositFor(address stakerAddress) 0x588c7a16
returnOwnership() 0x297d1a34
reveal(bytes _secret) 0x72f12a5d
revoke((bytes32 schema,(bytes32 uid,uint256 value) data) request) 0x46926267
revoke((bytes32 uid,bytes32 schema,uint64 time,uint64 expirationTime,uint64 revocationTime,bytes32 refUID,address recipient,address attester,bool revocable,bytes data) attestation) 0xe49617e1
revoke() 0xb6549f75
revoke(address _where,address _who,bytes32 _permissionId) 0xd96054c4
revokeBackendAgent(address account) 0xabcac5eb
revokeByDelegation((bytes32 schema,(bytes32 uid,uint256 value) data,(uint8 v,bytes32 r,bytes32 s) signature,address revoker) delegatedRequest) 0xe57a6b1b
revokeByDelegation((bytes32 schema,(bytes32 uid,uint256 value) data,(uint8 v,bytes32 r,bytes32 s) signature,address revoker,uint64 deadline) delegatedRequest) 0xa6d4dbc7
revokeFlowOperatorWithFullControl(address token,address flowOperator,bytes ctx) 0x062e56ec
revokeFunction(bytes32 roleKey,address targetAddress,bytes4 selector) 0x66523f7d
revokeGuardianWithThreshold(address _prevGuardian,address _guardian,uint256 _threshold) 0x936f7d86
revokeOffchain(bytes32 data) 0xcf190f34
revokeOperator(address operator) 0xfad8b32a
revokePermission(address _entity,address _app,bytes32 _role) 0x9d0effdb
revokePermissions(address token,address flowOperator) 0x0bd0728d
revokePermissions(bytes32[] actionIds,address account,address[] where) 0x4c073481
revokeRole(bytes32 role,address account) 0xd547741f
revokeRole(uint64 roleId,address account) 0xb7d2b162
revokeRoles(bytes32[] roles,address account) 0x988360a3
revokeRoles(uint256 resource,uint256 roleBitmap,address account) 0xdfa70d8b
revokeRolesFromMany(bytes32[] roles,address[] accounts) 0x18b2cde9
revokeRootRoles(uint256 roleBitmap,address account) 0xce156e82
revokeSubscription(address token,address publisher,uint32 indexId,bytes ctx) 0x6041ae96
revokeTarget(bytes32 roleKey,address targetAddress) 0x0172a43a
revokeTarget(uint16 role,address targetAddress) 0x51fa1d73
revokeVesting(address _holder,uint256 _vestingId) 0xfa6799f2
rollbackDefaultAdminDelay() 0x0aa6220b
rollupInitialized(uint256 chainId,string chainConfig,uint256 dataCostEstimate) 0x1ccfc61d
run() 0xc0406226
runKontrolDeployment() 0xf59df377
runKontrolDeploymentFaultProofs() 0x0381130d
runMacro(address m,bytes encodedPayload,address signer,bytes signature) 0xd3bc881e
runMacro(address m,bytes params) 0x651aeb70
runPermit2AndMacro((((address token,uint256 amount) permitted,uint256 nonce,uint256 deadline) permit,address owner,bytes32 witness,string witnessTypeString,bytes signature,address spender,address upgradeSuperToken) permit2Context,address m,bytes encodedPayload) 0x33a3928d
runWithStateDiff() 0xdde2fa69
runWithStateDump() 0x751c160e
safeBatchTransferFrom(address from,address to,uint256[] ids,uint256[] values,bytes data) 0x2eb2c2d6
safeExecute(address _target,bytes _data) 0xab23c345
safeMint(address _to,uint256 _tokenId) 0xa1448194
safeMint(address to) 0x40d097c3
safeTransferFrom(address from,address to,uint256 id,uint256 value,bytes data) 0xf242432a
safeTransferFrom(address from,address to,uint256 tokenId) 0x42842e0e
safeTransferFrom(address from,address to,uint256 tokenId,bytes data) 0xb88d4fde
save(string _name,address _deployed) 0x4b64367e
schedule(address target,bytes data,uint48 when) 0xf801a698
schedule(address target,uint256 value,bytes data,bytes32 predecessor,bytes32 salt,uint256 delay) 0x01d5062a
schedule(address where,bytes data,address[] executors) 0x169f1468
scheduleArbOSUpgrade(uint64 newVersion,uint64 timestamp) 0xe388b381
scheduleBatch(address[] targets,uint256[] values,bytes[] payloads,bytes32 predecessor,bytes32 salt,uint256 delay) 0x8f2a0bb0
scheduleDelayChange(bytes32 actionId,uint256 newDelay,address[] executors) 0xf0845522
scheduleDistribution(address gauge,address token,uint256 amount,uint256 startTime) 0x974e98a6
scheduleGrantPermission(bytes32 actionId,address account,address where,address[] executors) 0x863bac6b
scheduleRevokePermission(bytes32 actionId,address account,address where,address[] executors) 0x5b78b780
scheduleRootChange(address newRoot,address[] executors) 0x2e3ed05b
scopeAllowFunction(uint16 role,address targetAddress,bytes4 functionSig,uint8 options) 0x2fcf52d1
scopeFunction(bytes32 roleKey,address targetAddress,bytes4 selector,(uint8 parent,uint8 paramType,uint8 operator,bytes compValue)[] conditions,uint8 options) 0x7508dd98
scopeFunction(uint16 role,address targetAddress,bytes4 functionSig,bool[] isParamScoped,uint8[] paramType,uint8[] paramComp,bytes[] compValue,uint8 options) 0x33a0480c
scopeFunctionExecutionOptions(uint16 role,address targetAddress,bytes4 functionSig,uint8 options) 0x15b77d3f
scopeParameter(uint16 role,address targetAddress,bytes4 functionSig,uint256 paramIndex,uint8 paramType,uint8 paramComp,bytes compValue) 0x3c1952b8
scopeParameterAsOneOf(uint16 role,address targetAddress,bytes4 functionSig,uint256 paramIndex,uint8 paramType,bytes[] compValues) 0x93933772
scopeRevokeFunction(uint16 role,address targetAddress,bytes4 functionSig) 0x2933ef1c
scopeTarget(bytes32 roleKey,address targetAddress) 0x0c6c76b8
scopeTarget(uint16 role,address targetAddress) 0x5e826695
seedAllocations(uint256 week,bytes32 _merkleRoot,uint256 amount) 0x4cd488ab
seize(address liquidator,address borrower,uint256 seizeTokens) 0xb2a02ff1
seizeAllowed(address cTokenCollateral,address cTokenBorrowed,address liquidator,address borrower,uint256 seizeTokens) 0xd02f7351
seizeVerify(address cTokenCollateral,address cTokenBorrowed,address liquidator,address borrower,uint256 seizeTokens) 0x6d35bf91
selfApproveFor(address account,address spender,uint256 amount) 0x66a12fb6
selfBurn(address account,uint256 amount,bytes userData) 0x9d876741
selfMint(address account,uint256 amount,bytes userData) 0xc68d4283
selfPermit(address token,uint256 value,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0xf3995c67
selfPermitAllowed(address token,uint256 nonce,uint256 expiry,uint8 v,bytes32 r,bytes32 s) 0x4659a494
selfPermitAllowedIfNecessary(address token,uint256 nonce,uint256 expiry,uint8 v,bytes32 r,bytes32 s) 0xa4a78f0c
selfPermitIfNecessary(address token,uint256 value,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0xc2e3140a
selfRegister(bool activateOnCreated,bool activateOnUpdated,bool activateOnDeleted) 0xdc7316e8
selfTransferFrom(address sender,address spender,address recipient,uint256 amount) 0x41b706be
send(address recipient,uint256 amount,bytes data) 0x9bd9bbc6
sendByDying(address recipient) 0xabd9f1ff
sendContractTransaction(uint256 gasLimit,uint256 maxFeePerGas,address to,uint256 value,bytes data) 0x8a631aa6
sendL1FundedContractTransaction(uint256 gasLimit,uint256 maxFeePerGas,address to,bytes data) 0x5e916758
sendL1FundedUnsignedTransaction(uint256 gasLimit,uint256 maxFeePerGas,uint256 nonce,address to,bytes data) 0x67ef3ab8
sendL1FundedUnsignedTransactionToFork(uint256 gasLimit,uint256 maxFeePerGas,uint256 nonce,address to,bytes data) 0xe6bd12cf
sendL2Message(bytes messageData) 0xb75436bb
sendL2MessageFromOrigin(bytes messageData) 0x1fe927cf
sendMessage(address _target,bytes _message,uint32 _gasLimit) 0x3dbb202b
sendMessage(bytes recipient,bytes payload,bytes[] attributes) 0xcdfe7f5c
sendMessage(uint256 _destination,address _target,bytes _message) 0x7056f41f
sendRetryable((address inbox,address target,address excessFeeRefundAddress,address callValueRefundAddress,uint256 maxGas,uint256 gasPriceBid,uint256 feeTokenTotalFeeAmount) retryableParams,(address routerTemplate,address standardGatewayTemplate,address customGatewayTemplate,address wethGatewayTemplate,address wethTemplate,address upgradeExecutorTemplate,address multicallTemplate) l2,(address router,address standardGateway,address customGateway,address wethGateway,address weth) l1,address l2StandardGatewayAddress,address rollupOwner,address deployer,address l1UpgradeExecutor) 0x5fc788d6
sendTxToL1(address destination,bytes data) 0x928c169a
sendUnsignedTransaction(uint256 gasLimit,uint256 maxFeePerGas,uint256 nonce,address to,uint256 value,bytes data) 0x5075788b
sendUnsignedTransactionToFork(uint256 gasLimit,uint256 maxFeePerGas,uint256 nonce,address to,uint256 value,bytes data) 0x00f72382
sendWithdrawEthToFork(uint256 gasLimit,uint256 maxFeePerGas,uint256 nonce,uint256 value,address withdrawTo) 0x70665f14
set(bytes32 _key,bytes32 _value) 0xf71f7a25
set(bytes32 h,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus) executionState,uint256 inboxMaxCount) 0x945c9494
set(int256 _value) 0xe5c19b2d
set(string name,address target) 0xa815ff15
set(uint256 _value) 0x60fe47b1
setABI(bytes32 node,uint256 contentType,bytes data) 0x623195b0
setACLAdmin(address newAclAdmin) 0x76d84ffc
setACLManager(address newAclManager) 0xed301ca9
setAStorageNumber(uint16 value) 0x1a57eda9
setAccess(address addr,bool access) 0xb84614a5
setAccessManagerIgnored(address target,bytes4[] selectors,bool ignored) 0xcc3bac57
setAddr(bytes32 node,address a) 0xd5fa2b00
setAddr(bytes32 node,uint256 coinType,bytes a) 0x8b95dd71
setAddress(bytes32 _slot,address _address) 0xca446dd9
setAddress(string _name,address _address) 0x9b2ea4bd
setAddressAsProxy(bytes32 id,address newImplementationAddress) 0x5dcc528c
setAddressManager(address _address) 0x0652b57a
setAddresses() 0xbc3a429b
setAlgorithm(uint8 id,address algo) 0x020ed8d3
setAllowList(address[] user,bool[] val) 0xe3de72a5
setAllowListEnabled(bool _allowListEnabled) 0xefeadb6d
setAllowance(address delegate,address token,uint96 allowanceAmount,uint16 resetTimeMin,uint32 resetBaseMin) 0xbeaeb388
setAllowance(bytes32 key,uint128 balance,uint128 maxRefill,uint128 refill,uint64 period,uint64 timestamp) 0xa8ec43ee
setAllowedExecutorDestinations(address[] destinations,bool[] isSet) 0x3a7c721a
setAllowedFunction(address target,bytes4 functionSig,bool allow) 0x4a4c70fd
setAlphabetFaultGameImplementation(bool _allowUpgrade) 0xca6b911b
setAmb(address _amb) 0x56f0cb01
setAmortizedCostCapBips(uint64 cap) 0x56191cc3
setAnswer(bool _answer) 0xf01b7dd2
setAnswerExpiration(uint32 expiration) 0x9a674ed1
setAnyTrustFastConfirmer(address _anyTrustFastConfirmer) 0x0d561b37
setApp(bytes32 namespace,bytes32 appId,address app) 0xae5b2540
setAppRegistrationKey(address host,address deployer,string registrationKey,uint256 expirationTs) 0xd099b6a0
setApprovalForAll(address operator,bool approved) 0xa22cb465
setArbitrator(address arbitrator) 0xb0eefabe
setArbitrumFees(uint64 gasLimit,uint64 gasPrice,uint64 maxSubmissionCost) 0xe9bde604
setArt(address _art) 0xe6b1a3ae
setArtDescriptor(address descriptor) 0x010ecde7
setArtInflator(address inflator) 0xf4513a6a
setAssetEModeCategory(address asset,uint8 newCategoryId) 0xd4fe3f99
setAssetManagerPoolConfig(address token,bytes poolConfig) 0x50dd6ed9
setAssetPrice(address asset,uint256 price) 0x51323f72
setAssetSources(address[] assets,address[] sources) 0xabfd5310
setAuthorisation(bytes32 node,address target,bool isAuthorised) 0x3e9ce794
setAuthority(address newAuthority) 0x7a9e5e4b
setAuthorizer(address newAuthorizer) 0x058a628f
setAvatar(address _avatar) 0x086cfca8
setBalance(address to,uint256 amount) 0xe30443bc
setBalance(uint256 newValue,bool throwOnFailure) 0xb0c80972
setBaseDelaySeconds(uint32 newBaseDelay) 0x0a2a550d
setBaseTokenURI(string baseURI_) 0x30176e13
setBaseURI(string _baseURI) 0x55f804b3
setBatchPosterManager(address newBatchPosterManager) 0x1ff64790
setBatcherHash(bytes32 _batcherHash) 0xc9b26f61
setBeneficiary(address newBeneficiary) 0x1c31f710
setBondSize(uint256 _bondSize) 0xd7d04e54
setBool(bytes32 _slot,bool _value) 0xabfdcced
setBorrowCap(address asset,uint256 newBorrowCap) 0xd14a0983
setBorrowableInIsolation(address asset,bool borrowable) 0x38ae0cc3
setBrotliCompressionLevel(uint64 level) 0x5399126f
setBudget(address _token,uint256 _amount) 0x74bfb426
setBufferConfig((uint64 threshold,uint64 max,uint64 replenishRateInBasis) bufferConfig_) 0x2f3985a7
setBurnAmount(uint256 _burnAmount) 0xcc43f3d3
setBurner(address newBurner) 0xa996d6ce
setBytes32((bytes32 key,bytes32 value)[] slots) 0x0528afe2
setBytes32(bytes32 _slot,bytes32 _value) 0x4e91db08
setCacheSize(uint64 newSize) 0x2dd4f566
setCalldataCost(uint8 newValue) 0xbffe1780
setCalldataPriceIncrease(bool enable) 0x8eb911d9
setCannonFaultGameImplementation(bool _allowUpgrade) 0xc26fa110
setChainConfig(string chainConfig) 0xeda73212
setChainId(bytes32 _chainId) 0xe69aa771
setChallengeManager(address _challengeManager) 0xb7626e73
setChildFuses(bytes32 parentNode,bytes32 labelhash,uint32 fuses,uint64 expiry) 0x33c69ea9
setCircuitBreakers(address[] tokens,uint256[] bptPrices,uint256[] lowerBoundPercentages,uint256[] upperBoundPercentages) 0xf885a4bb
setCirculatingSupply(address _circulatingSupply) 0xef968804
setClaimStatus(bytes32 claimId,bool approved) 0xa1169b77
setClaimStatuses(bytes32[] approved,bytes32[] declined) 0xc9fa0663
setClaimer(address user,address claimer) 0xf5cf673b
setCode(bytes _code) 0x6c5d4ad0
setCollateralAndBond(address _collateral,uint256 _bondAmount) 0x75e0fc39
setCollection(address _collection) 0x768b5fd5
setCommitmentAges(uint256 _minCommitmentAge,uint256 _maxCommitmentAge) 0x7e324479
setCompleted(uint256 completed) 0xfdacd576
setConfig(address host,address superToken,bytes32 key,address value) 0x78707cb8
setConfig(address host,address superToken,bytes32 key,uint256 value) 0xf79a8e63
setConfig(uint8 _type,bytes _value) 0xc0012163
setConfiguration(address asset,(uint256 data) configuration) 0xf51e435b
setConfirmPeriodBlocks(uint64 newConfirmPeriod) 0xce66d05c
setConnectPermission(bool allow) 0x980ac124
setConnext(address _connext) 0x4d6f2013
setContent(bytes32 node,bytes32 hash) 0xc3d014d6
setContenthash(bytes32 node,bytes hash) 0x304e6ade
setContractURI(string collectionURI_) 0x938e3d7b
setContractURIHash(string newContractURIHash) 0xbaedc1c4
setController(address _controller) 0x92eefe9b
setController(address controller,bool active) 0xe0dba60f
setCounter(uint256 x) 0x8bb5d9c3
setDNSRecords(bytes32 node,bytes data) 0x0af179d7
setDaoURI(string newDaoURI) 0x1080f99b
setData(uint16 _expectedType,bytes _expectedName,uint32 _inception,uint64 _inserted,bytes _proof) 0x8581a99c
setDebtCeiling(address asset,uint256 newDebtCeiling) 0xaeb4fcc1
setDecayRate(uint64 newDecay) 0xc77ed13e
setDecimals(uint256 _decimals) 0x8c8885c8
setDecimals(uint8 _decimals) 0x7a1395aa
setDefaultGateway(address newL1DefaultGateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost) 0x5625a952
setDefaultGateway(address newL1DefaultGateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,uint256 _feeAmount) 0xc9a96997
setDefaultGateway(address newL2DefaultGateway) 0xf7c9362f
setDefaultResolver(address _resolver) 0xc66485b2
setDefaultRole(address module,bytes32 roleKey) 0x946d364e
setDefaultRole(address module,uint16 role) 0x102b7fe6
setDelay(bytes32 actionId,uint256 delay) 0xf0bb9406
setDelay(uint256) 0xe177246e
setDelayedInbox(address inbox,bool enabled) 0x47fb24c5
setDelegateCallAllowedOnTarget(address target,bool allow) 0x58f1e7bb
setDelegation(address delegation) 0xe6b3e704
setDeltaSpecified(int128 delta) 0x11b11adb
setDeltaUnspecifiedAfterSwap(int128 delta) 0x86daedf4
setDeltaUnspecifiedBeforeSwap(int128 delta) 0xa4bc487e
setDeployment(address inbox,(address router,address standardGateway,address customGateway,address wethGateway,address weth) l1Deployment,(address router,address standardGateway,address customGateway,address wethGateway,address weth,address proxyAdmin,address beaconProxyFactory,address upgradeExecutor,address multicall) l2Deployment) 0x4c149671
setDescriptor(address _descriptor) 0x01b9a397
setDesignatedSigner(address _designatedSigner) 0xa83e52b4
setDesignatedToken(address _token) 0x02ada99c
setDigest(uint8 id,address digest) 0x28e7677d
setDisallower(address addr) 0xf1e845ca
setDiscountDetails((bool active,address discountValidator,bytes32 key,uint256 discount) details) 0x682baa90
setDistributionEnd(address asset,address reward,uint32 newDistributionEnd) 0xc5a7b538
setDnsrr(bytes32 node,bytes data) 0x76196c88
setDoRevert(bool _doRevert) 0x781dd750
setDomainVerifier(bytes32 domainSeparator,address newVerifier) 0x3365582c
setEModeCategory(uint8 categoryId,uint16 ltv,uint16 liquidationThreshold,uint16 liquidationBonus,address oracle,string label) 0xc19d61e4
setEcotone() 0x22b90ab3
setEmissionAdmin(address reward,address admin) 0xa286c6b4
setEmissionManager(address emissionManager) 0x4f7459d5
setEmissionPerSecond(address asset,address[] rewards,uint88[] newEmissionsPerSecond) 0xf996868b
setEscalationManager(address _escalationManager) 0xca22b65a
setExecutor(address[] newExecutors,bool[] isExecutor) 0x0a2435f8
setExtraGasMargin(uint32 newValue) 0x7edddf45
setFallbackAllowedOnTarget(address target,bool allow) 0x343f1612
setFallbackHandler(address handler) 0xf08a0323
setFallbackOracle(address fallbackOracle) 0x170aee73
setFeeCollector(address batchPoster,address newFeeCollector) 0x29149799
setFeeProtocol(uint8 feeProtocol0,uint8 feeProtocol1) 0x8206a4d1
setFeeRecipient(address feeRecipient_) 0xe74b981b
setFeeTo(address) 0xf46901ed
setFeeToSetter(address feeToSetter_) 0xa2e74af6
setFeeTokenPricer(address newFeeTokenPricer) 0x036f7ed3
setFeeTypePercentage(uint256 feeType,uint256 newValue) 0x4d44f0e9
setFjord() 0x8e98b106
setFlowrate(address token,address receiver,int96 flowrate) 0x57e6aa36
setFlowrateFrom(address token,address sender,address receiver,int96 flowrate) 0xc5ad5c1a
setFundsAdmin(address admin) 0xed0d2371
setFuses(bytes32 node,uint16 ownerControlledFuses) 0x402906fc
setGas(uint256) 0xdd51faa2
setGasBacklog(uint64 backlog) 0x68fc808a
setGasConfig(uint256 _overhead,uint256 _scalar) 0x935f029e
setGasConfigEcotone(uint32 _basefeeScalar,uint32 _blobbasefeeScalar) 0x21d7fde5
setGasLimit(uint64 _gasLimit) 0xb40a817c
setGasParams(uint256 _l2GasDiscountDivisor,uint256 _enqueueGasCost) 0xedcc4a45
setGasPayingToken(address _token,uint8 _decimals,bytes32 _name,bytes32 _symbol) 0x71cfaa3f
setGasPrice(uint256 _gasPrice) 0xbf1fe420
setGasPricingConstraints(uint64[3][] constraints) 0xcc0d556a
setGateway(address _gateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost) 0xdd614569
setGateway(address _gateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,address _creditBackAddress) 0x2d67b72d
setGateway(address _gateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,address _creditBackAddress,uint256 _feeAmount) 0xd7f7459c
setGateway(address _gateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,uint256 _feeAmount) 0xdc121927
setGateway(address[] _l1Token,address[] _gateway) 0x4201f985
setGateways(address[] _token,address[] _gateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost) 0x658b53f4
setGateways(address[] _token,address[] _gateway,uint256 _maxGas,uint256 _gasPriceBid,uint256 _maxSubmissionCost,uint256 _feeAmount) 0x55654af8
setGlobalMetadata(bytes27 _globalMetadata) 0x29061de2
setGovernanceStrategy(address governanceStrategy) 0x9aad6f6a
setGracePeriod(uint256 newGracePeriod) 0xf2f65960
setGrantDelay(uint64 roleId,uint32 newDelay) 0xa64d95ce
setGuard(address guard) 0xe19a9dd9
setHash(bytes32 node,bytes32 hash) 0xd7fa1007
setIdMappingContract(address _addy) 0x193b505b
setIdentifier(bytes32 _identifier) 0x00c99206
setImplementation(uint32 _gameType,address _impl) 0x14f6b1a3
setImplementationName(address _address,string _name) 0x860f7cda
setInbox(address newInbox) 0x53b60c4a
setIncentivesController(address controller) 0xe655dbd8
setInflator(address _inflator) 0x72aa4a96
setInfraFeeAccount(address newInfraFeeAccount) 0x57f585db
setInitBond(uint32 _gameType,uint256 _initBond) 0x1e334240
setInkPrice(uint32 price) 0x8c1d4fda
setInterface(bytes32 node,bytes4 interfaceID,address implementer) 0xe59d895d
setInterfaceImplementer(address account,bytes32 _interfaceHash,address implementer) 0x29965a1d
setInviteCounts(address[] _accounts,uint256 _inviteCount) 0x25b27a3d
setIsBatchPoster(address addr,bool isBatchPoster_) 0x6e7df3e7
setIsSequencer(address addr,bool isSequencer_) 0x1f956632
setIsUnlocked(bool newValue) 0x2ddb57ff
setL1BaseFee(uint256 _baseFee) 0xbede39b5
setL1BaseFeeEstimateInertia(uint64 inertia) 0x718f7805
setL1BlockValues(uint64 _number,uint64 _timestamp,uint256 _basefee,bytes32 _hash,uint64 _sequenceNumber,bytes32 _batcherHash,uint256 _l1FeeOverhead,uint256 _l1FeeScalar) 0x015d8eb9
setL1BlockValuesEcotone() 0x440a5e20
setL1PricePerUnit(uint256 pricePerUnit) 0x2b352fae
setL1PricingEquilibrationUnits(uint256 equilibrationUnits) 0x152db696
setL1PricingInertia(uint64 inertia) 0x775a82e9
setL1PricingRewardRate(uint64 weiPerUnit) 0xf6739500
setL1PricingRewardRecipient(address recipient) 0x934be07d
setL2BaseFee(uint256 priceInWei) 0xd99bc80e
setL2GasBacklogTolerance(uint64 sec) 0x198e7157
setL2GasPricingInertia(uint64 sec) 0x3fd62a29
setL2ReverseRegistrar(address l2ReverseRegistrar_) 0x9d7ddc12
setLateQuorumVoteExtension(uint48 newVoteExtension) 0x330df7ff
setLateQuorumVoteExtension(uint64 newVoteExtension) 0xd07f91e9
setLaunchTime(uint256 launchTime_) 0x9ff46e74
setLiquidationGracePeriod(address asset,uint40 until) 0xb1a99e26
setLiquidationProtocolFee(address asset,uint256 newFee) 0x26d2cec2
setLiveness(uint64 _liveness) 0x3c4432f1
setLoserStakeEscrow(address newLoserStakerEscrow) 0xfc8ffa03
setManagementAumFeePercentage(uint256 managementAumFeePercentage) 0x2a9a0323
setManager(address account,address newManager) 0x5df8122f
setManager(address manager_) 0xd0ebdbe7
setMarketId(string newMarketId) 0xf67b1847
setMaxAmount(uint256 _maxDepositAmount) 0x4fe47f70
setMaxBalance(uint256 _maxBalance) 0x9d51d9b7
setMaxBlockGasLimit(uint64 limit) 0xae105c80
setMaxGasCost(uint64 newValue) 0x2ccb03f2
setMaxGasTip(uint64 newValue) 0x86b98895
setMaxGuard(uint256 _maxGuard) 0x73085734
setMaxRefundeeBalance(uint128 newValue) 0xf52128eb
setMaxSingleGasUsage(uint32 newValue) 0x500de431
setMaxTimeVariation((uint256 delayBlocks,uint256 futureBlocks,uint256 delaySeconds,uint256 futureSeconds) maxTimeVariation_) 0xb31761f8
setMaxTxGasLimit(uint64 limit) 0x39673611
setMetadata(bytes _metadata) 0xee57e36f
setMetadataService(address _metadataService) 0x1534e177
setMigrationAddress(address _migration) 0x4732a7dc
setMinAmount(uint256 _minDepositAmount) 0x897b0637
setMinBidIncrementPercentage(uint8 _minBidIncrementPercentage) 0x36ebdb38
setMinReservePrice(uint256 newMinReservePrice) 0xe4d20c1d
setMinimumAssertionPeriod(uint256 newPeriod) 0x948d6588
setMinimumBond(uint256 bond) 0xcd3ef951
setMinimumL2BaseFee(uint256 priceInWei) 0xa0188cdb
setMinter(address minter_) 0xfca3b5aa
setMinterApproval(address minter,bool approval) 0x0de54ba0
setMinterApprovalWithSignature(address minter,bool approval,address user,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0xc6542794
setModuleGuard(address moduleGuard) 0xe068df37
setMultihash(bytes32 node,bytes hash) 0xaa4cb547
setMultisend(address _multisend) 0x8b95eccd
setMustAllowlistLPs(bool mustAllowlistLPs) 0x7b749c45
setNFTDescriptor(address newNFTDescriptor) 0x7cad6cd1
setNSEC3Digest(uint8 id,address digest) 0x8438dc04
setName(bytes32 node,string name) 0x77372213
setName(string name) 0xc47f0027
setNameForAddr(address addr,address owner,address resolver,string name) 0x7a806d6b
setNameForAddr(address addr,string name) 0xc9119941
setNameForAddrWithSignature((string name,address addr,uint256[] chainIds,uint256 signedAt) claim,bytes signature) 0xfd80cf9b
setNameForOwnableWithSignature((string name,address addr,uint256[] chainIds,uint256 signedAt) claim,address owner,bytes signature) 0xbd4f63d1
setNativeTokenManagementFrom(uint64 timestamp) 0xbdb8f707
setNetworkFeeAccount(address newNetworkFeeAccount) 0xfcdde2b4
setNoundersDAO(address _noundersDAO) 0x058df0ab
setOnlyCallerCheck(bool enabled) 0xe811f44b
setOnlyCallerCheckWithSignature(address user,bool enabled,bytes signature) 0xfcaa54ee
setOpensea(address _opensea) 0xb776c8a6
setOperator(address spender,bool approved) 0x558a7297
setOptimismGasLimit(uint32 gasLimit) 0xbf5fa772
setOracle(address _usdOracle) 0x7adbf973
setOrigin(uint32 _origin) 0x46dbe06e
setOriginSender(address _originSender) 0x3442a18b
setOutbox(address _outbox) 0xff204f3b
setOutbox(address inbox,bool enabled) 0xcee3d728
setOverhead(uint256 _overhead) 0x3577afc5
setOwner(address newOwner) 0x13af4035
setOwner(bytes32 node,address owner) 0x5b0fc9c3
setPPPConfig(address host,address superToken,uint256 liquidationPeriod,uint256 patricianPeriod) 0x0086d555
setPalette(uint8 paletteIndex,bytes palette) 0xe79c9ea6
setPalettePointer(uint8 paletteIndex,address pointer) 0x8bd54c06
setParent(address parent,string label) 0x5357263f
setParentGasFloorPerToken(uint64 floorPerToken) 0x3a930b0b
setPaused(bool paused) 0x16c38b3c
setPayload(bytes _payload) 0xdeb3cdf2
setPaymentReceiver(address paymentReceiver_) 0x65ebf99a
setPaymentStatus(uint256 _paymentId,bool _active) 0x2d00cad3
setPendingAdmin(address) 0x4dd18bf5
setPendingRoot(address pendingRoot) 0x1b3c85eb
setPerBatchGasCharge(int64 cost) 0xfad7f20b
setPeriodDuration(uint64 _periodDuration) 0x671273f4
setPermissionManager(address _newManager,address _app,bytes32 _role) 0xafd925df
setPermissionedCannonFaultGameImplementation(bool _allowUpgrade) 0x2e412508
setPoolConfiguratorImpl(address newPoolConfiguratorImpl) 0xe4ca28b7
setPoolDataProvider(address newDataProvider) 0xe44e9ed1
setPoolImpl(address newPoolImpl) 0xa1564406
setPoolPause(bool paused) 0x7641f3d9
setPreSignature(bytes orderUid,bool signed) 0xec6cb13f
setPrice((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,uint160 sqrtPriceX96) 0xb0e277b4
setPrice(uint256 _rentPrice) 0x91b7f5ed
setPriceOracle(address _prices) 0x530e784f
setPriceOracleSentinel(address newPriceOracleSentinel) 0x74944cec
setPriceRateCacheDuration(address token,uint256 duration) 0xb7710251
setPrices(uint256[] _rentPrices) 0x79cf92d3
setProposalGuardian(address newProposalGuardian) 0xa660aca5
setProposalThreshold(uint256 newProposalThreshold) 0xece40cc1
setProtocolFee((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,uint24 newProtocolFee) 0x7e87ce7d
setProtocolFeeController(address controller) 0x2d771389
setProxyType(address _address,uint8 _type) 0x8d52d4a0
setPubkey(bytes32 node,bytes32 x,bytes32 y) 0x29cd62ea
setQuestionCooldown(uint32 cooldown) 0x21e314cb
setQuestionTimeout(uint32 timeout) 0x6775ef69
setRecipient(address recipient_) 0x3bbed4a0
setRecommended(uint256 _recommended) 0x5fd579af
setRecord(bytes32 node,address owner,address resolver,uint64 ttl) 0xcf408823
setRecoveryVaultAppId(bytes32 _recoveryVaultAppId) 0x8c61757d
setRegistrar(address newRegistrar) 0xfaab9d39
setRelativeWeightCap(uint256 relative_weight_cap) 0x10d3eb04
setRelayerApproval(address relayer,bool approved,bytes authorisation) 0x80db15bd
setRelayerApproval(address sender,address relayer,bool approved) 0xfa6e671d
setRenderer(address _renderer) 0x56d3163d
setRentPriceOracle(address oracle) 0xa2a11fbe
setRequired(uint256 _required) 0x0457d6f2
setReserveActive(address asset,bool active) 0xb736aaeb
setReserveBorrowing(address asset,bool enabled) 0x682cf264
setReserveFactor(address asset,uint256 newReserveFactor) 0x4b4e6753
setReserveFlashLoaning(address asset,bool enabled) 0xf213ef0e
setReserveFreeze(address asset,bool freeze) 0x96e957c4
setReserveInterestRateStrategyAddress(address asset,address rateStrategyAddress) 0x1d2118f9
setReservePause(address asset,bool paused) 0x48d9fba9
setReservePrice(uint256 newReservePrice) 0xce9c7c0d
setReserveStableRateBorrowing(address asset,bool enabled) 0x8a751a60
setResolver(address resolver) 0x4e543b26
setResolver(bytes32 node,address resolver) 0x1896f70a
setResolver(bytes32 node,address resolver,address owner) 0xb9b359e5
setResolver(string name,address resolver) 0x733ccaba
setResolver(uint256 anyId,address resolver) 0xbc7b6d62
setResolverRefundPercentage(uint256 _resolverRefundPercentage) 0x336409fd
setRespectedGameType(address _portal,uint32 _gameType) 0xa1155ed9
setRespectedGameType(uint32 _gameType) 0x7fc48504
setReverseRecord(string name,uint256 signatureExpiry,uint256[] coinTypes,bytes signature) 0x528f3c80
setReverseRegistrar(address reverse_) 0x557499ba
setRevocation(bool status) 0xf545cb66
setRewardAddress(address host,address superToken,address rewardAddress) 0x32552908
setRewardOracle(address reward,address rewardOracle) 0x5453ba10
setRewardsController(address controller) 0xbee36bb3
setRoleAdmin(bytes32 role,bytes32 adminRole) 0x1e4e0091
setRoleAdmin(uint64 roleId,uint64 admin) 0x30cae187
setRoleGuardian(uint64 roleId,uint64 guardian) 0x52962952
setRoundTimingInfo((int64 offsetTimestamp,uint64 roundDurationSeconds,uint64 auctionClosingSeconds,uint64 reserveSubmissionSeconds) newRoundTimingInfo) 0xfed87be8
setRules(string _rules) 0xce0d8d20
setSafeMethod(bytes4 selector,bytes32 newMethod) 0x64f95acc
setScalar(uint256 _scalar) 0x70465597
setScoped(address target,bool scoped) 0x0e55e58c
setSeeder(address _seeder) 0xd50b31eb
setSequencerInbox(address _sequencerInbox) 0x4f61f850
setSequencerOracle(address newSequencerOracle) 0xf0aef31c
setSequencerReportedSubMessageCount(uint256 newMsgCount) 0xf81ff3b3
setSiloedBorrowing(address asset,bool siloed) 0xa7fa83b7
setSpeedLimit(uint64 limit) 0x4d7a060d
setStorage(bytes32 _key,bytes32 _value) 0x9b0b0fda
setSubnodeOwner(bytes32 node,bytes32 label,address owner) 0x06ab5923
setSubnodeOwner(bytes32 parentNode,string label,address owner,uint32 fuses,uint64 expiry) 0xc658e086
setSubnodeRecord(bytes32 node,bytes32 label,address owner,address resolver,uint64 ttl) 0x5ef2c7f0
setSubnodeRecord(bytes32 parentNode,string label,address owner,address resolver,uint64 ttl,uint32 fuses,uint64 expiry) 0x24c1af44
setSubregistry(uint256 anyId,address registry) 0x341ec559
setSuperTokenMinimumDeposit(address host,address superToken,uint256 value) 0x7f0558e4
setSupplyCap(address asset,uint256 newSupplyCap) 0x571f03e5
setSupportedInterface(bytes4 interfaceId,bool supported) 0x7f73528b
setSwapEnabled(bool swapEnabled) 0xe01af92c
setSwapFeePercentage(uint256 swapFeePercentage) 0x38e9922e
setTTL(bytes32 node,uint64 ttl) 0x14ab9038
setTTL(bytes32 node,uint64 ttl,bool approved) 0xa1226948
setTarget(address _target) 0x776d1a01
setTargetAdminDelay(address target,uint32 newDelay) 0xd22b5989
setTargetAllowed(address target,bool allow) 0x3a3d56fa
setTargetClosed(address target,bool closed) 0x167bd395
setTargetConfig((address target,uint8 operation) _targetConfig) 0xbb225da2
setTargetFunctionRole(address target,bytes4[] selectors,uint64 roleId) 0x08d6122d
setTargets(uint256 newLowerTarget,uint256 newUpperTarget) 0x9f11080e
setTemplate(uint256 templateId) 0x5fc1188d
setTemplates((address routerTemplate,address standardGatewayTemplate,address customGatewayTemplate,address wethGatewayTemplate,address feeTokenBasedRouterTemplate,address feeTokenBasedStandardGatewayTemplate,address feeTokenBasedCustomGatewayTemplate,address upgradeExecutor) _l1Templates,address _l2TokenBridgeFactoryTemplate,address _l2RouterTemplate,address _l2StandardGatewayTemplate,address _l2CustomGatewayTemplate,address _l2WethGatewayTemplate,address _l2WethTemplate,address _l2MulticallTemplate,address _l1Weth,address _l1Multicall,uint256 _gasLimitForL2FactoryDeployment) 0x81fb9184
setTemplates(address _bridgeCreator,address _osp,address _challengeManagerLogic,address _rollupAdminLogic,address _rollupUserLogic,address _upgradeExecutorLogic,address _validatorWalletCreator,address _l2FactoriesDeployer) 0xf0dae494
setTest(uint256 newNum) 0x6ca1f933
setText(bytes32 node,string key,string value) 0x10f13a8c
setTimeBuffer(uint256 _timeBuffer) 0x7120334b
setToken(address _token) 0x144fa6d7
setTokenRateCacheDuration(address token,uint256 duration) 0xf4b7964d
setTransactionUnwrapper(address to,bytes4 selector,address adapter) 0x2916a9af
setTransferAddress(string name,address transfer) 0xdcccb41d
setTransferStrategy(address reward,address transferStrategy) 0xe15ac623
setTransferor((address addr,uint64 fixedUntilRound) transferor) 0xbef0ec74
setTrustedForwarder(address _newTrustedForwarder) 0xda742228
setTxBaseFee(address aggregator,uint256 feeInL1Gas) 0x5be6888b
setTxCooldown(uint256 cooldown) 0xebb2b4a2
setTxExpiration(uint256 expiration) 0x9b56d5be
setTxNonce(uint256 _nonce) 0x46ba2307
setUint(bytes32 _slot,uint256 _value) 0xe2a4853a
setUnbackedMintCap(address asset,uint256 newUnbackedMintCap) 0x145f5892
setUnsafeBlockSigner(address _unsafeBlockSigner) 0x18d13918
setUp() 0x0a9254e4
setUp(bytes initParams) 0xa4f9edbf
setUpInlined() 0x8fe30c69
setUpgradeContract(address _upgradeAddress) 0xb6bcad26
setUpgrading(bool _upgrading) 0x07c8f7b0
setUsdcOwnershipTransferrer(address _usdcOwnershipTransferrer) 0x54d3a598
setUserEMode(uint8 categoryId) 0x28530a47
setUserEModeOnBehalfOf(uint8 categoryId,address onBehalfOf) 0x4ba06814
setUserUseReserveAsCollateral(address asset,bool useAsCollateral) 0x5a3b74b9
setUserUseReserveAsCollateral(bytes32 args) 0x4d013f03
setUserUseReserveAsCollateralOnBehalfOf(address asset,bool useAsCollateral,address onBehalfOf) 0x972b35fa
setValidKeyset(bytes keysetBytes) 0xd1ce8da8
setValidator(address[] _validator,bool[] _val) 0xa3ffb772
setValidatorAfkBlocks(uint64 newAfkBlocks) 0xf112cea3
setValidatorWhitelistDisabled(bool _validatorWhitelistDisabled) 0xa2b4f1d8
setValueAllowedOnTarget(address target,bool allow) 0xb832aec5
setVotingDelay(uint256 newVotingDelay) 0x70b0f660
setVotingDelay(uint48 newVotingDelay) 0x79051887
setVotingPeriod(uint256 newVotingPeriod) 0xea0217cf
setVotingPeriod(uint32 newVotingPeriod) 0xe540d01d
setWasmBlockCacheSize(uint16 count) 0x380f1457
setWasmExpiryDays(uint16 _days) 0xaac68018
setWasmFreePages(uint16 pages) 0x3f37a846
setWasmInitCostScalar(uint64 percent) 0x67e0718f
setWasmKeepaliveDays(uint16 _days) 0x2a9cbe3e
setWasmMaxSize(uint32 size) 0x455ec2eb
setWasmMaxStackDepth(uint32 depth) 0x4567cc8e
setWasmMinInitGas(uint8 gas,uint16 cached) 0x8293405e
setWasmModuleRoot(bytes32 newWasmModuleRoot) 0x89384960
setWasmPageGas(uint16 gas) 0xaaa619e0
setWasmPageLimit(uint16 limit) 0x6595381a
setWhitelist(address[] user,bool[] val) 0x3b99adf7
setWhitelistedDeployer(address _deployer,bool _isWhitelisted) 0x08fd6322
setZonehash(bytes32 node,bytes hash) 0xce3decdc
set_base_uri(string _base_uri) 0xaf1c5211
set_delegation_status(address _receiver,address _delegator,bool _status) 0x0c405197
set_reward_distributor(address _reward_token,address _distributor) 0x058a3a24
set_reward_duration(address _token,uint256 _duration) 0xd88449ee
set_rewards(address _reward_contract,bytes32 _claim_sig,address[8] _reward_tokens) 0x47d2d5d3
set_rewards_receiver(address _receiver) 0xbdf98116
settle() 0x11da60b4
settle(address[] tokens,uint256[] clearingPrices,(uint256 sellTokenIndex,uint256 buyTokenIndex,address receiver,uint256 sellAmount,uint256 buyAmount,uint32 validTo,bytes32 appData,uint256 feeAmount,uint256 flags,uint256 executedAmount,bytes signature)[] trades,(address target,uint256 value,bytes callData)[][3] interactions) 0x13d79a0b
settleAuction() 0xa4d0a17e
settleBalance(address account,int256 delta) 0xcf97256d
settleCurrentAndCreateNewAuction() 0xf25efffc
settleFor(address recipient) 0x3dd45adb
setup(address token_addr) 0x66d38203
setup(address[] _owners,uint256 _threshold,address to,bytes data,address fallbackHandler,address paymentToken,uint256 payment,address paymentReceiver) 0xb63e800d
setup(address[] _owners,uint256 _threshold,address to,bytes data,address paymentToken,uint256 payment,address paymentReceiver) 0xa97ab18a
setupOpChain() 0xaf18f618
setupOpPlasma() 0xe0e16d90
setupSuperchain() 0x3ac694a7
setupToL2(address l2Singleton) 0xfe51f643
showLiveness() 0x4c205d0d
signMessage(bytes _data) 0x85a5affe
signTypedMessage(bytes domain,bytes message,((uint8 _type,uint256[] fields)[] typeTree,bytes32[] typeHashes) types) 0x76459ade
simple(uint256) 0xd3227572
simulate(address targetContract,bytes calldataPayload) 0xbd61951d
simulate(address to,uint256 value,bytes data,uint8 operation) 0x1c5fb211
simulateAndRevert(address targetContract,bytes calldataPayload) 0xb4faba09
simulateDelegatecall(address targetContract,bytes calldataPayload) 0xf84436bd
simulateDelegatecallInternal(address targetContract,bytes calldataPayload) 0x43218e19
simulateTrade((address owner,address receiver,address sellToken,address buyToken,uint256 sellAmount,uint256 buyAmount,bytes32 sellTokenBalance,bytes32 buyTokenBalance) trade,(address target,uint256 value,bytes callData)[][3] interactions) 0x924fcc3a
skim(address to) 0xbc25cf77
skipExpired() 0xb19d4758
snapshot() 0x9711715a
solveGame() 0x2bb19183
squeezeLPP(address _claimant,uint256 _uuid,(uint64[25] state) _stateMatrix,(bytes input,uint256 index,bytes32 stateCommitment) _preState,bytes32[] _preStateProof,(bytes input,uint256 index,bytes32 stateCommitment) _postState,bytes32[] _postStateProof) 0xd18534b5
stake(address to,uint256 amount) 0xadc9772e
stakeETH(address recipient,uint256 amount,uint256 outputReference) 0x2cbec84e
stakeETHAndWrap(address recipient,uint256 amount,uint256 outputReference) 0x1089e5e3
stakeOnNewAssertion(((bytes32 prevPrevAssertionHash,bytes32 sequencerBatchAcc,(bytes32 wasmModuleRoot,uint256 requiredStake,address challengeManager,uint64 confirmPeriodBlocks,uint64 nextInboxPosition) configData) beforeStateData,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) beforeState,((bytes32[2] bytes32Vals,uint64[2] u64Vals) globalState,uint8 machineStatus,bytes32 endHistoryRoot) afterState) assertion,bytes32 expectedAssertionHash) 0x3b86de19
stakeToken((address rewardToken,address pool,uint256 startTime,uint256 endTime,address refundee) key,uint256 tokenId) 0xf2d2909b
startAmplificationParameterUpdate(uint256 rawEndValue,uint256 endTime) 0x2f1a0bc9
startAuction(bytes32 _hash) 0xede8acdb
startAuctions(bytes32[] _hashes) 0xe27fe50f
startAuctionsAndBid(bytes32[] hashes,bytes32 sealedBid) 0xfebefd61
startBlock(uint256 l1BaseFee,uint64 l1BlockNumber,uint64 l2BlockNumber,uint64 timePassed) 0x6bf6a42d
startDistributionForToken(address gauge,address token) 0xd85b7a61
startDistributions(address gauge) 0x0089fac3
startEpochTimeWrite() 0xa228bced
startRootTransfer() 0x11f13145
startStreamToSelf(address _originAccount,int96 _flowRate) 0xbddd7ec3
startStreamToSuperApp(address _superApp,int96 _flowRate) 0xb6e1b561
start_epoch_time_write() 0xadc4cf43
staticDynamic(uint256,bytes) 0xcc93bff9
staticDynamicDynamic32(address,bytes,uint32[]) 0xa98ef1cf
staticFn(bytes4) 0x64664d13
staticTuple((uint256 a,address b),uint256) 0x1adae90b
status(string _name,uint8 _status) 0x9bc94d01
step(bytes _stateData,bytes _proof,bytes32 _localContext) 0xe14ced32
step(uint256 _claimIndex,bool _isAttack,bytes _stateData,bytes _proof) 0xd8cc1a3c
stop() 0x07da68f5
stopAmplificationParameterUpdate() 0xeb0f24d6
stopStreamToSelf(address _originAccount) 0xfae7e7e4
stopStreamToSuperApp(address _sender,address _receiver) 0x1d5ae1b5
submitBatchSpendingReport(address batchPoster,bytes32 dataHash) 0x7a88b107
submitCombinedClaim(bytes name,address claimant,string email) 0xfb2f72d0
submitExactClaim(bytes name,address claimant,string email) 0xa8712e8c
submitPrefixClaim(bytes name,address claimant,string email) 0x4d4de844
submitProposal(bytes32[] txHashes,address strategy,bytes data) 0xf72d9c3a
submitRRSet(bytes input,bytes sig,bytes proof) 0x4d46d581
submitRRSets(bytes data,bytes proof) 0x76a14d1d
submitRetryable(bytes32 requestId,uint256 l1BaseFee,uint256 deposit,uint256 callvalue,uint256 gasFeeCap,uint64 gasLimit,uint256 maxSubmissionFee,address feeRefundAddress,address beneficiary,address retryTo,bytes retryData) 0xc9f95d32
submitTransaction(address destination,uint256 value,bytes data) 0xc6427474
submitVote(uint256 proposalId,bool support) 0x612c56fa
submitVoteBySignature(uint256 proposalId,bool support,uint8 v,bytes32 r,bytes32 s) 0xaf1e0bd3
supply(address asset,uint256 amount) 0xf2b9fdb8
supply(address asset,uint256 amount,address onBehalfOf,uint16 referralCode) 0x617ba037
supply(bytes32 args) 0xf7a73840
supplyFrom(address from,address dst,address asset,uint256 amount) 0x90323177
supplyTo(address dst,address asset,uint256 amount) 0x4232cd63
supplyWithPermit(address asset,uint256 amount,address onBehalfOf,uint16 referralCode,uint256 deadline,uint8 permitV,bytes32 permitR,bytes32 permitS) 0x02c205f0
supplyWithPermit(bytes32 args,bytes32 r,bytes32 s) 0x680dd47c
swap((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,(bool zeroForOne,int256 amountSpecified,uint160 sqrtPriceLimitX96) params) 0x1e2817de
swap((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,(bool zeroForOne,int256 amountSpecified,uint160 sqrtPriceLimitX96) params,bytes hookData) 0xf3cd914c
swap((bytes32 poolId,uint256 assetInIndex,uint256 assetOutIndex,uint256 amount,bytes userData)[] swaps,address[] tokens,(uint256 sellTokenIndex,uint256 buyTokenIndex,address receiver,uint256 sellAmount,uint256 buyAmount,uint32 validTo,bytes32 appData,uint256 feeAmount,uint256 flags,uint256 executedAmount,bytes signature) trade) 0x845a101f
swap((bytes32 poolId,uint8 kind,address assetIn,address assetOut,uint256 amount,bytes userData) singleSwap,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds,uint256 limit,uint256 deadline) 0x52bbbe29
swap((bytes32 poolId,uint8 kind,address assetIn,address assetOut,uint256 amount,bytes userData) singleSwap,(address sender,bool fromInternalBalance,address recipient,bool toInternalBalance) funds,uint256 limit,uint256 deadline,uint256 value,uint256 outputReference) 0x2e6272ea
swap(address recipient,bool zeroForOne,int256 amountSpecified,uint160 sqrtPriceLimitX96,bytes data) 0x128acb08
swap(uint256 amount0Out,uint256 amount1Out,address to,bytes data) 0x022c0d9f
swapAndDeposit(address assetToSwapFrom,address assetToSwapTo,uint256 amountToSwap,uint256 minAmountToReceive,uint256 swapAllBalanceOffset,bytes swapCalldata,address augustus,(uint256 amount,uint256 deadline,uint8 v,bytes32 r,bytes32 s) permitParams) 0xd3454a35
swapAndRepay(address collateralAsset,address debtAsset,uint256 collateralAmount,uint256 debtRepayAmount,uint256 debtRateMode,uint256 buyAllBalanceOffset,bytes paraswapData,(uint256 amount,uint256 deadline,uint8 v,bytes32 r,bytes32 s) permitSignature) 0x4db9dc97
swapBorrowRateMode(address asset,uint256 interestRateMode) 0x94ba89a2
swapBorrowRateMode(bytes32 args) 0x1fe3c6f3
swapETHForExactTokens(address router,uint256 amountOut,address[] path,address to,uint256 deadline) 0xb05f579e
swapETHForExactTokens(uint256 amountOut,address[] path,address to,uint256 deadline) 0xfb3bdb41
swapExactETHForTokens(address router,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0xfde1adda
swapExactETHForTokens(uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x7ff36ab5
swapExactETHForTokensSupportingFeeOnTransferTokens(uint256 amountOutMin,address[] path,address to,uint256 deadline) 0xb6f9de95
swapExactTokensForETH(address router,uint256 amountIn,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x9c91fcb5
swapExactTokensForETH(uint256 amountIn,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x18cbafe5
swapExactTokensForETHSupportingFeeOnTransferTokens(uint256 amountIn,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x791ac947
swapExactTokensForTokens(address router,uint256 amountIn,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x375734d9
swapExactTokensForTokens(uint256 amountIn,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x38ed1739
swapExactTokensForTokensSupportingFeeOnTransferTokens(uint256 amountIn,uint256 amountOutMin,address[] path,address to,uint256 deadline) 0x5c11d795
swapOwner(address prevOwner,address oldOwner,address newOwner) 0xe318b52b
swapToPrice(address tokenA,address tokenB,uint256 truePriceTokenA,uint256 truePriceTokenB,uint256 maxSpendTokenA,uint256 maxSpendTokenB,address to,uint256 deadline) 0xbef90fd3
swapTokensForExactETH(address router,uint256 amountOut,uint256 amountInMax,address[] path,address to,uint256 deadline) 0xfa3219d5
swapTokensForExactETH(uint256 amountOut,uint256 amountInMax,address[] path,address to,uint256 deadline) 0x4a25d94a
swapTokensForExactTokens(address router,uint256 amountOut,uint256 amountInMax,address[] path,address to,uint256 deadline) 0x22b58410
swapTokensForExactTokens(uint256 amountOut,uint256 amountInMax,address[] path,address to,uint256 deadline) 0x8803dbee
sweepDoubleEntrypointToken(address[] tokens) 0x0306ae12
sweepFunds() 0xa8d6fe04
sweepSNXsBTC() 0x5f5fb036
sweepToken(address token,uint256 amountMinimum,address recipient) 0xdf2ab5bb
sweepTokenWithFee(address token,uint256 amountMinimum,address recipient,uint256 feeBips,address feeRecipient) 0xe0e189a0
sweepTokens(address token,address recipient,uint256 amount) 0x8b6ca32c
symbolicStorage(address) 0x2de059ae
sync() 0xfff6cae9
sync(address currency) 0xa5841194
syncIndexesState(address asset) 0xab2b51f6
syncName(address addr) 0x49a0e140
syncRatesState(address asset) 0x98c7da4e
take(address currency,address to,uint256 amount) 0x0b0d9c09
target() 0xd4b83992
temporaryApprove(address spender,uint256 value) 0x42232a4c
terminateAgreement(bytes32 id,uint256 dataLength) 0x27048397
testDynamic(string test,uint256 test2,string test3,bool test4,uint8 test5,string test6,string test7) 0x273454bf
timestamp(bytes32 data) 0x4d003070
toggleDataURIEnabled() 0xdfe8478b
toggleFees(bool on) 0xa69ea776
toggle_approve_mint(address minter) 0xdd289d60
token() 0xfc0c546a
tokenToEthSwapInput(uint256,uint256,uint256) 0x95e3c50b
tokenToEthSwapOutput(uint256 eth_bought,uint256 max_tokens,uint256 deadline) 0x013efd8b
tokenToEthTransferInput(uint256 tokens_sold,uint256 min_eth,uint256 deadline,address recipient) 0x7237e031
tokenToEthTransferOutput(uint256 eth_bought,uint256 max_tokens,uint256 deadline,address recipient) 0xd4e4841d
tokenToExchangeSwapInput(uint256 tokens_sold,uint256 min_tokens_bought,uint256 min_eth_bought,uint256 deadline,address exchange_addr) 0xb1cb43bf
tokenToExchangeSwapOutput(uint256 tokens_bought,uint256 max_tokens_sold,uint256 max_eth_sold,uint256 deadline,address exchange_addr) 0xea650c7d
tokenToExchangeTransferInput(uint256 tokens_sold,uint256 min_tokens_bought,uint256 min_eth_bought,uint256 deadline,address recipient,address exchange_addr) 0xec384a3e
tokenToExchangeTransferOutput(uint256 tokens_bought,uint256 max_tokens_sold,uint256 max_eth_sold,uint256 deadline,address recipient,address exchange_addr) 0x981a1327
tokenToTokenSwapInput(uint256 tokens_sold,uint256 min_tokens_bought,uint256 min_eth_bought,uint256 deadline,address token_addr) 0xddf7e1a7
tokenToTokenSwapOutput(uint256 tokens_bought,uint256 max_tokens_sold,uint256 max_eth_sold,uint256 deadline,address token_addr) 0xb040d545
tokenToTokenTransferInput(uint256 tokens_sold,uint256 min_tokens_bought,uint256 min_eth_bought,uint256 deadline,address recipient,address token_addr) 0xf552d91b
tokenToTokenTransferOutput(uint256 tokens_bought,uint256 max_tokens_sold,uint256 max_eth_sold,uint256 deadline,address recipient,address token_addr) 0xf3c0efe9
tokensReceived(address operator,address from,address to,uint256 amount,bytes userData,bytes operatorData) 0x0023de29
tokensToSend(address operator,address from,address to,uint256 amount,bytes userData,bytes operatorData) 0x75ab9782
totalBorrowsCurrent() 0x73acee98
transfer(address collector,address token,address recipient,uint256 amount) 0xf18d03cc
transfer(address receiver,uint256 id,uint256 amount) 0x095bcdb6
transfer(address to,uint256 value) 0xa9059cbb
transfer(address token,address recipient,uint256 amount) 0xbeabacc8
transfer(bytes32 _hash,address newOwner) 0x79ce9fac
transfer(string name,address newOwner) 0xfbf58b3e
transferAddressManagerOwnership() 0x283d3e66
transferAdmin(address newAdmin) 0x75829def
transferAll(address recipient) 0xa3a7e7f3
transferAllowed(address cToken,address src,address dst,uint256 transferTokens) 0xbdcdc258
transferAndCall(address to,uint256 value) 0x1296ee62
transferAndCall(address to,uint256 value,bytes data) 0x4000aea0
transferAsset(address dst,address asset,uint256 amount) 0x439e2e45
transferAssetFrom(address src,address dst,address asset,uint256 amount) 0xc1ee2c18
transferDelayedWETHOwnership() 0xda23d8fe
transferDeposit(uint256 tokenId,address to) 0x26bfee04
transferDisputeGameFactoryOwnership() 0x7dd77610
transferExitAndCall(uint256 _exitNum,address _initialDestination,address _newDestination,bytes _newData,bytes _data) 0xbd5f3e7d
transferExpressLaneController(uint64 round,address newExpressLaneController) 0x007be2fe
transferFrom(address from,(address token,uint160 amount,address to)[] transferDetails) 0xeebea6a4
transferFrom(address from,address to,uint256 value) 0x23b872dd
transferFrom(address sender,address receiver,uint256 id,uint256 amount) 0xfe99049a
transferFrom(address token,address from,address to,uint160 amount) 0x9fc0d7da
transferFromAccounts((address account,address token,uint256 amount,bytes32 balance)[] transfers) 0x7d10d11f
transferFromAndCall(address from,address to,uint256 value) 0xd8fbe994
transferFromAndCall(address from,address to,uint256 value,bytes data) 0xc1d34b89
transferOnLiquidation(address from,address to,uint256 value) 0xf866c319
transferOwnership(address _owner,bool _isLocal) 0xb242e534
transferOwnership(address newOwner) 0xf2fde38b
transferProxyAdminOwnership() 0x076a8203
transferProxyToProxyAdmin(string _name) 0x46042e41
transferRegistrars(bytes32 _hash) 0x5ddae283
transferToVault(address _token) 0x9d4941d8
transferTokenFrom(address _token) 0x1481254d
transferTokenTo(address _token) 0x4b925019
transferUSDCRoles(address _owner) 0xc689fc34
transferUnderlyingTo(address target,uint256 amount) 0x4efecaa5
transferVerify(address cToken,address src,address dst,uint256 transferTokens) 0x6a56947e
transferWithAuthorization(address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce,bytes signature) 0xcf092995
transferWithAuthorization(address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce,uint8 v,bytes32 r,bytes32 s) 0xe3ee160e
transferorOf(address expressLaneController) 0x6a514beb
triggerConsumers(address newWhitelist,address[] targets) 0x37ca2617
triggerMetadataUpdate(uint256 tokenId) 0x2f388560
tryAggregate(bool requireSuccess,(address target,bytes callData)[] calls) 0xbce38bd7
tryAggregateGasRation(bool requireSuccess,(address target,bytes callData)[] calls) 0x2935cd90
tryBlockAndAggregate(bool requireSuccess,(address target,bytes callData)[] calls) 0x399542e9
tryConnectPoolFor(address pool,address memberAddr,bytes ctx) 0x2040fd39
tryTransitionAccountingPeriod(uint64 _maxTransitions) 0xa6629441
tryUpdateAnchorState() 0x838c2d1e
twoParamsStatic(uint256 a,uint256 b) 0x532298be
twoParamsStaticTupleStatic((uint256 a,bool b),uint256) 0xac477133
unBlacklist(address _account) 0x1a895266
unauthorizeAppFactory(address host,address factory) 0x25c955c3
unauthorizeExecutors(address[] executors) 0x1a1caf7f
uninstallModule(uint256 moduleTypeId,address module,bytes deInitData) 0xa71763a8
uniswapV2Call(address sender,uint256 amount0,uint256 amount1,bytes data) 0x10d1e85c
uniswapV3FlashCallback(uint256 fee0,uint256 fee1,bytes data) 0xe9cbafb0
uniswapV3MintCallback(uint256 amount0Owed,uint256 amount1Owed,bytes data) 0xd3487997
uniswapV3SwapCallback(int256 amount0Delta,int256 amount1Delta,bytes data) 0xfa461e33
unkillGauge() 0xd34fb267
unlistDomain(string name) 0xe34e7889
unlock(address _guy,uint256 _wad) 0x7eee288d
unlock(bytes data) 0x48c89491
unlockBond(uint256 challengedBlockNumber,bytes challengedCommitment) 0x93988233
unlockCallback(bytes data) 0x91dd7346
unlockStake() 0xbb9fe6bf
unpause() 0x3f4ba83a
unpauseDeposits() 0x63d8882a
unpauseWithdrawals() 0xe4c4be58
unregister(uint256 anyId) 0xa02b161e
unregisterAddressesProvider(address provider) 0x0de26707
unsafeCreateRetryableTicket(address to,uint256 l2CallValue,uint256 maxSubmissionCost,address excessFeeRefundAddress,address callValueRefundAddress,uint256 gasLimit,uint256 maxFeePerGas,bytes data) 0x6e6e8a6a
unsafeCreateRetryableTicket(address to,uint256 l2CallValue,uint256 maxSubmissionCost,address excessFeeRefundAddress,address callValueRefundAddress,uint256 gasLimit,uint256 maxFeePerGas,uint256 tokenTotalFeeAmount,bytes data) 0xb9b9a688
unscopeParameter(uint16 role,address targetAddress,bytes4 functionSig,uint8 paramIndex) 0x2e506a48
unsealBid(bytes32 _hash,uint256 _value,bytes32 _salt) 0x47872b42
unstakeToken((address rewardToken,address pool,uint256 startTime,uint256 endTime,address refundee) key,uint256 tokenId) 0xf549ab42
unwrap(bytes32 parentNode,bytes32 labelhash,address controller) 0xd8c9921a
unwrapAaveStaticToken(address staticToken,address sender,address recipient,uint256 amount,bool toUnderlying,uint256 outputReference) 0x7ab6e03c
unwrapAnyLD(bytes32 labelhash,address registrant,address controller) 0x83bb4d16
unwrapERC4626(address wrappedToken,address sender,address recipient,uint256 amount,uint256 outputReference) 0xefe69108
unwrapETH2LD(bytes32 labelhash,address registrant,address controller) 0x8b4dfa75
unwrapReaperVaultToken(address vaultToken,address sender,address recipient,uint256 amount,uint256 outputReference) 0xd293f290
unwrapUnbuttonToken(address wrapperToken,address sender,address recipient,uint256 amount,uint256 outputReference) 0x611b90dd
unwrapWETH9(uint256 amountMinimum,address recipient) 0x49404b7c
unwrapWETH9WithFee(uint256 amountMinimum,address recipient,uint256 feeBips,address feeRecipient) 0x9b2c0a37
unwrapWETHAndForwardETH(uint256 amount,address recipient) 0x8cf9a822
unwrapWstETH(address sender,address recipient,uint256 amount,uint256 outputReference) 0xdb4c0e91
update() 0xa2e62045
update(address tokenA,address tokenB) 0xc640752d
updateAToken((address asset,address treasury,address incentivesController,string name,string symbol,address implementation,bytes params) input) 0xbb01c37c
updateAgreementClass(address agreementClassLogic) 0x06cecba8
updateAgreementData(bytes32 id,bytes32[] data) 0xa1b2bf8b
updateAgreementStateSlot(address account,uint256 slotId,bytes32[] slotData) 0x090c415e
updateAuthority(address target,address newAuthority) 0x18ff183c
updateBlacklister(address _newBlacklister) 0xad38bf22
updateBridgeProtocolFee(uint256 bridgeProtocolFee) 0x3036b439
updateCachedProtocolSwapFeePercentage() 0xd60575ca
updateCode(address newAddress) 0x46951954
updateContracts(address host,address hostNewLogic,address[] agreementClassNewLogics,address superTokenFactoryNewLogic,address beaconNewLogic) 0x8e12552f
updateContributorRewards(address contributor) 0x741b2525
updateDelay(uint256 newDelay) 0x64d62353
updateDynamicLPFee((address currency0,address currency1,uint24 fee,int24 tickSpacing,address hooks) key,uint24 newDynamicLPFee) 0x52759651
updateERC165Cache(address account,bytes4 interfaceId) 0xa41e7d51
updateFlashloanPremium(uint128 flashLoanPremium) 0x9c1d5f00
updateFlashloanPremiumToProtocol(uint128 newFlashloanPremiumToProtocol) 0x1df970bd
updateFlashloanPremiumTotal(uint128 newFlashloanPremiumTotal) 0x8a493676
updateFlashloanPremiums(uint128 flashLoanPremiumTotal,uint128 flashLoanPremiumToProtocol) 0xbcb6e522
updateFlow(address token,address receiver,int96 flowRate,bytes ctx) 0x50209a62
updateFlow(address token,address sender,address receiver,int96 flowrate,bytes userData) 0x0c033991
updateFlowByOperator(address token,address sender,address receiver,int96 flowRate,bytes ctx) 0x354b9590
updateFlowOperatorPermissions(address token,address flowOperator,uint8 permissions,int96 flowRateAllowance,bytes ctx) 0x811b3d40
updateFlowOperatorPermissions(address token,address flowOperator,uint8 permissions,int96 flowrateAllowance) 0x30885591
updateIndex(address token,uint32 indexId,uint128 indexValue,bytes ctx) 0x7fbc7639
updateMasterMinter(address _newMasterMinter) 0xaa20e1e4
updateMemberUnits(address memberAddr,uint128 newUnits) 0x1b167777
updateMemberUnits(address untrustedPool,address memberAddress,uint128 newUnits,bytes ctx) 0x398c74e1
updateMiningParameters() 0xcb626ae2
updatePauser(address _newPauser) 0x554bab3c
updatePoolBeaconLogic(address newBeaconLogic) 0x2f89bf89
updatePriceRateCache(address token) 0xa0daaed0
updateProtocolFeePercentageCache() 0x0da0669c
updateProtocolFees(address currency,uint256 amount) 0x9612fe6a
updateQuorumNumerator(uint256 newQuorumNumerator) 0x06f3f9e6
updateReleaseMetadata(uint8 _release,bytes _releaseMetadata) 0x28375f67
updateRescuer(address newRescuer) 0x2ab60045
updateRollupAddress() 0x6ae71f12
updateRollupAddress(address _rollup) 0x919cc706
updateSendRoot(bytes32 sendRoot,bytes32 l2BlockHash) 0xa04cee60
updateStableDebtToken((address asset,address incentivesController,string name,string symbol,address implementation,bytes params) input) 0x7626cde3
updateSubscription(address token,uint32 indexId,address subscriber,uint128 units,bytes ctx) 0x232d2b58
updateSuperQuorumNumerator(uint256 newSuperQuorumNumerator) 0xc5cd8f33
updateSuperTokenFactory(address newFactory) 0x54fbc493
updateSuperTokenLogic(address token,address newLogicOverride) 0xfa6e0cfe
updateSwapFeeGradually(uint256 startTime,uint256 endTime,uint256 startSwapFeePercentage,uint256 endSwapFeePercentage) 0xb62c1f06
updateTimelock(address newTimelock) 0xa890c910
updateTimerCacheByChildren(bytes32 edgeId,uint256 maximumCachedTime) 0xedaab54a
updateTimerCacheByClaim(bytes32 edgeId,bytes32 claimingEdgeId,uint256 maximumCachedTime) 0x8826a370
updateTokenAllowState(address token,bool allowed) 0xdf8ca76a
updateTokenAllowStates(address[] tokens,bool allowed) 0x8d976172
updateTokenRateCache(address token) 0x2df2c7c0
updateVariableDebtToken((address asset,address incentivesController,string name,string symbol,address implementation,bytes params) input) 0xad4e6432
updateWeightsGradually(uint256 startTime,uint256 endTime,address[] tokens,uint256[] endWeights) 0x819c70f3
updateWeightsGradually(uint256 startTime,uint256 endTime,uint256[] endWeights) 0x3e569205
updateWhitelistSource(address newSource) 0x47466f98
update_mining_parameters() 0xd43b40fa
upgrade(address new_address) 0x0900f010
upgrade(address proxy,address implementation) 0x99a88ec4
upgrade(address superTokenAddr,address account,uint256 amount) 0x2a197298
upgrade(bytes name,bytes extraData) 0xc93ab3fd
upgrade(string name) 0x0da95761
upgrade(uint256 amount) 0x45977d03
upgradeAndCall(address proxy,address implementation,bytes data) 0x9623609d
upgradeByETH() 0xcf81464b
upgradeByETHTo(address to) 0x7687d19b
upgradeSecondaryTo(address newImplementation) 0x0d40a0fd
upgradeSecondaryToAndCall(address newImplementation,bytes data) 0x9846129a
upgradeTo(address newImplementation) 0x3659cfe6
upgradeTo(address to,uint256 amount,bytes userData) 0x5b9d09cc
upgradeToAndCall(address newImplementation,bytes data) 0x4f1ef286
upload(bytes buf) 0xce2ae159
user_checkpoint(address addr) 0x4b820093
validate(((address offerer,address zone,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount)[] offer,(uint8 itemType,address token,uint256 identifierOrCriteria,uint256 startAmount,uint256 endAmount,address recipient)[] consideration,uint8 orderType,uint256 startTime,uint256 endTime,bytes32 zoneHash,uint256 salt,bytes32 conduitKey,uint256 totalOriginalConsiderationItems) parameters,bytes signature)[]) 0x88147732
validatePaymasterUserOp((address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature) userOp,bytes32 userOpHash,uint256 maxCost) 0x52b7512c
validateUserOp((address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature) userOp,bytes32 userOpHash) 0x97003203
validateUserOp((address sender,uint256 nonce,bytes initCode,bytes callData,bytes32 accountGasLimits,uint256 preVerificationGas,bytes32 gasFees,bytes paymasterAndData,bytes signature) userOp,bytes32 userOpHash,uint256 missingAccountFunds) 0x19822f7c
validateUserOp((address sender,uint256 nonce,bytes initCode,bytes callData,uint256 callGasLimit,uint256 verificationGasLimit,uint256 preVerificationGas,uint256 maxFeePerGas,uint256 maxPriorityFeePerGas,bytes paymasterAndData,bytes signature) userOp,bytes32,uint256 missingAccountFunds) 0x3a871cdd
vaultPermit(address token,address owner,uint256 value,uint256 deadline,uint8 v,bytes32 r,bytes32 s) 0x8d64cfbc
vaultPermitDAI(address token,address holder,uint256 nonce,uint256 expiry,bool allowed,uint8 v,bytes32 r,bytes32 s) 0x959fc17a
veto(uint256 proposalId) 0x1d28dec7
vetoer() 0xd8bff440
vote_for_gauge_weights(address _gauge_addr,uint256 _user_weight) 0xd7136328
vote_for_many_gauge_weights(address[8] _gauge_addrs,uint256[8] _user_weight) 0x2e4e99a1
warpToProposeTime(uint256 _nextBlockNumber) 0xbcfceff2
withdraw() 0x3ccfd60b
withdraw(address _l2Token,uint256 _amount,uint32 _l1Gas,bytes _data) 0x32b7006d
withdraw(address asset,uint256 amount,address to) 0x69328dec
withdraw(address destination,uint256 amount) 0xf3fef3a3
withdraw(address payee) 0x51cff8d9
withdraw(bytes32 args) 0x8e19899e
withdraw(uint256 _value,bool _claim_rewards) 0x38d07436
withdraw(uint256 assets,address receiver,address owner) 0xb460af94
withdraw(uint256 streamId,address to,uint128 amount) 0xfdd46d60
withdraw(uint256) 0x2e1a7d4d
withdrawBalance() 0x5fd8c710
withdrawClaim(bytes32 claimId) 0x7cb68aa2
withdrawCollectedFees(address[] tokens,uint256[] amounts,address recipient) 0x6daefab6
withdrawCollectedManagementFees(address recipient) 0x5b77155e
withdrawERC20(address _asset,address _to) 0x9456fbcc
withdrawERC20(address _asset,address _to,uint256 _amount) 0x44004cc1
withdrawERC721(address _asset,address _to,uint256 _id) 0x4025feb2
withdrawETH() 0xe086e5ec
withdrawETH(address _to) 0x690d8320
withdrawETH(address _to,uint256 _amount) 0x4782f779
withdrawETH(address,uint256 amount,address to) 0x80500d20
withdrawETHWithPermit(address,uint256 amount,address to,uint256 deadline,uint8 permitV,bytes32 permitR,bytes32 permitS) 0xd4c40b6c
withdrawEth(address destination) 0x25e16063
withdrawEth(uint256 amount,address destination) 0xa158657c
withdrawFrom(address src,address to,address asset,uint256 amount) 0x26441318
withdrawFromPool() 0x26c0e5c5
withdrawFromPool(uint256 amount) 0x30fc43ed
withdrawFromStream(address collector,uint256 streamId,uint256 funds) 0x2f436bfa
withdrawFromStream(uint256 streamId,uint256 amount) 0x7a9b2c6c
withdrawFunds(address recipient,uint256 amount) 0xc1075329
withdrawFundsInCustody(address token) 0x6da8d054
withdrawLostNativeTokens(address receiver) 0xa2852784
withdrawMax() 0xe5cd8b6a
withdrawMax(uint256 streamId,address to) 0xea5ead19
withdrawMaxAndTransfer(uint256 streamId,address newRecipient) 0xc156a11d
withdrawMultiple(uint256[] streamIds,uint128[] amounts) 0x4cc55e11
withdrawPayments(address payee) 0x31b3eb94
withdrawReserves(address to,uint256 amount) 0xe478795d
withdrawStake(address withdrawAddress) 0xc23a5cea
withdrawStakeBackIntoPool() 0x9451944d
withdrawStakerFunds() 0x61373919
withdrawSurplus(uint256 totalSupply) 0xb0d1818c
withdrawSurplusFromYieldBackend() 0x4a3acda0
withdrawTo(address _l2Token,address _to,uint256 _amount,uint32 _l1Gas,bytes _data) 0xa3a79548
withdrawTo(address account,uint256 value) 0x205c2878
withdrawTo(address account,uint256[] tokenIds) 0x7c1b126c
withdrawTo(address to,address asset,uint256 amount) 0xc3b35a7e
withdrawToken(uint256 tokenId,address to,bytes data) 0x3c423f0b
wrap(bytes name,address wrappedOwner,address resolver) 0xeb8ae530
wrapAaveDynamicToken(address staticToken,address sender,address recipient,uint256 amount,bool fromUnderlying,uint256 outputReference) 0x433b0865
wrapAnyLD(string label,address wrappedOwner,uint16 ownerControlledFuses,address resolver) 0xb3d83810
wrapERC4626(address wrappedToken,address sender,address recipient,uint256 amount,uint256 outputReference) 0x6d307ea8
wrapETH2LD(string label,address wrappedOwner,uint16 ownerControlledFuses,address resolver) 0x8cf8b41e
wrapReaperVaultToken(address vaultToken,address sender,address recipient,uint256 amount,uint256 outputReference) 0xe8210e3c
wrapStETH(address sender,address recipient,uint256 amount,uint256 outputReference) 0x1c982441
wrapUnbuttonToken(address wrapperToken,address sender,address recipient,uint256 uAmount,uint256 outputReference) 0xabf6d399
xReceive(bytes32,uint256 _amount,address _asset,address _originSender,uint32 _origin,bytes _callData) 0xfd614f41
`;
