import { escapeXml } from '../export/text'

/** Text that is already HTML. Anything else that is put into `markup` is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | null | false | readonly Part[]

function render(part: Part): string {
  if (part instanceof Markup) return part.text
  if (part === null || part === false) return ''
  return typeof part === 'object' ? part.map(render).join('') : escapeXml(String(part))
}

export const markup = (literals: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(literals.reduce((text, literal, i) => text + render(parts[i - 1]) + literal))

/** A figure with a true minus sign, or a dash where there is none. */
export function figure(value: number | null | undefined, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–'
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals }
  return value
    .toLocaleString('en-US', digits)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−')
}

export const percent = (share: number): string => `${figure(100 * share, 1)} %`

/** The first column is text; the others are figures. */
export const table = (header: readonly string[], rows: readonly (readonly string[])[]): Markup =>
  markup`<table><thead><tr>${header.map((title) => markup`<th>${title}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody></table>`

export const facts = (pairs: readonly (readonly [string, string])[]): Markup =>
  markup`<dl>${pairs.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`

export const section = (title: string, ...parts: Part[]): Markup =>
  markup`<section><h2>${title}</h2>${parts}</section>\n`

export const captioned = (picture: Markup, title: string, caption: string): Markup =>
  markup`<figure><h3>${title}</h3>${picture}<figcaption>${caption}</figcaption></figure>\n`
