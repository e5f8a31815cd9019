/** What Telegram turns into a link in plain text. The patterns are a little wide, since its server's own detector is not public. */
const TOKENS = new RegExp(
  [
    /@\w+/u,
    /(?<!\w)\/\w+/u,
    // A hashtag needs a letter, so "#5" is safe.
    /#[\p{N}\p{M}_·\u200c]*\p{L}[\p{L}\p{N}\p{M}_·\u200c]*/u,
    /\$(?:[A-Za-z]+|1INCH)/u,
    /\+\d[\d -]{6,}\d/u,
    // A bank card's number is 13 to 19 digits, with or without spaces and hyphens.
    /(?<![\w.,])\d(?:[ -]*\d){12,}/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

/** A scheme, a dot before what could be a top-level domain, or an IPv4 address. */
const URL_SIGN = /:\/\/|.\.\p{L}[\p{L}\p{M}]|\d\.\d+\.\d+\.\d/u;
/** A word without the brackets, quotes and stops around it. */
const WORD = /[^ ("'“‘](?:[^ ]*[^ )"'”’.,:;!?])?/g;

/** Marks each character that could become part of a URL, mention, command, hashtag, cashtag, phone or card number. */
export function findLiveText(text: string): Uint8Array {
  const live = new Uint8Array(text.length);
  const urls = [...text.matchAll(WORD)].filter(([word]) => URL_SIGN.test(word));
  for (const { index, 0: match } of [...urls, ...text.matchAll(TOKENS)]) live.fill(1, index, index + match.length);
  return live;
}
