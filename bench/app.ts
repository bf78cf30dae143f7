import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import type { Page } from '@playwright/test'
import { withApp, type App } from '../e2e/harness/app'
import { availableHosts } from '../e2e/harness/runtimes'
import { button, centreOf, cli, mapReady, openSample } from '../e2e/workbench'
import { quantile } from '../src/core/common/math'

const MOVES = 40
/** Some moves come before the sharp map has been asked for, and some while it is being computed. */
const PAUSES_MS = [50, 350]

/** Runs in the page: notes the time from each move of the pointer to the frame that shows a new raster. */
const STOPWATCH = `{
  window.latenciesMs = []
  let movedAt = null
  addEventListener('pointermove', (event) => event.buttons && (movedAt = event.timeStamp), true)
  const drawImage = CanvasRenderingContext2D.prototype.drawImage
  CanvasRenderingContext2D.prototype.drawImage = function (...args) {
    const from = this.canvas.matches('.raster') ? movedAt : null
    if (from !== null) {
      movedAt = null
      requestAnimationFrame(() => setTimeout(() => latenciesMs.push(performance.now() - from)))
    }
    drawImage.apply(this, args)
  }
}`

async function sampleSeconds(page: Page): Promise<number> {
  const started = performance.now()
  await openSample(page)
  return (performance.now() - started) / 1000
}

async function dragLatenciesMs(page: Page): Promise<number[]> {
  await mapReady(page)
  await page.evaluate(STOPWATCH)
  const { x, y } = await centreOf(button(page, / marker$/))
  await page.mouse.move(x, y)
  await page.mouse.down()
  for (let move = 1; move <= MOVES; move++) {
    await page.mouse.move(x + 100 * Math.cos(move / 4), y + 100 * Math.sin(move / 4))
    await page.waitForFunction((count) => (globalThis as { latenciesMs?: [] }).latenciesMs?.length === count, move)
    await page.waitForTimeout(PAUSES_MS[move % PAUSES_MS.length])
  }
  await page.mouse.up()
  return page.evaluate('latenciesMs')
}

/** The paper's Table I: 200,704 links of 64 beams, fitted by the default method. */
function largeProject(dir: string): string {
  const [survey, project] = [join(dir, 'large.csv'), join(dir, 'large.beamscape')]
  cli('simulate', '-o', survey)
  cli('fit', survey, '--tx-power', '30', '-o', project)
  rmSync(survey)
  return project
}

async function measure(app: App, project: string | undefined): Promise<void> {
  const seconds = await sampleSeconds(app.page)
  const latenciesMs = await dragLatenciesMs(await app.restart({ project: project ?? largeProject(app.dir) }))
  const [median, slow] = [0.5, 0.95].map((share) => quantile(latenciesMs, share).toFixed(0))
  console.log(`| ${app.host} | ${seconds.toFixed(1)} s | ${median} ms | ${slow} ms |`)
}

/** `npm run bench:app [-- --project FILE]` times the built app, in each host that this machine has. */
async function main(): Promise<void> {
  const { project } = parseArgs({ options: { project: { type: 'string' } } }).values
  console.log('| Host | Click to the sample’s sharp map | Drag to coarse map, median | 95th percentile |')
  console.log('|---|---|---|---|')
  for (const host of availableHosts()) await withApp(host, (app) => measure(app, project))
}

void main()
