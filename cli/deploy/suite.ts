// The transactions that deploy the contracts: one for each class that the chain lacks, and one for governance.
import { type Account, type EstimateFeeResponseOverhead, hash, type Invocations, RpcError } from "starknet";
import { canonicalFelt } from "../../chain/starknet/felt.ts";
import { accepted } from "./account.ts";
import { type ClassName, classHashOf, loadClass } from "./classes.ts";
import { constructorCalldata, type Genesis } from "./genesis.ts";

export interface Suite {
  governance: string;
  treasury: string;
  floatingToken: string;
  votingToken: string;
  /** The block that deployed governance. */
  firstBlock: number;
}

type Fees = EstimateFeeResponseOverhead[];
type Progress = (line: string) => void;
type Declaration = ReturnType<typeof loadClass> & { name: ClassName; classHash: string; compiledClassHash: string };

export interface Transactions {
  declarations: Declaration[];
  deployment: { classHash: string; constructorCalldata: string[] };
  /** One for each declaration and then the deployment's, as far as they were estimated. Each limits its transaction. */
  fees: Fees;
}

function estimate(account: Account, invocations: Invocations): Promise<Fees> {
  return account.estimateFeeBulk(invocations, { skipValidate: true });
}

/** The declaration of a class, or undefined if the chain has the class, whoever declared it. */
async function declarationOf(account: Account, name: ClassName): Promise<Declaration | undefined> {
  const classHash = classHashOf(name);
  try {
    await account.provider.getClassByHash(classHash);
    return undefined;
  } catch (error) {
    if (!(error instanceof RpcError && error.isType("CLASS_HASH_NOT_FOUND"))) throw error;
    const compiled = loadClass(name);
    const version = await account.provider.getStarknetVersion();
    return { ...compiled, name, classHash, compiledClassHash: hash.computeCompiledClassHash(compiled.casm, version) };
  }
}

/** The declarations of those classes that the chain lacks. */
export async function missingClasses(account: Account, names: ClassName[]): Promise<Declaration[]> {
  const declarations = await Promise.all(names.map((name) => declarationOf(account, name)));
  return declarations.filter((declaration) => declaration !== undefined);
}

export async function estimateDeclarations(account: Account, declarations: Declaration[]): Promise<Fees> {
  const estimates = declarations.map((payload) => estimate(account, [{ type: "DECLARE", payload }]));
  return (await Promise.all(estimates)).flat();
}

export async function sendDeclarations(
  account: Account,
  { declarations, fees }: Omit<Transactions, "deployment">,
  progress: Progress = () => {},
): Promise<void> {
  for (const [index, declaration] of declarations.entries()) {
    progress(`Declaring ${declaration.name}…`);
    const declared = await account.declare(declaration, { resourceBounds: fees[index]?.resourceBounds });
    await accepted(account, declared.transaction_hash);
  }
}

/** Finds out which transactions are needed. It signs nothing. */
export async function prepareTransactions(account: Account, genesis: Genesis): Promise<Transactions> {
  const names: ClassName[] = ["VotingToken", "Treasury", "Governance"];
  if (!genesis.existingToken) names.unshift("FloatingToken");
  return {
    declarations: await missingClasses(account, names),
    deployment: { classHash: classHashOf("Governance"), constructorCalldata: constructorCalldata(genesis) },
    fees: [],
  };
}

/**
 * Asks the node for the fees, unsigned. The deployment can be estimated only together with the declarations that it
 * needs, so where the node refuses so large a request, only the declarations are estimated.
 */
export async function estimateFees(account: Account, transactions: Transactions): Promise<Fees> {
  const declares: Invocations = transactions.declarations.map((payload) => ({ type: "DECLARE", payload }));
  try {
    return await estimate(account, [...declares, { type: "DEPLOY", payload: transactions.deployment }]);
  } catch (error) {
    const wouldFail = error instanceof RpcError && error.isType("TRANSACTION_EXECUTION_ERROR");
    if (wouldFail || declares.length === 0) throw error;
    return estimateDeclarations(account, transactions.declarations);
  }
}

/** Sends the transactions. Governance's constructor deploys the rest, and the account keeps no rights. */
export async function sendTransactions(
  account: Account,
  { declarations, deployment, fees }: Transactions,
  progress: Progress = () => {},
): Promise<Suite> {
  await sendDeclarations(account, { declarations, fees }, progress);
  const sent = await account.deploy(deployment, { resourceBounds: fees[declarations.length]?.resourceBounds });
  const governance = canonicalFelt(sent.contract_address[0]);
  // Said before waiting, so that an operator whose node then fails need not deploy twice.
  progress(`Deploying governance at ${governance} in transaction ${sent.transaction_hash}…`);
  const { block_number: firstBlock } = await accepted(account, sent.transaction_hash);

  const addressFrom = async (entrypoint: string): Promise<string> =>
    canonicalFelt((await account.provider.callContract({ contractAddress: governance, entrypoint }))[0]);
  return {
    governance,
    treasury: await addressFrom("get_treasury_address"),
    floatingToken: await addressFrom("get_floating_token_address"),
    votingToken: await addressFrom("get_governance_token_address"),
    firstBlock,
  };
}
