import type { Page } from '@playwright/test'
import { encode } from 'fast-png'
import { expect, test } from './harness'
import { button, centreOf, chooseFromMenu, enter, field, mapOf, mapReady, openTab, projectFile } from './workbench'

const canvasOf = (page: Page, name: string) => mapOf(page).locator(`canvas.${name}, .${name} canvas`)
const pictureOf = (page: Page, name: string) =>
  canvasOf(page, name).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
const rasterOf = (page: Page) => pictureOf(page, 'raster')

/** The RGBA of the background, half way down and at a share of the width. */
const backgroundAt = (page: Page, share: number) =>
  canvasOf(page, 'ground').evaluate(
    (canvas: HTMLCanvasElement, x) => [
      ...(canvas.getContext('2d')?.getImageData(x * canvas.width, canvas.height / 2, 1, 1).data ?? []),
    ],
    share,
  )

test('the map follows the relay, and every layer and legend control works', async ({ app }) => {
  const page = await app.start({ project: projectFile(app.dir) })
  const legend = page.getByRole('region', { name: 'Legend' })
  const relay = button(page, 'Relay marker')
  const longitude = field(page, 'Longitude')
  let mapsAsked = 0
  page.on('request', (request) => request.url().includes('maps/compute') && mapsAsked++)
  await mapReady(page)

  await test.step('a drag moves the map and the fields, and is one undo step', async () => {
    const [before, start, from] = [await rasterOf(page), await longitude.inputValue(), await centreOf(relay)]
    await page.mouse.move(from.x, from.y)
    await page.mouse.down()
    await page.mouse.move(from.x - 100, from.y, { steps: 5 })
    await expect.poll(() => rasterOf(page)).not.toBe(before)
    await page.mouse.up()
    await mapReady(page)
    expect(Number(await longitude.inputValue())).toBeLessThan(Number(start))
    await button(page, 'Undo: Change the map').click()
    await expect(longitude).toHaveValue(start)
    await expect(page.getByText('Modified')).toBeHidden()
    await expect.poll(() => rasterOf(page)).toBe(before)
  })

  await test.step('fields and keys move the marker, and the read-out agrees', async () => {
    const from = await centreOf(relay)
    await enter(longitude, 13.401)
    expect((await centreOf(relay)).x).toBeLessThan(from.x)
    await relay.press('Shift+PageUp')
    await expect(field(page, 'Height')).toHaveValue('50')
    await relay.press('Shift+ArrowRight')
    const { x, y } = await centreOf(relay)
    await page.mouse.move(x - 40, y)
    await expect(page.getByTestId('cursor')).toContainText(/13\.40(099|100)\d° E/)
    await expect(page.getByTestId('reading')).toContainText(/RSRP −\d+\.\d\sdBm/)
    await expect(page.getByRole('contentinfo')).toContainText('WGS 84')
    await enter(field(page, 'Latitude'), 95)
    await expect(page.getByRole('alert')).toHaveText('At most 90 °.')
    await field(page, 'Latitude').press('Escape')
  })

  await test.step('zoom, pan and reset', async () => {
    const from = await centreOf(relay)
    const scale = await page.getByRole('img', { name: 'Scale bar' }).textContent()
    for (const key of ['+', '+', '+', 'ArrowLeft']) await mapOf(page).press(key)
    await expect(page.getByRole('img', { name: 'Scale bar' })).not.toHaveText(scale ?? '')
    await button(page, 'Fit the survey').click()
    expect(await centreOf(relay)).toEqual(from)

    const offBy = async (right: number) => Math.abs((await centreOf(relay)).x - from.x - right)
    await page.mouse.move(from.x - 100, from.y)
    await page.mouse.down()
    await page.mouse.move(from.x - 140, from.y, { steps: 8 })
    await page.mouse.up()
    await expect.poll(() => offBy(-40)).toBeLessThan(6)
    await page.mouse.wheel(0, -100)
    await expect.poll(() => offBy(-40)).toBeGreaterThan(10)
    await expect(page.getByRole('region', { name: 'Link profile' })).toBeHidden()
    await button(page, 'Fit the survey').click()
  })

  await test.step('recolouring and changing the quantity ask for nothing', async () => {
    await mapReady(page)
    const asked = mapsAsked
    expect(asked).toBeGreaterThan(0)
    const changes = [
      () => enter(field(legend, 'Low end of the range'), -140),
      () => chooseFromMenu(page, 'Palette', 'Magma'),
      () => legend.getByLabel('Fade below').check(),
      ...['p_los', 'gain_sd_db', 'best_beam', 'gain_db'].map(
        (name) => () => page.getByLabel('Quantity').selectOption(name),
      ),
    ]
    for (const change of changes) {
      const before = await rasterOf(page)
      await change()
      await expect.poll(() => rasterOf(page)).not.toBe(before)
    }
    await expect(legend).toContainText('Channel gain [dB]')
    expect(mapsAsked).toBe(asked)
  })

  await test.step('a grid too fine says what would fit', async () => {
    await page.getByText('Expert settings').click()
    await enter(field(page, 'Pixel size'), 0.05)
    await expect(page.getByRole('alert')).toContainText(/Use a resolution of [\d.]+ m or more/)
    await enter(field(page, 'Pixel size'), '')
    await expect(page.getByRole('alert')).toBeHidden()
  })

  await test.step('the map can be cut to what is in view', async () => {
    const area = page.getByText(/of [\d.]+\sha/)
    await expect(area).toHaveText(/of 2\.\d+\sha/)
    await page.getByRole('switch', { name: 'Outdoors only' }).uncheck()
    await expect(area).toHaveText(/of [34]\.\d+\sha/)
    for (const key of ['+', '+']) await mapOf(page).press(key)
    await button(page, 'Map what is in view').click()
    await expect(area).toHaveText(/of 1\.\d+\sha/)
    await button(page, 'Whole survey').click()
    await mapOf(page).press('0')
  })

  await test.step('several relays, then the sky over a UE', async () => {
    await button(page, 'Add relay').click()
    await mapOf(page).click({ position: { x: 520, y: 90 } })
    await page.getByLabel('Quantity').selectOption('best_server')
    await mapReady(page)
    await mapOf(page).hover({ position: { x: 500, y: 110 } })
    await expect(page.getByTestId('reading')).toContainText('Best server 2: Relay 2')
    await button(page, 'Relay 2 marker').press('Delete')
    await page.getByRole('radio', { name: 'Over the sky' }).click()
    await expect(field(page, 'Flight altitude')).toHaveValue('50')
    await expect(button(page, 'UE marker')).toBeVisible()
    await page.getByRole('radio', { name: 'Over the ground' }).click()
  })

  await test.step('measured points and learned heights', async () => {
    await page.getByLabel('Measured points').check()
    const seen: string[] = []
    for (const [colouring, caption] of [
      ['power', 'Measured [dBm]'],
      ['class', 'Line of sight'],
      ['residual', 'Residual [dB]'],
    ]) {
      await page.getByLabel('Colour the points').selectOption(colouring)
      await expect(legend).toContainText(caption)
      await expect.poll(async () => seen.includes(await pictureOf(page, 'overlay'))).toBe(false)
      seen.push(await pictureOf(page, 'overlay'))
    }
    await page.getByLabel('Measured points').uncheck()
    await expect(legend.getByText('Learned obstacle', { exact: true })).toBeVisible()
    await page.getByLabel('Learned heights').check()
    await expect(legend).toContainText('Learned obstacle height [m]')
    await expect(page.getByLabel('Radio map')).not.toBeChecked()
  })

  await test.step('a dropped image and building outlines land where their files say', async () => {
    // Red west of the survey's middle, blue east of it.
    const image = app.write(
      'photo.png',
      encode({ width: 2, height: 1, channels: 3, data: Uint8Array.of(255, 0, 0, 0, 0, 255) }),
    )
    const world = app.write('photo.pgw', [0.0006, 0, 0, -0.002, 13.4017, 52.4734].join('\n'))
    await app.drop([image, world])
    await expect.poll(() => backgroundAt(page, 0.38)).toEqual([255, 0, 0, 255])
    expect(await backgroundAt(page, 0.62)).toEqual([0, 0, 255, 255])

    await page.getByLabel('Learned obstacles').uncheck()
    const overlay = () => pictureOf(page, 'overlay')
    const empty = await overlay()
    const ring = [
      [13.401, 52.473],
      [13.402, 52.473],
      [13.402, 52.474],
      [13.401, 52.473],
    ]
    const feature = { type: 'Feature', properties: { height: 20 }, geometry: { type: 'Polygon', coordinates: [ring] } }
    const outlines = app.write('blocks.geojson', JSON.stringify({ type: 'FeatureCollection', features: [feature] }))
    await app.drop(outlines)
    await expect.poll(overlay).not.toBe(empty)
    await page.getByLabel('Known buildings').uncheck()
    await expect.poll(overlay).toBe(empty)
  })

  await test.step('a click opens the link profile, and Escape closes it', async () => {
    await openTab(page, 'Data')
    await mapOf(page).press('Enter')
    await expect(page.getByRole('region', { name: 'Link figures' })).toContainText('Line of sight')
    await page.keyboard.press('Escape')
    await expect(page.getByRole('region', { name: 'Link profile' })).toBeHidden()
  })
})

test('the ruler, outlines, stepped colours, keys and unknown ground', async ({ app }) => {
  const page = await app.start({ project: projectFile(app.dir) })
  const legend = page.getByRole('region', { name: 'Legend' })
  const notice = page.getByRole('main').getByRole('status')
  const layer = (name: string) =>
    page.getByRole('complementary', { name: 'Layers and properties' }).getByLabel(name, { exact: true })
  await mapReady(page)

  /** Pixels right of and below the middle of the map. */
  async function at(right: number, down: number) {
    const { x, y } = await centreOf(mapOf(page))
    return [x + right, y + down] as const
  }
  const click = async (right: number, down: number) => page.mouse.click(...(await at(right, down)))
  async function degreesAt(right: number, down: number) {
    await page.mouse.move(...(await at(right, down)))
    return ((await page.getByTestId('cursor').textContent())?.match(/\d+\.\d+/g) ?? []).map(Number)
  }
  async function drag(from: readonly [number, number], to: readonly [number, number]) {
    await page.mouse.move(...from)
    await page.mouse.down()
    await page.mouse.move(...to, { steps: 3 })
    await page.mouse.up()
  }
  /** The colours that fill at least 200 of the radio map's pixels, by how opaque they are. */
  const coloursOf = (leastAlpha: number, mostAlpha = 255) =>
    canvasOf(page, 'raster').evaluate(
      (canvas: HTMLCanvasElement, [least, most]) => {
        const data = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? []
        const counts = new Map<string, number>()
        for (let i = 0; i < data.length; i += 4) {
          const colour = `rgb(${data[i]}, ${data[i + 1]}, ${data[i + 2]})`
          if (data[i + 3] >= least && data[i + 3] <= most) counts.set(colour, (counts.get(colour) ?? 0) + 1)
        }
        return [...counts].filter(([, count]) => count >= 200).map(([colour]) => colour)
      },
      [leastAlpha, mostAlpha],
    )

  await test.step('the ruler agrees with the coordinates, and the grid can be hidden', async () => {
    const [[south], [north]] = [await degreesAt(-150, 150), await degreesAt(-150, -150)]
    await button(page, 'Measure a distance').click()
    await click(-150, 150)
    await click(-150, -150)
    await page.keyboard.press('Enter')
    await expect(notice).toContainText('bearing 0°')
    const metresPerDegree = 111_276
    const lengthM = Number((await notice.textContent())?.match(/[\d.]+/)?.[0])
    expect(Math.abs(lengthM - (north - south) * metresPerDegree)).toBeLessThan(0.7)
    await page.keyboard.press('Escape')
    await expect(notice).toBeHidden()

    const grid = await pictureOf(page, 'grid')
    await layer('Coordinate grid').uncheck()
    await expect.poll(async () => (await pictureOf(page, 'grid')).length).toBeLessThan(grid.length / 10)
  })

  await test.step('a row more of legend leaves the ground where it was', async () => {
    const heightOf = () => canvasOf(page, 'raster').evaluate((canvas: HTMLCanvasElement) => canvas.height)
    const [relay, height] = [await centreOf(button(page, 'Relay marker')), await heightOf()]
    await legend.evaluate((section) => (section.style.paddingBottom = '27px'))
    await expect.poll(heightOf).toBeLessThan(height)
    expect(await centreOf(button(page, 'Relay marker'))).toEqual(relay)
    await legend.evaluate((section) => (section.style.paddingBottom = ''))
  })

  await test.step('steps leave the map only the colours of the legend', async () => {
    expect((await coloursOf(255)).length).toBeGreaterThan(20)
    await chooseFromMenu(page, 'Palette', 'RSRP classes, −110 to −80 dBm')
    await expect(legend.locator('.tick')).toHaveText(['−110', '−100', '−90', '−80'])
    const ramp = await legend.locator('.ramp').evaluate((bar) => getComputedStyle(bar).backgroundImage)
    await expect.poll(async () => (await coloursOf(255)).filter((colour) => !ramp.includes(colour))).toEqual([])
    expect((await coloursOf(255)).length).toBeGreaterThan(2)
    await enter(field(legend, 'Step'), 20)
    await expect(legend.locator('.tick')).toHaveText(['−100', '−80'])
  })

  await test.step('unknown ground is faint, and can be left empty', async () => {
    const faint = async () => (await coloursOf(62, 66)).length
    await expect.poll(faint).toBeGreaterThan(0)
    await layer('The guess on unknown ground').selectOption('hidden')
    await expect.poll(faint).toBe(0)
  })

  await test.step('relays on one spot stand apart, each in its server’s colour', async () => {
    const { x, y } = await centreOf(button(page, 'Relay marker'))
    await button(page, 'Add relay').click()
    await page.mouse.click(x + 6, y)
    await page.getByLabel('Quantity').selectOption('best_server')
    const servers = legend.getByRole('list', { name: 'Servers' }).getByRole('listitem')
    await expect(servers).toHaveText(['Relay 1', 'Relay 2'])
    const markers = [1, 2].map((number) => button(page, `Relay ${number} marker`))
    const [first, second] = await Promise.all(markers.map(centreOf))
    expect(Math.hypot(first.x - second.x, first.y - second.y)).toBeGreaterThan(21)
    const colours = await Promise.all(
      markers.map((marker) => marker.locator('.face').evaluate((face) => getComputedStyle(face).backgroundColor)),
    )
    await expect.poll(async () => (await coloursOf(255)).sort()).toEqual(colours.sort())
    await markers[1].press('Delete')
  })

  await test.step('a half-drawn zone outlasts a search, and Enter finishes it', async () => {
    await openTab(page, 'Plan')
    await button(page, 'Place the base station').click()
    await click(-150, 150)
    await button(page, 'Add UEs').click()
    await click(100, 100)
    await button(page, 'Draw a no-fly zone').click()
    await click(-120, -120)
    await click(0, -120)
    await page.keyboard.press('Enter')
    await expect(notice).toContainText('It takes three corners or more')
    await button(page, 'Find the best positions').click()
    await expect(button(page, 'Candidate 1 marker')).toBeVisible()
    await click(0, -40)
    await page.keyboard.press('Enter')
    await expect(page.getByText('No-fly zone 1, 3 corners')).toBeVisible()
  })

  await test.step('it is edited with the pointer and the keys, a step of undo at a time', async () => {
    await button(page, 'Edit no-fly zone 1').click()
    const corner = button(page, /^Corner \d of \d marker$/)
    await expect(corner).toBeFocused()
    const first = await centreOf(corner)
    await page.keyboard.press('PageDown')
    const second = await centreOf(button(page, 'Corner 2 of 3 marker'))
    const middle = [(first.x + second.x) / 2, (first.y + second.y) / 2] as const
    await drag(middle, [middle[0], middle[1] - 30])
    const added = button(page, 'Corner 2 of 4 marker')
    await expect(added).toBeFocused()
    expect(Math.abs((await centreOf(added)).y - (middle[1] - 30))).toBeLessThan(2)
    await drag([middle[0], middle[1] - 30], [middle[0] + 20, middle[1] - 30])
    expect(Math.abs((await centreOf(added)).x - (middle[0] + 20))).toBeLessThan(2)
    await button(page, /^Undo: /).click()
    await expect.poll(async () => Math.abs((await centreOf(added)).x - middle[0])).toBeLessThan(2)
    await added.press('Delete')
    await page.keyboard.press('Enter')
    await expect(corner).toBeHidden()
    await expect(mapOf(page)).toBeFocused()
    await expect(page.getByText('No-fly zone 1, 3 corners')).toBeVisible()
  })

  await test.step('the keys alone draw one too', async () => {
    await button(page, 'Draw a no-fly zone').press('Enter')
    for (const key of ['Space', 'ArrowRight', 'Space', 'ArrowUp', 'Space', 'Backspace', 'ArrowUp', 'Space', 'Enter'])
      await page.keyboard.press(key)
    await expect(page.getByText('No-fly zone 2, 3 corners')).toBeVisible()
  })

  await test.step('each kind of thing has a key, and is hidden apart from the others', async () => {
    await page.getByRole('radio', { name: 'Next flight' }).click()
    await enter(field(page, 'Waypoints'), 3)
    await button(page, 'Suggest waypoints').click()
    const kinds = [
      ['Candidates', 'Candidate, by rank'],
      ['Waypoints', 'Waypoint'],
      ['Zones and areas', 'No-fly zone'],
      ['Base station and UEs', 'Base station'],
    ]
    const key = (text: string) => legend.getByText(text, { exact: true })
    for (const [index, [name, text]] of kinds.entries()) {
      for (const [, shown] of kinds.slice(index)) await expect(key(shown)).toBeVisible()
      await layer(name).uncheck()
      await expect(key(text)).toBeHidden()
    }
    await expect(button(page, / marker$/)).toHaveCount(1)
  })
})
