//! The look of the HTML page.

pub const STYLE: &str = r#"
:root { color-scheme: light dark; --ink: #1d2330; --paper: #fff; --faint: #5c6678; --line: #ccd3df; --tint: #eef2f8;
  --link: #1550b0; --state: #8a3ea6; --letter: #9c4a00; --good: #17703c; --bad: #b3261e; --found: #fff2b8; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e2e6ee; --paper: #161a22; --faint: #9aa5b8; --line: #3a4356; --tint: #222938;
    --link: #8db8ff; --state: #d6a2ec; --letter: #f0b070; --good: #6fd39a; --bad: #ff9289; --found: #4d4315; }
}
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid var(--line); }
h3 { margin: 1.4rem 0 .4rem; font-size: 1.05rem; }
p { margin: .4rem 0; }
a { color: var(--link); }
sub, sup { line-height: 0; }
bdi { font-family: ui-monospace, monospace; white-space: pre-wrap; }
.state { color: var(--state); font-style: italic; }
.letter { color: var(--letter); }
.headline { padding: .4rem .8rem; border-left: 4px solid var(--faint); background: var(--tint); font-size: 1.1rem; }
.equivalent { border-color: var(--good); }
.inequivalent { border-color: var(--bad); }
summary { cursor: pointer; }
.row { display: flex; gap: 0 .3rem; padding: .05rem .3rem; scroll-margin-top: 30vh; }
.row::before { content: ""; flex: 0 0 1rem; color: var(--faint); }
summary.row::before { content: "▸"; }
details[open] > summary.row::before { content: "▾"; }
.row > span { flex: 1 1 50%; }
.row > i { margin-left: 1.5rem; color: var(--faint); }
.row:has(> i:not(:empty)) { border-bottom: 1px dotted var(--line); }
.row b { margin-right: .4rem; }
.row:hover { background: var(--tint); }
.row:target { background: var(--found); }
details > summary.row ~ * { margin-left: .7rem; padding-left: .6rem; border-left: 1px solid var(--line); }
figure { max-height: 80vh; margin: .5rem 0; overflow: auto; border: 1px solid var(--line); border-radius: 6px;
  background: #fff; }
figure svg { display: block; margin: auto; }
.game { min-height: 12rem; padding: .8rem 1rem; border: 1px solid var(--line); border-radius: 6px; }
.position { display: none; scroll-margin-top: 30vh; }
.position:target, .game:not(:has(:target)) > .position:first-child { display: block; }
.board { display: flex; align-items: end; gap: 1.5rem; margin-bottom: .8rem; }
.board > p { font-size: 1.5rem; }
.stack { min-width: 4.5rem; max-width: 45%; text-align: center; }
.stack ol { margin: 0; padding: 0; list-style: none; border-bottom: 3px solid var(--ink); }
.stack li { padding: .1rem .8rem; border: 1px solid var(--faint); border-bottom: 0; }
.stack li:first-child { background: var(--tint); font-weight: bold; }
.choice { display: block; margin: .3rem 0; padding: .3rem .7rem; border: 1px solid var(--line); border-radius: 4px;
  background: var(--tint); color: inherit; text-decoration: none; }
.choice:hover, .choice:focus, details[open] > .choice:first-child { border-color: var(--link); }
.position details > summary ~ * { margin-left: 1.5rem; }
.lost { color: var(--bad); font-weight: bold; }
.again { text-align: right; font-size: .9rem; }
"#;
