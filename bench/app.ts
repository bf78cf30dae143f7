import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { loadavg, tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import type { Page } from '@playwright/test'
import { withApp } from '../e2e/harness/app'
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
      // The map draws within an animation frame, so this runs once that frame is out.
      setTimeout(() => latenciesMs.push(performance.now() - from))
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
  const { x, y } = await centreOf(button(page, / marker$/).last())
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

interface Dragged {
  label: string
  project: string
}

/** The paper's Table I, 200,704 links of 64 beams, and the real surveys that `dataDir` has. All by the default method. */
function fitProjects(dir: string, dataDir: string | undefined): Dragged[] {
  const [simulated, tokyo] = [join(dir, 'large.csv'), join(dataDir ?? '', 'tokyo-7ghz')]
  cli('simulate', '-o', simulated)
  const real = [
    ['Ottawa', join(dataDir ?? '', 'ottawa', 'train.csv.gz')],
    [
      ...['Tokyo with buildings', join(tokyo, 'train.csv.gz'), '--crs', 'EPSG:32654', '--frequency', '7'],
      ...['--buildings', join(tokyo, 'buildings.geojson')],
    ],
  ]
  return [['Table I', simulated, '--tx-power', '30'], ...(dataDir ? real : [])].flatMap(([label, survey, ...flags]) => {
    if (!existsSync(survey)) {
      console.error(`${label} is left out: there is no ${survey}.`)
      return []
    }
    const project = join(dir, `${label}.beamscape`)
    cli('fit', survey, ...flags, '-o', project)
    return { label, project }
  })
}

async function printTimes(dragged: readonly Dragged[]): Promise<void> {
  console.log('| Host | Work | Time, or median | 95th percentile | Load |')
  console.log('|---|---|---|---|---|')
  for (const host of availableHosts()) {
    const print = (...cells: string[]): void =>
      console.log(`| ${[host, ...cells, loadavg()[0].toFixed(1)].join(' | ')} |`)
    await withApp(host, async (app) => {
      print('Click to the sample’s sharp map', `${(await sampleSeconds(app.page)).toFixed(1)} s`, '')
      for (const { label, project } of dragged) {
        const latenciesMs = await dragLatenciesMs(await app.restart({ project }))
        print(
          `Drag to the coarse map, ${label}`,
          ...[0.5, 0.95].map((share) => `${quantile(latenciesMs, share).toFixed(0)} ms`),
        )
      }
    })
  }
}

/** `npm run bench:app [-- --data DIR | --project FILE…]` times the built app, in each host that this machine has. */
async function main(): Promise<void> {
  const { data, project } = parseArgs({
    options: { data: { type: 'string' }, project: { type: 'string', multiple: true } },
  }).values
  const dir = mkdtempSync(join(tmpdir(), 'beamscape-bench-'))
  try {
    const given = (project ?? []).map((path) => ({ label: basename(path, '.beamscape'), project: resolve(path) }))
    await printTimes([...(data || !project ? fitProjects(dir, data) : []), ...given])
  } finally {
    rmSync(dir, { recursive: true, force: true })
  }
}

void main()
