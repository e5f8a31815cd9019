/** Makes a button copy its `data-copy` text. The button is hidden until then, since it needs a script. */
export function enableCopying(button: HTMLElement): void {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    const text = button.dataset.copy ?? "";
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => button.replaceChildren(label ?? ""), 2_000);
    } catch {
      // Chats' own browsers, and pages served without TLS, have no clipboard.
      prompt("Copy this:", text);
    }
  });
}
