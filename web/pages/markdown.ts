// Renders a proposer's Markdown. Anyone can write it, so it gets no HTML, no images and no link that hides its host.
import { raw } from "hono/html";
import MarkdownIt, { type Token } from "markdown-it";

const INVISIBLE = /(?![\n\t\u200d])[\p{Cc}\p{Cf}\p{Cs}]/gu;

const markdown = new MarkdownIt({ html: false, linkify: true, breaks: true, maxNesting: 20 });
// Otherwise a file name such as "README.md" would become a link.
markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
markdown.validateLink = (url) => /^https?:\/\//i.test(url) && URL.canParse(url);

const { escapeHtml } = markdown.utils;
const { rules } = markdown.renderer;

function urlOf(token: Token | undefined, attribute: string): URL {
  return new URL(String(token?.attrGet(attribute)));
}

function openLink({ href }: URL): string {
  return `<a href="${escapeHtml(href)}" target="_blank" rel="noopener noreferrer nofollow ugc">`;
}

function hostNote({ host }: URL): string {
  return ` <span class="host" dir="ltr">(${escapeHtml(host)})</span>`;
}

rules.link_open = (tokens, index) => openLink(urlOf(tokens[index], "href"));

rules.link_close = (tokens, index) => {
  let start = index;
  while (start > 0 && tokens[start]?.type !== "link_open") start--;
  const url = urlOf(tokens[start], "href");
  const showsHost = start === index - 2 && `${tokens[start + 1]?.content}/`.startsWith(`${url.origin}/`);
  return `</a>${showsHost ? "" : hostNote(url)}`;
};

// Loading an image would tell its host who reads the page, so it becomes a link.
rules.image = (tokens, index) => {
  const image = tokens[index];
  const label = escapeHtml(image?.content ? `Image: ${image.content}` : "Image");
  const lastLinkTag = tokens.findLast(({ type }, at) => at < index && type.startsWith("link_"));
  // An empty address passes `validateLink` unasked.
  if (lastLinkTag?.type === "link_open" || !image?.attrGet("src")) return label;
  const url = urlOf(image, "src");
  return `${openLink(url)}${label}</a>${hostNote(url)}`;
};

// The page's own headings are h1 and h2, so the description's cannot pass for them.
rules.heading_open = () => "<h3>";
rules.heading_close = () => "</h3>\n";
// A column's alignment would be a style attribute, which the content security policy forbids.
rules.th_open = () => "<th>";
rules.td_open = () => "<td>";

markdown.core.ruler.push("drop_empty_links", ({ tokens }) => {
  for (const block of tokens) {
    let empty = false;
    block.children &&= block.children.filter((token) => {
      if (token.type === "link_open") empty = !token.attrGet("href");
      return !(empty && token.type.startsWith("link_"));
    });
  }
});

export function renderMarkdown(text: string): ReturnType<typeof raw> {
  // Entities such as `&#x202e;` turn into invisible characters only while rendering.
  return raw(markdown.render(text.replace(INVISIBLE, "")).replace(INVISIBLE, ""));
}
