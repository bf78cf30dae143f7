import type { Locator, Page } from '@playwright/test'
import { decode } from 'fast-png'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { hangUp, latOfTile, lonOfTile, paintTiles, pmtilesFile, tilePng, withStatus } from '../tests/open-services'
import { callApi, expect, test } from './harness'
import { button, centreOf, chooseFromMenu, enter, field, mapOf, openTab } from './workbench'

const consentOf = (within: Page | Locator) => within.getByRole('group', { name: 'Base map consent' })
const noteOf = (within: Page | Locator) => within.getByRole('status', { name: 'Base map' })
const creditsOf = (within: Page | Locator) => within.getByRole('note', { name: 'Credits' })

/** The screen's pixels in a square around a point, with nothing over the base map. */
async function baseMapAround(page: Page, { x, y }: { x: number; y: number }, side: number) {
  const clip = { x: Math.round(x) - side / 2, y: Math.round(y) - side / 2, width: side, height: side }
  const style =
    '.map-surface * { visibility: hidden !important } .map-surface .base-map * { visibility: visible !important }'
  const { data, channels } = decode(await page.screenshot({ clip, style }))
  const at = (column: number, row: number) => [...data.subarray(channels * (row * side + column)).slice(0, 3)]
  return { ...clip, at }
}

test('a place alone gives a draft on a base map, and nothing is asked before consent or by opening it', async ({
  app,
}) => {
  app.usesNetwork = true
  let page = await app.start()
  const { streets, elevation, overpass } = app.services

  await test.step('the dialog says who learns what, and refuses too large an area', async () => {
    await button(page, /^Start from a place/).click()
    const dialog = page.getByRole('dialog')
    await enter(field(page, 'Latitude and longitude'), 'Buchs')
    await expect(dialog.getByRole('alert')).toContainText('Give the latitude')
    await field(page, 'Latitude and longitude').fill('47°03′N 9°26.4′E')
    await enter(field(page, 'Side of the square'), 8)
    await expect(dialog).toContainText('buildings are downloaded for up to 50 km²')
    await expect(dialog).not.toContainText(overpass.host)
    await enter(field(page, 'Side of the square'), 1)
    await expect(dialog).toContainText(
      `${elevation.host} and ${overpass.host} will learn your IP address and the area: 1 km × 1 km around 47.050° N, 9.440° E.`,
    )
    expect(app.services.visits()).toEqual([])
  })

  await test.step('errors are told, a download can be cancelled, and the next gives a draft', async () => {
    elevation.answer = withStatus(302, { location: `http://${streets.host}/` })
    overpass.answer = (response) => response.writeHead(200, { 'Content-Length': 1e9 }).write(Buffer.alloc(4096))
    await button(page, 'Allow and download').click()
    await expect(page.getByRole('alert')).toContainText(
      /No terrain: .* which was not asked.* No buildings: .* limit of 100 MB/,
    )

    elevation.reset()
    const asked = new Promise((resolve) => (overpass.answer = resolve))
    await button(page, 'Allow and download').click()
    await expect(page.getByRole('dialog').getByRole('status')).toContainText(`Buildings: waiting for ${overpass.host}`)
    const hungUp = once(await asked, 'close')
    await button(page, 'Cancel').click()
    await hungUp

    overpass.reset()
    await button(page, 'Allow and download').click()
    await expect(page.getByRole('region', { name: 'Legend' })).toContainText('Uncalibrated draft')
    await expect(creditsOf(page)).toHaveText(/© OpenStreetMap contributors · Terrain: Mapzen/)
    expect(overpass.visits.map(({ headers }) => headers['user-agent'])).toEqual([expect.stringMatching(/^Beamscape\//)])
  })

  await test.step('a saved picture of that ground has a line of credits under it', async () => {
    await mapOf(page).click({ position: { x: 200, y: 100 } })
    const saved = await app.save(() => button(page, 'Save as image: Link profile').click())
    const plot = await page.getByRole('img', { name: 'Link profile', exact: true }).boundingBox()
    const { data, width, channels } = decode(readFileSync(saved))
    // At twice the size, and under the margin and the title.
    const foot = data.subarray(channels * width * 2 * (Math.ceil(plot?.height ?? 0) + 44))
    expect(foot.filter((value) => value < 128).length).toBeGreaterThan(1000)
    await page.keyboard.press('Escape')
  })

  await test.step('after one click of consent, a marker lies within a pixel of its place on the tiles', async () => {
    // A corner of a pixel at zoom 12, and so at every finer zoom, some 400 m north-west of the middle.
    const [latDeg, lonDeg] = [latOfTile(1439 + 202 / 256, 12), lonOfTile(2155 + 93 / 256, 12)]
    streets.answer = paintTiles((lat, lon) => Array(3).fill(lat > latDeg && lon < lonDeg ? 255 : 0))
    await enter(field(page, 'Latitude'), latDeg.toFixed(8))
    await enter(field(page, 'Longitude'), lonDeg.toFixed(8))
    await chooseFromMenu(page, 'Base map', 'OpenStreetMap')
    await expect(consentOf(page)).toContainText(`${streets.host} will learn your IP address, the area around 47.050° N`)
    expect(streets.visits).toEqual([])
    await button(consentOf(page), 'Allow').click()

    async function missPx() {
      const marker = await centreOf(mapOf(page).locator('.marker'))
      const { x, y, at } = await baseMapAround(page, marker, 20)
      // White fills the corner's north-west, so its length along an edge of the square gives the corner.
      const whitePx = (along: (i: number) => number[]) =>
        Array.from({ length: 20 }, (_, i) => along(i)[1] / 255).reduce((a, b) => a + b)
      return Math.hypot(x + whitePx((i) => at(i, 0)) - marker.x, y + whitePx((i) => at(0, i)) - marker.y)
    }
    await expect.poll(missPx).toBeLessThan(1)
    const { 'user-agent': agent, 'cache-control': control, pragma, referer } = streets.visits[0].headers
    expect([agent, control, pragma, referer]).toEqual([
      expect.stringMatching(/^Beamscape\//),
      undefined,
      undefined,
      undefined,
    ])
  })

  await test.step('a server that refuses, is out of reach or is slow gets a quiet note', async () => {
    await page.locator('.base-map-corner[aria-busy=false]').waitFor()
    streets.answer = withStatus(403)
    for (let step = 0; step < 2; step++) await button(page, 'Zoom in').click()
    await expect(noteOf(page)).toContainText(`${streets.host} refused the request (HTTP 403)`)
    streets.answer = hangUp
    await button(noteOf(page), 'Try again').click()
    await expect(noteOf(page)).toContainText(`${streets.host} is out of reach`)
    const held = []
    streets.answer = (...request) => held.push(request)
    await button(noteOf(page), 'Try again').click()
    await expect(noteOf(page)).toContainText('is slow to answer')
    streets.reset()
    for (const request of held) streets.usual(...request)
    await page.locator('.base-map-corner[aria-busy=false]').waitFor()
    await expect(noteOf(page)).toBeHidden()
  })

  await test.step('opening the project asks for nothing, though its place is allowed and no tile is kept', async () => {
    const project = await app.save(() => page.keyboard.press('ControlOrMeta+s'))
    await callApi(page, 'network/clearCache')
    app.services.reset()
    page = await app.restart({ project })
    await expect(noteOf(page)).toContainText('only tiles from before')
    await page.locator('.base-map-corner[aria-busy=false]').waitFor()
    expect(app.services.visits()).toEqual([])
    await button(page, 'Zoom out').click()
    await expect.poll(() => streets.visits.length).toBeGreaterThan(0)
    await expect(noteOf(page)).toBeHidden()
  })
})

test('the import preview shows an own server or a PMTiles file, and the survey gets its ground', async ({
  app,
  page,
}) => {
  app.usesNetwork = true
  const { streets, overpass } = app.services
  const rows = Array.from(
    { length: 60 },
    (_, i) => `47.05,9.44,40,${47.048 + i * 7e-5},${9.438 + (i % 7) * 6e-4},1.5,${-70 - (i % 11)}`,
  )
  const survey = app.write('drive.csv', ['tx_lat,tx_lon,tx_z,rx_lat,rx_lon,rx_z,rsrp_dbm', ...rows].join('\n'))
  await app.drop(survey)
  const preview = page.getByRole('dialog', { name: 'Import measurements' }).locator('figure')
  const colour = async () => (await baseMapAround(page, await centreOf(preview), 2)).at(0, 0)

  await test.step('any XYZ address, after its own consent', async () => {
    streets.answer = paintTiles(() => [20, 120, 60], 512)
    await chooseFromMenu(page, 'Base map', 'Add a tile server…')
    await enter(field(page, 'Address'), `http://${streets.host}/aerial`)
    await expect(page.getByRole('alert')).toContainText('needs {z}, {x} and {y}')
    await field(page, 'Credit').fill('<b>Our</b> flight')
    await enter(field(page, 'Address'), `http://me:secret@${streets.host}/aerial/{z}/{x}/{y}.png`)
    await expect(consentOf(preview)).toContainText(streets.host)
    expect(streets.visits).toEqual([])
    await button(consentOf(preview), 'Allow').click()
    await expect.poll(colour).toEqual([20, 120, 60])
    await expect(creditsOf(preview)).toHaveText('<b>Our</b> flight')
    expect(streets.visits[0].headers.authorization).toBe(`Basic ${btoa('me:secret')}`)
  })

  await test.step('a PMTiles file, enlarged beyond its finest zoom', async () => {
    const at = [10, 538, 359]
    const path = app.write(
      'canton.pmtiles',
      pmtilesFile([{ at, bytes: tilePng(at, () => [200, 40, 90]) }], { attribution: '&copy; The canton' }),
    )
    await app.pick(path, () => chooseFromMenu(page, 'Base map', 'Add a PMTiles file…'))
    await expect.poll(colour).toEqual([200, 40, 90])
    await expect(creditsOf(preview)).toHaveText('© The canton')
  })

  await test.step('with Overpass busy the terrain is kept, and the buildings come at the next try', async () => {
    await button(page, /^Add 60 links/).click()
    await openTab(page, 'Data')
    overpass.answer = withStatus(504)
    await button(page, 'Get terrain and buildings…').click()
    await button(page, 'Allow and download').click()
    await expect(page.getByText(`No buildings: ${overpass.host} is busy or down (HTTP 504)`)).toBeVisible()
    overpass.reset()
    await button(page, 'Get terrain and buildings…').click()
    await expect(page.getByRole('switch', { name: 'Terrain' })).not.toBeChecked()
    await button(page, 'Allow and download').click()
    await expect(page.getByText('16 footprints')).toBeVisible()
    await expect(creditsOf(page)).toHaveText(/The canton · © OpenStreetMap contributors · Terrain/)
  })

  await test.step('going offline takes every consent back', async () => {
    await chooseFromMenu(page, 'Base map', 'Network settings…')
    await button(page, 'Go offline').click()
    await expect(page.getByText('Offline: no host is allowed.')).toBeVisible()
    await expect
      .poll(() => JSON.parse(readFileSync(join(app.dir, 'profile/settings.json'), 'utf8')).consents)
      .toEqual([])
  })
})
