import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type * as Library from '../src/main/index'

export const BUILT = join(__dirname, '../out/main')

/** The built library, whose pool has the bundled worker. */
export const library = (): typeof Library => createRequire(__filename)(join(BUILT, 'node.js'))

export const succeeds = (program: string, ...args: string[]): boolean => spawnSync(program, args).status === 0

/** A Python that can import the given modules. Debian's packages are for /usr/bin/python3, which may not be first on the path. */
export function findPython(modules: string): string | undefined {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python']
  return candidates.find((each) => succeeds(each, '-c', `import ${modules}`))
}

/** A row of a Markdown table. */
export const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`)

/** NaN stands for what could not be measured. */
export const figure = (value: number, digits = 2): string => (Number.isNaN(value) ? '–' : value.toFixed(digits))

export const verdict = (missed: string[]): string => (missed.length > 0 ? `**no**: ${missed.join(', ')}` : 'yes')

/** Whether 90 % intervals hold too few of the measurements, or too many. */
export const missesCoverage = (share: number): boolean => share < 0.86 || share > 0.94

export function printHeader(cells: string[]): void {
  printRow(cells)
  printRow(cells.map(() => '---'))
}
