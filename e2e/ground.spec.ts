import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './harness'
import { button, cli, mapOf, mapReady, openTab, surveyFile } from './workbench'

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

test('terrain and buildings come before a survey, move onto it, and are saved with its model', async ({ app }) => {
  const { page } = app
  const file = (name: string, text: string) => {
    writeFileSync(join(app.dir, name), text)
    return join(app.dir, name)
  }
  const base = () =>
    mapOf(page)
      .locator('canvas')
      .first()
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
  const terrains = page.getByRole('list', { name: 'Terrain files' })
  const layer = (name: string) => page.getByRole('complementary').getByLabel(name, { exact: true })

  await test.step('dropped terrain alone makes a map', async () => {
    const wgs84 =
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]'
    await app.drop([file('hills.asc', hills()), file('hills.prj', wgs84)])
    await expect(terrains).toContainText('55 to 105 m · 14 m pixels')
    await layer('Terrain').uncheck()
    const plain = await base()
    await layer('Terrain').check()
    await expect.poll(base).not.toBe(plain)
  })

  await test.step('buildings join it', async () => {
    await app.drop(file('hall.kml', KML))
    await expect(page.getByRole('list', { name: 'Building files' })).toContainText('1 footprint')
    await expect(layer('Known buildings')).toBeChecked()
    await expect(layer('Terrain')).toBeChecked()
  })

  await test.step('both move onto a survey', async () => {
    await app.drop(surveyFile(app.dir))
    await button(page, 'Add survey').click()
    await expect(page.getByRole('dialog')).toBeHidden()
    await expect(layer('Terrain')).toBeChecked()
    await expect(layer('Known buildings')).toBeChecked()
    await openTab(page, 'Data')
    await expect(terrains.getByRole('listitem')).toHaveCount(1)
    await button(page, 'Train now').click()
    await mapReady(page)
  })

  await test.step('terrain of another place is refused', async () => {
    await app.drop(file('far.asc', hills().replace('13.38', '14.38')))
    await expect(page.getByText(/misses the survey: it lies 66 km away/)).toBeVisible()
  })

  await test.step('the saved project holds them', async () => {
    const saved = await app.save(() => page.keyboard.press('ControlOrMeta+s'))
    const { terrains, buildings } = JSON.parse(cli('info', saved, '--json'))
    expect([terrains, buildings]).toMatchObject([[{ files: ['hills.asc'], warnings: [] }], [{ name: 'hall.kml' }]])
  })
})
