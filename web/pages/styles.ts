/** Sent inside each page, so that one request paints it. The content security policy allows it by its hash. */
export const STYLES = `
:root {
  --page: #f4f4f7; --card: #fff; --well: #f1f1f5; --line: #e1e1e8; --text: #1a1a23; --muted: #5d5e6c;
  --accent: #4f46c8; --yes: #12724a; --no: #be2a3b; --abstain: #5d5e6c; --on-tone: #fff; --warning: #7d4a00;
  --accent-wash: #eeedfc; --yes-wash: #e4f5ec; --no-wash: #fdebed; --warning-wash: #fff4dc;
  --tone: var(--accent);
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f0f14; --card: #1a1a22; --well: #262631; --line: #30303c; --text: #ededf2; --muted: #a5a6b5;
    --accent: #aba6ff; --yes: #52d39a; --no: #ff8c97; --abstain: #a5a6b5; --on-tone: #0f0f14; --warning: #f7c96e;
    --accent-wash: #26244a; --yes-wash: #133025; --no-wash: #3a1b21; --warning-wash: #33280f;
  }
}
* { box-sizing: border-box; margin: 0; min-width: 0; }
[hidden] { display: none !important; }
body {
  max-width: 60rem; margin: auto; padding: 0 1rem; background: var(--page); color: var(--text);
  font: 1rem/1.45 -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif;
  overflow-wrap: anywhere; -webkit-text-size-adjust: 100%;
}
a { color: var(--accent); text-underline-offset: .15em; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
code { font: .8125rem/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
h1 { font-size: 1.5rem; line-height: 1.22; letter-spacing: -.015em; overflow: hidden; padding-bottom: .1em; }
h2, .card:is(details) > summary { font-size: 1rem; font-weight: 700; color: var(--text); }
ol, ul { padding: 0; list-style: none; }
footer { padding: 1.5rem 1rem 2rem; color: var(--muted); font-size: .8125rem; text-align: center; }
.yes { --tone: var(--yes); }
.no { --tone: var(--no); }
.abstain { --tone: var(--abstain); }
.note, .byline { color: var(--muted); font-size: .875rem; }

.masthead { display: flex; align-items: center; gap: .6rem; padding: 1rem 0; }
.masthead a { color: inherit; font-weight: 700; text-decoration: none; }
.home { flex: none; display: flex; }
.mark { flex: none; width: 2rem; height: 2rem; padding: .3rem; border-radius: .6rem; background: var(--accent); fill: var(--on-tone); }
.network { margin-left: auto; padding: .2rem .7rem; border: 1px solid var(--line); border-radius: 1rem; color: var(--muted); font-size: .8125rem; }
.heading { display: grid; gap: .35rem; padding: .4rem 0 1rem; }
.heading .callout { margin-top: .5rem; }
.eyebrow { color: var(--accent); font-size: .875rem; font-weight: 700; }
.byline, .row { display: flex; flex-wrap: wrap; align-items: center; gap: .25rem 1rem; }
.row { font-size: .875rem; }
.columns, .stack { display: grid; gap: .75rem; align-content: start; }
.card { padding: 1rem; border: 1px solid var(--line); border-radius: 1rem; background: var(--card); overflow: hidden; }
.card > * + *, #wallet > :not(:empty) ~ :not(:empty), .calls > li > * + *, #elsewhere > * + * { margin-top: .75rem; }
.problem { max-width: 30rem; margin: 12vh auto; padding: 2rem 1.5rem; text-align: center; }
.problem p { color: var(--muted); }
@media (min-width: 52rem) {
  h1 { font-size: 2rem; }
  .heading { padding: 1.5rem 0; }
  .columns { grid-template-columns: 1fr 23rem; }
  .columns, .stack { gap: 1rem; }
  .card:not(.problem) { padding: 1.25rem; }
}

summary { display: flex; align-items: center; gap: .6rem; margin: -.6rem 0; padding: .6rem 0; color: var(--muted); font-size: .875rem; cursor: pointer; list-style: none; }
summary::-webkit-details-marker { display: none; }
summary::after { content: ""; flex: none; width: .45rem; height: .45rem; margin: -.2rem .2rem 0 0; border: solid var(--muted); border-width: 0 2px 2px 0; transform: rotate(45deg); }
[open] > summary::after { margin-top: .2rem; transform: rotate(225deg); }
.card > summary, #elsewhere > summary { justify-content: space-between; }

.state, .quorum p, .listing li { display: flex; justify-content: space-between; align-items: center; gap: .25rem .75rem; }
.state, .quorum p { flex-wrap: wrap; color: var(--muted); font-size: .875rem; }
.pill { flex: none; padding: .2rem .7rem; border-radius: 1rem; background: var(--well); color: var(--muted); font-size: .8125rem; font-weight: 700; }
.pill.active, .pill.queued { background: var(--accent-wash); color: var(--accent); }
.pill.passed, .pill.executed { background: var(--yes-wash); color: var(--yes); }
.pill.rejected { background: var(--no-wash); color: var(--no); }
.bar { display: block; width: 100%; height: .625rem; border-radius: 1rem; background: var(--well); }
.bar rect { fill: var(--tone); }
.tally { display: grid; gap: .3rem; font-variant-numeric: tabular-nums; }
.tally div { display: grid; grid-template-columns: max-content 1fr 3.4rem; gap: .5rem; align-items: baseline; }
.tally.many div { grid-template-columns: minmax(0, 1fr) max-content 3.4rem; }
.tally dt { font-weight: 600; overflow-wrap: anywhere; }
.tally dt::before { content: ""; display: inline-block; width: .6rem; height: .6rem; margin-right: .5rem; border-radius: 50%; background: var(--tone); }
.tally dd { text-align: right; }
.tally dd + dd { color: var(--muted); font-size: .875rem; }
.quorum { padding-top: .75rem; border-top: 1px solid var(--line); }
.quorum strong { color: var(--text); }
.quorum .bar { height: .3rem; margin-top: .45rem; }

.calls { counter-reset: call; }
.calls > li + li { margin-top: .9rem; padding-top: .9rem; border-top: 1px solid var(--line); }
.calls .calls { padding-left: .75rem; border-left: 2px solid var(--line); }
.numbered > li > .summary::before { counter-increment: call; content: counter(call) ". "; color: var(--muted); }
.summary { font-size: 1.0625rem; }
.details { margin: .6rem 0; font-size: .875rem; }
.facts { display: grid; grid-template-columns: fit-content(35%) 1fr; gap: .4rem .9rem; align-items: baseline; font-size: .8125rem; }
.facts dt { color: var(--muted); }
.prose { font-size: .9375rem; }
.prose > * + *, .prose blockquote > * + *, .prose li > * + * { margin-top: .75rem; }
.prose h3 { font-size: .9375rem; }
.prose ul { padding-left: 1.25rem; list-style: disc; }
.prose ol { padding-left: 1.75rem; list-style: decimal; }
.prose pre { padding: .6rem; border-radius: .5rem; background: var(--well); white-space: pre-wrap; }
.prose blockquote { padding-left: .75rem; border-left: 2px solid var(--line); color: var(--muted); }
.prose table { width: 100%; border-collapse: collapse; font-size: .8125rem; }
.prose th, .prose td { padding: .3rem .4rem; border: 1px solid var(--line); text-align: start; vertical-align: top; }
.prose hr { border: 0; border-top: 1px solid var(--line); }
.host { color: var(--muted); font-size: .8125rem; }
.timeline li { position: relative; display: grid; padding: 0 0 .75rem 1.4rem; }
.timeline li:last-child { padding-bottom: 0; }
.timeline li::before { content: ""; position: absolute; left: 0; top: .35rem; width: .5rem; height: .5rem; border: 2px solid var(--accent); border-radius: 50%; }
.timeline .done::before { background: var(--accent); }
.timeline li:not(:last-child)::after { content: ""; position: absolute; left: .31rem; top: 1.3rem; bottom: -.15rem; border-left: 2px solid var(--line); }
.timeline strong { font-weight: 600; }
.search { display: flex; flex-wrap: wrap; gap: .5rem; }
input, select, textarea { min-height: 2.5rem; padding: .25rem .6rem; border: 1px solid var(--muted); border-radius: .65rem; background: var(--card); color: var(--text); font: inherit; }
::placeholder { color: var(--muted); }
.field { display: grid; gap: .25rem; font-weight: 600; }
.field > * { width: 100%; font-weight: 400; }
.search input { flex: 3 1 14rem; }
.search select { flex: 1 1 9rem; }
.paging { display: flex; justify-content: center; align-items: center; gap: 1.5rem; }
.paging a { padding: .5rem; }
.listing a { font-weight: 600; text-decoration: none; }
.listing li { padding: .6rem 0; border-top: 1px solid var(--line); }
.listing .button { flex: none; }
.sentence::first-letter { text-transform: uppercase; }
.below { margin-top: 1rem; }
.cast, .legend { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem; }
.voters li { padding: .6rem 0; border-top: 1px solid var(--line); }
.voters strong { color: var(--tone); }
.voters blockquote { margin-top: .3rem; padding-left: .75rem; border-left: 2px solid var(--line); font-size: .9375rem; overflow: hidden; }
.chart { display: block; width: 100%; height: 11rem; border-radius: .5rem; background: var(--well); }
.chart path { fill: none; stroke: var(--tone); stroke-width: 2.5; vector-effect: non-scaling-stroke; }
.chart .needed { stroke: var(--text); stroke-width: 1; stroke-dasharray: 5 4; }
.legend { justify-content: start; font-size: .875rem; }
.legend li::before { content: ""; display: inline-block; width: 1rem; margin: 0 .4rem .25rem 0; border-top: 3px solid var(--tone); }
.legend .needed::before { border-top: 1px dashed var(--text); }
.callout { padding: .65rem .8rem; border-radius: .65rem; background: var(--well); font-size: .9rem; }
.callout > strong, .callout > a { display: block; }
.callout a { color: inherit; }
.warning { background: var(--warning-wash); color: var(--warning); }
.danger { background: var(--no-wash); color: var(--no); }
.success { background: var(--yes-wash); color: var(--yes); }
.working { display: flex; flex-wrap: wrap; align-items: center; gap: 0 .6rem; }
.working a { flex-basis: 100%; padding-left: 1.6rem; }
.working::before { box-sizing: border-box; content: ""; width: 1rem; height: 1rem; border: 2px solid var(--line); border-top-color: var(--accent); border-radius: 50%; }
@media (prefers-reduced-motion: no-preference) { .working::before { animation: turn .9s linear infinite; } }
@keyframes turn { to { transform: rotate(1turn); } }

.choices { display: flex; gap: .25rem; padding: .25rem; border-radius: .85rem; background: var(--well); }
.choices a { flex: 1; padding: .65rem .25rem; border-radius: .65rem; color: var(--text); font-weight: 600; text-align: center; text-decoration: none; }
.choices :is([aria-current=true], [aria-current=page]) { background: var(--card); color: var(--tone); outline: 2px solid var(--tone); outline-offset: -2px; }
.choices a:focus-visible { outline-offset: 2px; }
.button, button {
  display: flex; justify-content: center; align-items: center; gap: .6rem; width: 100%; min-height: 3rem; padding: .5rem 1rem;
  border: 1px solid transparent; border-radius: .75rem; background: var(--accent); color: var(--on-tone);
  font: inherit; font-weight: 700; text-decoration: none; cursor: pointer;
}
button img { width: 1.5rem; height: 1.5rem; border-radius: .35rem; }
.primary { background: var(--tone); }
.plain { flex: 1 1 auto; width: auto; min-height: 2.75rem; background: none; color: var(--accent); font-size: .875rem; font-weight: 600; }
.small { border-color: var(--line); background: none; color: var(--text); font-weight: 600; }
.small { width: auto; min-height: 2.5rem; padding: .25rem .9rem; font-size: .875rem; }
#ways { margin-bottom: .75rem; }
.ways { display: flex; flex-wrap: wrap; gap: .5rem; }
.ways > * { flex: 1 1 9rem; width: auto; padding: .5rem; font-size: .9375rem; }
#walletconnect { flex-basis: 18rem; flex-wrap: wrap; gap: 0 .4rem; }
#walletconnect small { font-weight: 400; }
#ways .row { gap: .5rem; }
#ways .small { flex: 1 1 auto; }
#pairing { margin-top: .75rem; }
#actions { display: flex; flex-wrap: wrap; gap: .5rem; }
#account dl { display: grid; grid-template-columns: max-content 1fr; gap: .3rem 1rem; }
#account dt { color: var(--muted); }
#account dd { font-weight: 600; text-align: right; }
#account .note { margin-top: .4rem; }
#wallet { outline: 0; }
.card > .found + #elsewhere { padding-top: .9rem; border-top: 1px solid var(--line); }
#wallet:not(.found) + #elsewhere > summary { display: none; }
.scan { display: flex; align-items: center; gap: 1rem; color: var(--muted); font-size: .875rem; }
.scan button { margin-top: .6rem; }
#pairing .qr { width: 11rem; height: 11rem; }
.qr { flex: none; width: 9rem; height: 9rem; border: 1px solid var(--line); border-radius: .65rem; background: #fff; stroke: #000; shape-rendering: crispEdges; }
`.replace(/\n\s*/g, "");
