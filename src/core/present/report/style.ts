import type { ChartColours } from '../diagnostics/chart'

/** Blue and orange stay apart for colour-blind readers and in greyscale. */
export const COLOURS: ChartColours = {
  text: '#18202b',
  muted: '#586374',
  grid: '#dde2e9',
  accent: '#1f5fbf',
  los: '#1f6fd0',
  nlos: '#e8891c',
}

export const STYLE = `
@page { size: A4; margin: 14mm 16mm 15mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif; color: ${COLOURS.muted} } }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { max-width: 860px; margin: 0 auto; padding: 32px 24px; font: 14px/1.45 system-ui, sans-serif; color: ${COLOURS.text}; background: #fff; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.9em; line-height: 1.2 }
h2 { margin: 1.7em 0 .6em; padding-bottom: .25em; border-bottom: 1.5px solid ${COLOURS.text}; font-size: 1.2em; break-after: avoid }
h3 { margin: 0 0 .3em; font-size: 1em; break-after: avoid }
p { margin: .6em 0 }
header p, dt, figcaption, .note { color: ${COLOURS.muted} }
figcaption, .note { font-size: .88em }
.headline { display: grid; grid-template-columns: repeat(4, 1fr); gap: 10px; margin: 1.2em 0 }
.headline div { padding: 10px 12px; border: 1px solid ${COLOURS.grid}; border-radius: 6px; color: ${COLOURS.muted}; font-size: .88em }
.headline b { display: block; color: ${COLOURS.text}; font-size: 1.7em; line-height: 1.3 }
.warnings { margin: 0; padding: 8px 12px 8px 30px; border-left: 3px solid ${COLOURS.nlos}; background: #fdf5e9 }
.banner { padding: 8px 12px; border: 1.5px solid ${COLOURS.nlos}; border-radius: 6px; font-weight: 600 }
.wide { margin: 1em 0 }
dl { display: grid; grid-template-columns: 1fr 1fr; gap: 0 28px; margin: 0 }
dl div { display: grid; grid-template-columns: 1fr 1fr; gap: 10px; padding: 3px 0; border-bottom: 1px solid ${COLOURS.grid} }
dd { margin: 0 }
table { width: 100%; table-layout: fixed; margin: .9em 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 0 3px 12px; border-bottom: 1px solid ${COLOURS.grid}; text-align: right; vertical-align: top; overflow-wrap: normal }
th { color: ${COLOURS.muted}; font-size: .88em; vertical-align: bottom }
th:first-child, td:first-child { width: 20%; padding-left: 0; text-align: left; overflow-wrap: anywhere }
.compact table { table-layout: auto }
.compact th:first-child, .compact td:first-child { width: auto }
.compact td { white-space: nowrap }
.compact table { break-inside: auto }
.compact tr { break-inside: avoid }
.compact h3 { margin-top: 1.2em }
.dropped th:first-child { width: 55% }
.dropped td:last-child { overflow-wrap: anywhere }
.figures { display: grid; grid-template-columns: 1fr 1fr; gap: 14px 28px; margin-top: 1em }
figure { min-width: 0; margin: 0 }
figure svg { display: block; width: 100%; height: auto; margin-bottom: .3em }
figure, table, p, li, dl div, .whole { break-inside: avoid }
.page { break-before: page }
image { image-rendering: pixelated }
@media screen and (max-width: 640px) { dl, .figures { grid-template-columns: 1fr } .headline { grid-template-columns: 1fr 1fr } }
@media print { body { max-width: none; padding: 0; font-size: 9pt; line-height: 1.35 } .page h2 { margin-top: 0 } }
`
