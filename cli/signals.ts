/** How long a stop may take. Docker kills after ten seconds. Posts that are cut off go out at the next start. */
const MAX_SHUTDOWN_MS = 9000;

/** Aborts at SIGINT or SIGTERM. A stop that takes too long, or a second signal, ends the process. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  let firstAt = 0;
  for (const name of ["SIGINT", "SIGTERM"]) {
    process.on(name, () => {
      // npm passes on a Ctrl-C that the terminal has already sent to us.
      if (stop.signal.aborted && Date.now() - firstAt > 500) process.exit(0);
      if (stop.signal.aborted) return;
      firstAt = Date.now();
      stop.abort();
      setTimeout(() => process.exit(0), MAX_SHUTDOWN_MS).unref();
    });
  }
  return stop.signal;
}
