import type { AccountAnswer } from "../signing/protocol.ts";

export interface PanelMessage {
  tone?: "working" | "success" | "warning" | "danger";
  text: string;
  link?: { label: string; url: string };
  /** Shown under the text. */
  more?: HTMLElement;
}

export interface Action {
  label: string;
  style?: "primary" | "plain";
  icon?: string;
  run(): void;
}

/** The part of the page that talks to the wallet. Everything in it is set as text. */
export interface Panel {
  show(message?: PanelMessage, actions?: Action[]): void;
  showAccount(address?: string, power?: AccountAnswer): void;
}

export function createPanel(root: HTMLElement): Panel {
  const part = (id: string): HTMLElement => root.querySelector(`#${id}`) as HTMLElement;
  const [account, status, actions] = [part("account"), part("message"), part("actions")];
  root.tabIndex = -1;
  root.hidden = false;
  return {
    show(message, buttons = []) {
      // The button that has the focus is about to go, and a keyboard's place on the page with it.
      if (actions.contains(document.activeElement)) root.focus({ preventScroll: true });
      status.replaceChildren(...(message ? [messageView(message), message.more ?? ""] : []));
      actions.replaceChildren(...buttons.map(buttonView));
    },
    showAccount(address, power) {
      account.replaceChildren(...(address ? accountView(address, power) : []));
    },
  };
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function messageView({ tone, text, link }: PanelMessage): HTMLElement {
  const view = element("p", { className: `callout ${tone ?? ""}` }, text);
  if (link)
    view.append(
      " ",
      element("a", { href: link.url, target: link.url.startsWith("#") ? "" : "_blank", rel: "noreferrer" }, link.label),
    );
  return view;
}

function buttonView({ label, style, icon, run }: Action): HTMLElement {
  const button = element("button", { type: "button", className: style ?? "", onclick: run }, label);
  // Any other icon would be a request to another site.
  if (icon?.startsWith("data:image/")) button.prepend(element("img", { src: icon, alt: "" }));
  return button;
}

function accountView(address: string, power: AccountAnswer | undefined): HTMLElement[] {
  const short = address.length > 13 ? `${address.slice(0, 6)}…${address.slice(-4)}` : address;
  const facts = element("dl", {}, element("dt", {}, "Account"), element("dd", { title: address }, short));
  if (power) facts.append(element("dt", {}, "Voting power"), element("dd", {}, power.powerText));
  return [facts, ...(power?.notes ?? []).map((note) => element("p", { className: "note" }, note))];
}
