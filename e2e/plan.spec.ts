import type { Page } from '@playwright/test'
import { unzipSync } from 'fflate'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './harness'
import { expectDrawn } from './pixels'
import { button, centreOf, cli, enter, field, mapOf, mapReady, openTab } from './workbench'

const NAME = '<b>Site</b> & co'

const choose = (page: Page, name: string, label: string) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label })

function rowsOf(path: string) {
  const lines = readFileSync(path, 'utf8').split(/\r?\n/)
  const [header, ...rows] = lines.filter((line) => line && !line.startsWith('#')).map((line) => line.split(','))
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, Number(row[column])])))
}

/** The export itself. A browser gets it zipped if other files go beside it. */
function contentOf(path: string, extension: string) {
  const bytes = readFileSync(path)
  if (path.endsWith(extension)) return bytes
  return Buffer.from(Object.entries(unzipSync(bytes)).find(([name]) => name.endsWith(extension))?.[1] ?? [])
}

test('profile, coverage, placement, next flight and every export, on a survey in local metres', async ({ app }) => {
  const file = (name: string, text = '') => (writeFileSync(join(app.dir, name), text), join(app.dir, name))
  const [survey, project] = [join(app.dir, 'survey.csv'), join(app.dir, 'site.beamscape')]
  cli('simulate', '--relays', '10', '--ues', '250', '-o', survey)
  cli('fit', survey, '--tx-power', '30', '--method', 'paper', '--cell', '10', '--name', NAME, '-o', project)
  const page = await app.restart({ project })
  await mapReady(page)
  const clickMap = async (right: number, down: number) => {
    const { x, y } = await centreOf(mapOf(page))
    await page.mouse.click(x + right, y + down)
  }

  await test.step('the covered area follows the threshold', async () => {
    await expectDrawn(page.getByRole('img', { name: 'RSRP distribution (CDF)' }))
    // Ground that is unknown is not covered, however low the threshold.
    for (const [thresholdDbm, share] of [
      [-200, '9\\d'],
      [0, '0'],
    ]) {
      await enter(field(page, 'Threshold').last(), thresholdDbm)
      await expect(page.getByText(new RegExp(`^${share}\\s% of the outdoor ground reaches`))).toBeVisible()
    }
    await enter(field(page, 'Threshold').last(), -75)
  })

  await test.step('the link profile is drawn, and reads out the path under the pointer', async () => {
    await clickMap(150, -150)
    const profile = page.getByRole('img', { name: 'Link profile' })
    await expectDrawn(profile)
    await expect(page.getByRole('region', { name: 'Link figures' })).toContainText(
      /Best beam\d+.*Lowest clear altitude/,
    )
    await profile.hover()
    await expect(profile.locator('.chart-tooltip')).toContainText(/Direct path2\d\.\d\sm.*Fresnel radius0\.\d\d\sm/)
    await page.keyboard.press('Escape')
  })

  const candidates = page.getByRole('list', { name: 'Candidates' }).getByRole('button')
  const find = button(page, 'Find the best positions')
  const saveCsv = async () => rowsOf(await app.save(() => button(page, 'Save CSV').click()))

  await test.step('placement from a file of UEs agrees with the command line', async () => {
    await openTab(page, 'Plan')
    await expect(find).toBeDisabled()
    await button(page, 'Place the base station').click()
    await clickMap(-200, 200)
    await page.getByText(/^Position, 10\sm above/).click()
    const base = page.getByRole('group', { name: 'Base station' }).first()
    await enter(field(base, 'x (east)'), 10)
    await enter(field(base, 'y (north)'), 10)
    await expect(page.getByText('Add a UE or an area to serve first.')).toBeVisible()

    const ues = file('ues.csv', 'rx_x,rx_y,rx_z\n100,100,1.5\n145,100,1.5\n')
    await button(page, 'Load UEs from a file').click()
    await app.pick(ues, () => page.getByRole('menuitem', { name: 'UE positions from a table…' }).click())
    await expect(page.getByText('2 UEs', { exact: true })).toBeVisible()
    await find.click()
    await expect(candidates).toHaveCount(5)
    const { best } = JSON.parse(cli('place', project, '--base', '10,10,10', '--ues', ues, '--json'))
    const [first] = await saveCsv()
    expect([first.x, first.y, first.z]).toEqual([best.x, best.y, best.z].map((each) => expect.closeTo(each, 1)))
    await candidates.nth(1).click()
    await expect(candidates.nth(1)).toContainText('Worst UE:')
  })

  await test.step('no-fly zones, drawn areas and the other scores', async () => {
    const square = [
      [-50, -50],
      [150, -50],
      [150, 250],
      [-50, 250],
      [-50, -50],
    ]
    const geometry = { type: 'Polygon', coordinates: [square] }
    const zones = JSON.stringify({
      type: 'FeatureCollection',
      features: [{ type: 'Feature', properties: {}, geometry }],
    })
    await app.pick(file('zones.geojson', zones), () => button(page, 'Load no-fly zones from GeoJSON').click())
    await expect(page.getByText('The plan or the model has changed')).toBeVisible()
    await expect(button(page, 'Save CSV')).toBeDisabled()

    await button(page, 'Draw an area').click()
    for (const [right, down] of [
      [120, -100],
      [200, -100],
      [200, -20],
    ])
      await clickMap(right, down)
    await button(page, 'Finish').click()
    await expect(page.getByText('Area 1, 3 corners')).toBeVisible()
    await button(page, 'Add UEs').click()
    await clickMap(190, 120)
    await expect(page.getByText('3 UEs', { exact: true })).toBeVisible()

    await enter(field(page, 'Lowest altitude'), 60)
    await enter(field(page, 'Highest altitude'), 50)
    await find.click()
    await expect(page.getByText(/lowest altitude .* is above the highest/)).toBeVisible()
    await enter(field(page, 'Highest altitude'), 60)

    for (const [score, unit] of [
      ['UEs above the threshold', '%'],
      ['Rate, worst UE', 'Mbit/s'],
    ]) {
      await choose(page, 'Score', score)
      await find.click()
      await expect(candidates.first().locator('strong')).toContainText(unit)
    }
    const rows = await saveCsv()
    expect(Math.min(...rows.map((row) => row.x))).toBeGreaterThan(150)
    expect(new Set(rows.map((row) => row.z))).toEqual(new Set([60]))
  })

  await test.step('the next flight keeps out of the zone, and its KML asks for an origin', async () => {
    await page.getByRole('radio', { name: 'Next flight' }).click()
    await enter(field(page, 'Waypoints'), 4)
    await button(page, 'Suggest waypoints').click()
    expect((await saveCsv()).map((row) => row.x > 150)).toEqual([true, true, true, true])

    await button(page, 'Save KML').click()
    const dialog = page.getByRole('dialog', { name: 'Where is this survey?' })
    await field(dialog, 'Origin latitude').fill('-33.9')
    await field(dialog, 'Origin longitude').fill('18.4')
    const kml = readFileSync(await app.save(() => button(dialog, 'Export').click()), 'utf8')
    expect(kml).toMatch(/<coordinates>18\.40\d+,-33\.(89|90)\d+/)
    expect(kml).not.toContain(NAME)
  })

  await test.step('every format, the heights, the links and the report', async () => {
    await openTab(page, 'Export')
    await enter(field(page, 'Pixel size'), 10)
    const save = async (format: string) => {
      await choose(page, 'Format', format)
      return app.save(() => button(page, `Export ${format}`).click())
    }
    for (const [format, extension, start] of [
      ['KMZ', '.kmz', /^PK/],
      ['GeoTIFF', '.tif', /^(II\*|MM.\*)/],
      ['PNG with world file', '.png', /^.PNG/],
      ['GeoJSON', '.geojson', /FeatureCollection/],
      ['ESRI ASCII grid', '.asc', /cellsize\s+10\s/],
    ] as const) {
      expect(contentOf(await save(format), extension).toString('latin1'), format).toMatch(start)
    }
    await button(page, 'Clear the origin').click()
    expect(rowsOf(await save('CSV'))).toHaveLength(400)

    await choose(page, 'What to export', 'Learned heights')
    expect(contentOf(await save('ESRI ASCII grid'), '.asc').toString()).toMatch(/cellsize\s+10\s/)
    await choose(page, 'What to export', 'Links with labels and residuals')
    expect(rowsOf(await save('CSV'))).toHaveLength(2500)

    const report = readFileSync(await app.save(() => button(page, 'Save the report').click()), 'utf8')
    expect(report).toContain('&lt;b&gt;Site&lt;/b&gt; &amp; co')
    expect(report).not.toContain(NAME)
  })
})
