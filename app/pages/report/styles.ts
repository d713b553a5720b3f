/** The console's colours. The page carries its own styles, since it must open with no server. */
export const STYLES = `
:root {
  color-scheme: light dark;
  --canvas: #f7f8fa; --surface: #fff; --subtle: #f3f4f7; --line: #e4e7ec;
  --ink: #1a1f2e; --muted: #596174; --accent: #4d3fdb;
  --success: #0b6b3f; --success-soft: #e4f7ec; --success-solid: #22a36a;
  --warning: #8a4b04; --warning-soft: #fef4dc; --warning-solid: #e9a020;
  --danger: #b4202f; --danger-soft: #fdecee; --danger-solid: #d42c3e;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --canvas: #0e1016; --surface: #161922; --subtle: #1e222d; --line: #272c39;
    --ink: #e9ebf1; --muted: #9fa7b9; --accent: #aba4ff;
    --success: #68d9a0; --success-soft: #122e23;
    --warning: #f3c267; --warning-soft: #33270f;
    --danger: #ff99a2; --danger-soft: #3a1a20;
  }
}
.success { --tone: var(--success); --soft: var(--success-soft); --solid: var(--success-solid); }
.warning { --tone: var(--warning); --soft: var(--warning-soft); --solid: var(--warning-solid); }
.danger { --tone: var(--danger); --soft: var(--danger-soft); --solid: var(--danger-solid); }

* { box-sizing: border-box; margin: 0; }
body {
  max-width: 62rem; margin: auto; padding: 1.5rem 1.25rem 3rem;
  background: var(--canvas); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 Inter, ui-sans-serif, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
}
h1 { font-size: clamp(1.6rem, 4.5vw, 2.4rem); line-height: 1.15; letter-spacing: -.025em; text-wrap: balance; }
h2 { font-size: 1.25rem; letter-spacing: -.01em; }
h3 { font-size: 1rem; }
h1, h2, h3, b { font-weight: 600; }
a, summary { color: var(--accent); }
a { white-space: nowrap; text-underline-offset: 2px; }
code, pre { font: .87em/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
code { display: inline-block; padding: 0 .35em; border-radius: 4px; background: #8892a822; }
small, .note { font-size: .8125rem; color: var(--muted); font-weight: 400; }
.muted, .description, .empty { color: var(--muted); font-weight: 400; }
section, footer { margin-top: 2.5rem; }
footer { font-size: .8125rem; text-align: center; }

.masthead { display: flex; flex-wrap: wrap; gap: .5rem 1rem; justify-content: space-between; align-items: center; }
.masthead .muted { font-size: .875rem; }
.brand { display: flex; gap: .6rem; align-items: center; font-weight: 600; }
.badge {
  display: inline-block; padding: .05rem .6rem; border-radius: 1rem; vertical-align: .12em;
  font-size: .8125rem; font-weight: 600; letter-spacing: 0;
  background: var(--soft, var(--line)); color: var(--tone, var(--ink));
}
.masthead .badge { margin-right: .4rem; vertical-align: baseline; }

.card, .hero { border: 1px solid var(--line); border-radius: 12px; background: var(--surface); }
.card { margin-top: .75rem; overflow: hidden; }
.hero { margin-top: 1.5rem; padding: clamp(1.25rem, 4vw, 2.25rem); border-top: 4px solid var(--solid); }
.hero > * + * { margin-top: .6rem; }
.hero + section, .callout + section { margin-top: 1rem; }
.eyebrow { color: var(--tone); font-size: .875rem; font-weight: 600; }
.hero .lead { margin-top: 1.25rem; font-size: 1.0625rem; }
.meter { display: flex; gap: 3px; height: 10px; print-color-adjust: exact; }
.meter span { min-width: 10px; border-radius: 5px; background: var(--solid); }
.meter .agreeing { background: var(--success-solid); }
.warning .meter .agreeing { background: var(--muted); opacity: .4; }
.callout { padding: 1.25rem; border: 1px solid var(--solid); border-radius: 12px; background: var(--soft); }
.callout h2 { color: var(--tone); font-size: 1.0625rem; }
.callout p { margin-top: .5rem; }

.tiles { display: grid; grid-template-columns: repeat(3, 1fr); gap: 1rem; margin-bottom: .6rem; }
.tile { margin: 0; padding: 1.1rem 1.25rem; }
.tile h2, .tile > .muted:last-child { font-size: .875rem; letter-spacing: 0; }
.figure { font-size: 1.65rem; font-weight: 600; letter-spacing: -.02em; line-height: 1.4; }
.figure + .figure { font-size: 1.1rem; }
.figure small { font-size: .875rem; letter-spacing: 0; white-space: nowrap; }

.row, .group, .empty, .card summary { padding: .8rem 1.25rem; }
.group { background: var(--subtle); }
.group p { margin-top: .2rem; }
.row { display: grid; grid-template-columns: 15rem 1fr 9.5rem; gap: .25rem 1.5rem; }
.row:not(:first-child), .card summary { border-top: 1px solid var(--line); }
.more .row { content-visibility: auto; contain-intrinsic-size: auto 5rem; }
.who > *, .cost > * { display: block; }
.what:last-child { grid-column: span 2; }
.what a, .file a { font-size: .8125rem; font-weight: 400; }
.cost { text-align: right; font-variant-numeric: tabular-nums; }
summary { padding-top: .8rem; cursor: pointer; font-weight: 500; }
.list { padding: 1rem 1.25rem 1rem 2.5rem; }
.list:empty { display: none; }
.list li + li { margin-top: .5rem; }
.file h3 { display: flex; justify-content: space-between; align-items: center; }
pre { padding: 1rem 1.25rem; white-space: pre-wrap; }

@media screen and (max-width: 46rem) {
  body { padding-inline: .875rem; }
  .tiles, .row { grid-template-columns: 1fr; }
  .tiles { gap: .5rem; }
  .what:last-child { grid-column: auto; }
  .cost { text-align: left; }
  .cost > * { display: inline; margin-right: .4rem; }
}
@media print {
  html { font-size: 12px; }
  body { max-width: none; padding: 0; background: none; font-size: 1rem; }
  a { display: none; }
  .card { overflow: visible; }
  .more .row { content-visibility: visible; }
  .row, .tile, .hero, li { break-inside: avoid; }
  h2, .description, .group { break-after: avoid; }
}
`;
