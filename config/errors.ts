/** An error whose message tells the operator all they need, with the exit code that tells a supervisor. */
export abstract class ExitError extends Error {
  abstract readonly exitCode: number;
}

export class UsageError extends ExitError {
  readonly exitCode = 64;
}

/** Something is down or busy, so restarting later may work. */
export class TemporaryError extends ExitError {
  readonly exitCode = 75;
}

/** The config, a token or the database must be changed, so restarting will not help. */
export class ConfigError extends ExitError {
  readonly exitCode = 78;
}
