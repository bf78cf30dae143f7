import { unzipSync } from 'fflate'
import { decode } from 'fast-png'
import { readFileSync } from 'node:fs'
import { expect, test } from './harness'
import {
  button,
  centreOf,
  chooseFromMenu,
  cli,
  enter,
  expectTooltip,
  field,
  mapOf,
  mapReady,
  openTab,
  surveyFile,
} from './workbench'

/** Hills around the sample's survey, in degrees. */
function hills() {
  const row = (north: number) =>
    Array.from({ length: 200 }, (_, east) => (80 + 25 * Math.sin(east / 5) * Math.cos(north / 4)).toFixed(1)).join(' ')
  const rows = Array.from({ length: 200 }, (_, north) => row(north))
  return ['ncols 200', 'nrows 200', 'xllcorner 13.38', 'yllcorner 52.45', 'cellsize 0.0002', ...rows].join('\n')
}

const KML = `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><altitudeMode>relativeToGround</altitudeMode>
<outerBoundaryIs><LinearRing><coordinates>13.401,52.473,20 13.402,52.473,20 13.402,52.474,20 13.401,52.473,20</coordinates>
</LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`

test('terrain and buildings give a draft and its map, then move onto a survey and are saved', async ({ app, page }) => {
  const base = () =>
    mapOf(page)
      .locator('canvas.relief')
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
  const terrains = page.getByRole('list', { name: 'Terrain files' })
  const layer = (name: string) => page.getByRole('complementary').getByLabel(name, { exact: true })

  await test.step('dropped terrain alone makes a map', async () => {
    const wgs84 =
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]'
    await app.drop([app.write('hills.asc', hills()), app.write('hills.prj', wgs84)])
    await expect(terrains).toContainText('55 to 105 m · 14 m pixels')
    await layer('Terrain').uncheck()
    const plain = await base()
    await layer('Terrain').check()
    await expect.poll(base).not.toBe(plain)
  })

  await test.step('buildings join it', async () => {
    await app.drop(app.write('hall.kml', KML))
    await expect(page.getByRole('list', { name: 'Building files' })).toContainText('1 footprint')
    await expect(layer('Known buildings')).toBeChecked()
    await expect(layer('Terrain')).toBeChecked()
  })

  await test.step('a frequency makes a draft, whose map is exported', async () => {
    await button(page, 'Draft a map').click()
    await expect(button(page, 'Make a draft')).toBeDisabled()
    await enter(field(page, 'Frequency'), 3.5)
    await button(page, 'Make a draft').click()
    await expect(page.getByRole('region', { name: 'Legend' })).toContainText('Uncalibrated draft')
    await openTab(page, 'Export')
    await page.getByRole('combobox', { name: 'Format' }).selectOption('csv')
    await enter(field(page, 'Pixel size'), 10)
    const [header, ...rows] = readFileSync(await app.save(() => button(page, 'Export CSV').click()), 'utf8')
      .trim()
      .split(/\r?\n/)
    expect(rows[0]).toContain('uncalibrated draft at 3.5 GHz')
    const gainsDb = rows.map((row) => Number(row.split(',')[header.split(',').indexOf('gain_db')]))
    // Free space gives −75 dB under the relay, and the hall takes much more.
    expect(Math.max(...gainsDb)).toBeCloseTo(-75, -1)
    expect(Math.min(...gainsDb)).toBeLessThan(-92)
  })

  await test.step('a draft is marked in 3D and in a picture’s legend', async () => {
    await page.getByRole('combobox', { name: 'Format' }).selectOption('kmz')
    const files = unzipSync(readFileSync(await app.save(() => button(page, 'Export KMZ').click())))
    // The mark is a line of its own, under the 94 or 124 rows that any legend has.
    const { height, width, data } = decode(files['legend.png'])
    expect([94, 124]).toContain(height - 28)
    expect(data.subarray(3 * width * (height - 28)).some((value) => value < 128)).toBe(true)
    await openTab(page, '3D')
    await expect(page.getByRole('application', { name: 'The uncalibrated draft in 3D' })).toBeVisible()
    await expect(page.getByRole('region', { name: 'Legend' })).toContainText('Uncalibrated draft')
    await openTab(page, 'Map')
  })

  await test.step('a relay is placed from the draft, which stands on its terrain', async () => {
    const { x, y } = await centreOf(mapOf(page))
    await page.mouse.click(x + 40, y + 60)
    await expectTooltip(page.getByRole('img', { name: 'Link profile' }), 'Path above the ground')
    await page.keyboard.press('Escape')
    await openTab(page, 'Plan')
    await button(page, 'Place the base station').click()
    await page.mouse.click(x - 90, y - 90)
    await app.pick(app.write('ues.csv', 'rx_lat,rx_lon,rx_z\n52.4729,13.4021,1.5\n'), () =>
      chooseFromMenu(page, 'Load UEs from a file', 'UE positions from a table…'),
    )
    await button(page, 'Draw a no-fly zone').click()
    for (const key of ['Space', 'ArrowRight', 'Space', 'ArrowUp', 'Space', 'Enter']) await page.keyboard.press(key)
    await button(page, 'Find the best positions').click()
    await expect(page.getByRole('list', { name: 'Candidates' }).getByRole('button')).toHaveCount(5)
  })

  await test.step('both move onto a survey', async () => {
    await app.drop(surveyFile(app.dir))
    await button(page, 'Add survey').click()
    await expect(page.getByRole('dialog')).toBeHidden()
    await expect(layer('Terrain')).toBeChecked()
    await expect(layer('Known buildings')).toBeChecked()
    await openTab(page, 'Data')
    // The draft keeps its own.
    await expect(terrains.getByRole('listitem')).toHaveCount(2)
    await button(page, 'Train now').click()
    await mapReady(page)
    await openTab(page, 'Model')
    await expect(page.getByRole('list', { name: 'Models' })).toContainText(/uncalibrated.*RMSE/)
    await button(page, 'Side by side').click()
    await expect(page.getByRole('main').getByText('Uncalibrated draft')).toBeVisible()
    await openTab(page, 'Map')
  })

  await test.step('the survey’s plan is offered the draft’s no-fly zone', async () => {
    await openTab(page, 'Plan')
    await expect(page.getByText('This plan lacks the 1 no-fly zone of “Draft”')).toBeVisible()
    await button(page, 'Use here').click()
    await expect(page.getByText('No-fly zone 1, 3 corners')).toBeVisible()
  })

  await test.step('the saved project holds them', async () => {
    const saved = await app.save(() => page.keyboard.press('ControlOrMeta+s'))
    const { terrains, buildings, models } = JSON.parse(cli('info', saved, '--json'))
    expect([terrains[1], buildings[0]]).toMatchObject([{ files: ['hills.asc'], warnings: [] }, { name: 'hall.kml' }])
    expect(models).toMatchObject([{ calibrated: false, stale: false }, { method: 'auto' }])
  })

  await test.step('a scenario file is simulated on the ground, or else off it until the ground is brought', async () => {
    await openTab(page, 'Data')
    const scenario = app.write('small.json', '{"relays":2,"ues":20,"originLatDeg":52.473,"originLonDeg":13.4}')
    await app.pick(scenario, () => chooseFromMenu(page, 'New scenario', 'From a file…'))
    await expect(page.getByText(/^1 building up to 20 m/).first()).toBeVisible()
    await button(page, 'Simulate 40 links').click()
    await expect(layer('Terrain')).toBeChecked()

    await openTab(page, 'Scenario')
    await page.getByLabel('Use the project’s buildings and terrain').click()
    await button(page, 'Simulate 40 links').click()
    await expect(layer('Terrain')).not.toBeChecked()
    await openTab(page, 'Data')
    await button(page, 'Use here').first().click()
    await expect(layer('Terrain')).toBeChecked()
  })

  await test.step('terrain of another place is refused', async () => {
    await app.drop(app.write('far.asc', hills().replace('13.38', '14.38')))
    await expect(page.getByText(/misses the survey: it lies 66 km away/)).toBeVisible()
  })
})
