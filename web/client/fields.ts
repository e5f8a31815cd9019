// The boxes in which a person types a reason, an amount or a delegate.

const inputs = (): HTMLInputElement[] => [...document.querySelectorAll<HTMLInputElement>("[data-field]")];

export function typedFields(): Record<string, string> {
  return Object.fromEntries(inputs().map(({ dataset, value }) => [dataset.field, value]));
}

export function onEdit(listener: () => void): void {
  for (const input of inputs()) input.addEventListener("input", listener);
}

/** What the server rendered for the link's own values is wrong once they are edited. */
export function dropStaleCallOnEdit(): void {
  onEdit(() => {
    for (const stale of document.querySelectorAll("[data-until-edited]")) stale.remove();
  });
}
