import fc from "fast-check";
import { expect, test } from "vitest";
import { renderMarkdown } from "../../web/pages/markdown.ts";

const render = (text: string) => String(renderMarkdown(text));
const visible = (text: string) =>
  render(text)
    .replace(/<[^>]*>/g, "")
    .trim();

test("renders headings, lists, tables and code", () => {
  const html = render("# One\n\n- **a**\n\n| x |\n|--:|\n| 1 |\n\n`<b>`");
  expect(html).toMatch(/<h3>One<\/h3>.*<li><strong>a<\/strong><\/li>.*<td>1<\/td>.*<code>&lt;b&gt;<\/code>/s);
});

test.each([
  ["[the forum](https://forum.example/t/1)", "the forum (forum.example)"],
  ["https://forum.example/t/1", "https://forum.example/t/1"],
  ["[https://good.example](https://evil.example)", "https://good.example (evil.example)"],
  ["<https://good.example@evil.example/>", "https://good.example@evil.example/ (evil.example)"],
  ["[https://evil.example.good.example](https://evil.example)", "https://evil.example.good.example (evil.example)"],
  ["<https://аpple.example/>", "https://аpple.example/ (xn--pple-43d.example)"],
  ["![a chart](https://img.example/a.png)", "Image: a chart (img.example)"],
  ["[![](https://img.example/a.png)](https://to.example)", "Image (to.example)"],
  ["[run](javascript:alert(1)) [here](/leaf~1~yes)", "[run](javascript:alert(1)) [here](/leaf~1~yes)"],
  ["[nowhere]() ![]()", "nowhere Image"],
  ["See README.md &#x202e;now", "See README.md now"],
])("%s reads as %s", (text, expected) => expect(visible(text)).toBe(expected));

test("no text gives a tag, an attribute or a link of its own choosing", () => {
  const pieces = [
    ..."[]()<>!\"'`*_#|-:\\\n ",
    ...["](", "![", "```", "\n\n", "|--:|", "[a]: ", "[a]", "1. ", "&#x202e;", "\u202e", "&quot;", " onclick=x"],
    ...["https://a.example", "http://", "javascript:x", "data:image/png;base64,AA", "//b.example", "me@c.example"],
    ...["<script>", "<img src=x>", "<a href=x>", "<!--", "https://[", "%"],
  ];
  const allowed =
    /^<\/?(p|h3|ul|ol|li|em|strong|s|code|pre|blockquote|hr|br|table|thead|tbody|tr|th|td|a|span)( start="\d+"| class="(host" dir="ltr|language-[^"]*)"| href="https?:\/\/[^"]*" target="_blank" rel="[a-z ]+")?>$/;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: "max" }), (parts) => {
      const html = render(parts.join(""));
      for (const tag of html.match(/<[^>]*>?/g) ?? []) expect(tag).toMatch(allowed);
      expect(html).not.toContain("\u202e");
    }),
    { seed: 18, numRuns: 3000 },
  );
});
