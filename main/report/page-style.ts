export const PAGE_STYLE = `
:root { color-scheme: light dark; --text: #1c1f26; --muted: #596170; --line: #dfe2e7; --grave: #b8261e; }
@media screen and (prefers-color-scheme: dark) {
  :root { --text: #ecedf0; --muted: #a9afbb; --line: #373a41; --grave: #ff958c; background: #1e1f23; }
}
body { margin: 0; color: var(--text); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 64em; margin: auto; padding: 2em 1.5em; }
h1 { margin: 0 0 0.5em; font-size: 1.7em; }
h2 { margin: 1.5em 0 0.5em; padding-bottom: 0.2em; border-bottom: 1px solid var(--line); font-size: 1.2em; }
h3 { margin: 1em 0 0.3em; color: var(--grave); font-size: 1em; }
h2, h3, [role=status] { break-after: avoid; }
p, ul { margin: 0.3em 0; }
ul { padding-left: 1.2em; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.1em 1.2em; margin: 0; }
dd { margin: 0; }
dt, small, thead, [role=status] { color: var(--muted); }
small { display: block; font-size: 0.9em; }
table { width: 100%; border-collapse: collapse; }
th, caption { text-align: left; font-weight: 600; }
tr, li, .chart { break-inside: avoid; }
.chart { margin: 0.8em 0; table-layout: fixed; }
.chart th { width: 44%; padding: 0.15em 0; font-weight: normal; }
.chart th + td { width: 5em; padding-right: 0.8em; text-align: right; font-variant-numeric: tabular-nums; }
svg { display: block; width: 100%; height: 0.9em; fill: #5f7ba6; }
.essential { fill: #d9822b; }
.useful { fill: #2563d9; }
.housekeeping { fill: #a5acb9; }
form:not([hidden]) { display: flex; flex-wrap: wrap; gap: 0.6em; align-items: center; }
form label { margin-right: auto; }
input, button { padding: 0.25em 0.6em; font: inherit; }
.files { font-size: 0.87em; }
.files th, .files td { padding: 0.3em 1em 0.3em 0; border-bottom: 1px solid var(--line); vertical-align: top; }
.files th, .files td + td { overflow-wrap: normal; }
.files td:nth-child(2), .files td:last-child:not(:first-child) { white-space: nowrap; }
.attention td:nth-child(2) { color: var(--grave); font-weight: 600; }
summary { padding: 0.3em 0; }
@page { margin: 16mm; @bottom-right { content: counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif; } }
@media print {
  :root { color-scheme: light; }
  body { font-size: 9.5pt; }
  main { max-width: none; padding: 0; }
  form:not([hidden]) { display: none; }
}
`;
