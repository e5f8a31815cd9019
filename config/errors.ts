/** An error whose message tells the operator all they need, with the exit code that tells a supervisor. */
export abstract class ExitError extends Error {
  abstract readonly exitCode: number;
}

export class UsageError extends ExitError {
  readonly exitCode = 64;
}

/** Restarting later may work. */
export class TemporaryError extends ExitError {
  readonly exitCode = 75;
}

/** Restarting will not help. */
export class ConfigError extends ExitError {
  readonly exitCode = 78;
}
