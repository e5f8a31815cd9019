/** A sleep that `wake` ends early. A wake that comes while nobody waits ends the next wait, so none is lost. */
export interface WakeSignal {
  wake(): void;
  wait(ms: number): Promise<void>;
}

export function createWakeSignal(): WakeSignal {
  let woken = false;
  let endWait: (() => void) | undefined;
  return {
    wake() {
      woken = true;
      endWait?.();
    },
    async wait(ms) {
      if (!woken) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, ms);
          endWait = () => {
            clearTimeout(timer);
            resolve();
          };
        });
      }
      [woken, endWait] = [false, undefined];
    },
  };
}
