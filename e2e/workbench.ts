import { expect, type Locator, type Page, test } from '@playwright/test'
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { copyFileSync, cpSync, existsSync, renameSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** A map may have a fit before it, which takes longer than Playwright's usual wait on a busy machine. */
const FIT_MS = 120_000

/** Runs the built command line, and gives what it printed. */
export const cli = (...args: string[]) =>
  execFileSync(process.execPath, [resolve('out/main/cli.js'), ...args], { encoding: 'utf8', stdio: 'pipe' })

/** The file that a command writes into `dir`. It is made once in a run of the suite, and later tests get a copy. */
export function madeFile(dir: string, name: string, ...args: string[]) {
  const path = join(dir, name)
  const key = createHash('sha1')
    .update([name, ...args].join().replaceAll(dir, ''))
    .digest('hex')
  const kept = join(test.info().project.outputDir, 'made', key)
  if (existsSync(kept)) copyFileSync(kept, path)
  else {
    cli(...args, '-o', path)
    // The other worker must not find half a file.
    cpSync(path, `${kept}.${process.pid}`)
    renameSync(`${kept}.${process.pid}`, kept)
  }
  return path
}

/** A small georeferenced survey with beams, measured at 5 dBm. */
export const surveyFile = (dir: string) =>
  madeFile(dir, 'survey.csv', 'simulate', '--scenario', 'sample', '--relays', '8', '--ues', '150')

/** A project with that survey and a model of it. */
export function projectFile(dir: string) {
  const settings = ['--tx-power', '5', '--method', 'paper', '--cell', '10', '--name', 'First']
  return madeFile(dir, 'site.beamscape', 'fit', surveyFile(dir), ...settings)
}

/** Opens a step or a view. */
export const openTab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true }).click()

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true })

export const field = (within: Page | Locator, name: string) => within.getByRole('textbox', { name, exact: true })

export const chart = (page: Page, name: string) => page.getByRole('img', { name, exact: true })

export const choose = (page: Page, name: string, label: string) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label })

export const mapOf = (page: Page) => page.getByRole('application', { name: 'Map', exact: true })

export async function enter(input: Locator, value: number | string) {
  await input.fill(String(value))
  await input.press('Enter')
}

export async function chooseFromMenu(page: Page, menu: string, item: string) {
  await button(page, menu).click()
  await page.getByRole('menuitem', { name: item, exact: true }).click()
}

/** Waits until every map on the screen is sharp. */
export async function mapReady(page: Page) {
  await page.getByRole('region', { name: 'Legend' }).getByText('Unknown ground').waitFor({ timeout: FIT_MS })
  await page.locator('main:not(:has(.map-status[aria-busy=true]))').waitFor()
}

/** A chart that is drawn under a resting pointer shows no tooltip, so this hovers until one shows. */
export const expectTooltip = (chart: Locator, text: string | RegExp) =>
  expect(async () => {
    await chart.hover()
    await expect(chart.locator('.chart-tooltip')).toContainText(text, { timeout: 2000 })
  }).toPass({ timeout: 60_000 })

export async function openSample(page: Page) {
  await button(page, /^Open the sample/).click()
  await mapReady(page)
}

export async function centreOf(element: Locator) {
  const box = await element.boundingBox()
  if (!box) throw new Error('The element is not visible.')
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 }
}
