import type { Page } from '@playwright/test'
import { unzipSync } from 'fflate'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './harness'
import { expectDrawn } from './pixels'
import {
  button,
  centreOf,
  choose,
  chooseFromMenu,
  cli,
  enter,
  expectTooltip,
  field,
  madeFile,
  mapOf,
  mapReady,
  openTab,
  projectFile,
} from './workbench'

const NAME = '<b>Site</b> & co'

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

async function clickMap(page: Page, right: number, down: number) {
  const { x, y } = await centreOf(mapOf(page))
  await page.mouse.click(x + right, y + down)
}

test('profile, coverage, placement, next flight and every export, on a survey in local metres', async ({ app }) => {
  const survey = madeFile(app.dir, 'survey.csv', 'simulate', '--relays', '10', '--ues', '250')
  const settings = ['--tx-power', '30', '--method', 'paper', '--cell', '10', '--name', NAME]
  const project = madeFile(app.dir, 'site.beamscape', 'fit', survey, ...settings)
  const page = await app.start({ project })
  await mapReady(page)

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
    await clickMap(page, 150, -150)
    const profile = page.getByRole('img', { name: 'Link profile' })
    await expectDrawn(profile)
    await expect(page.getByRole('region', { name: 'Link figures' })).toContainText(
      /Best beam\d+.*Lowest clear altitude/,
    )
    await expectTooltip(profile, /Direct path2\d\.\d\sm.*Fresnel radius0\.\d\d\sm/)
    await page.keyboard.press('Escape')
  })

  const candidates = page.getByRole('list', { name: 'Candidates' }).getByRole('button')
  const find = button(page, 'Find the best positions')
  const saveCsv = async () => rowsOf(await app.save(() => button(page, 'Save CSV').click()))

  await test.step('placement from a file of UEs agrees with the command line', async () => {
    await openTab(page, 'Plan')
    await expect(find).toBeDisabled()
    await button(page, 'Place the base station').click()
    await clickMap(page, -200, 200)
    await page.getByText(/^Position, 10\sm above/).click()
    const base = page.getByRole('group', { name: 'Base station' }).first()
    await enter(field(base, 'x (east)'), 10)
    await enter(field(base, 'y (north)'), 10)
    await expect(page.getByText('Add a UE or an area to serve first.')).toBeVisible()

    const ues = app.write('ues.csv', 'rx_x,rx_y,rx_z\n100,100,1.5\n145,100,1.5\n')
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
    await app.pick(app.write('zones.geojson', zones), () => button(page, 'Load no-fly zones from GeoJSON').click())
    await expect(page.getByText('The settings have changed')).toBeVisible()
    await expect(button(page, 'Save CSV')).toBeDisabled()

    await button(page, 'Draw an area').click()
    for (const [right, down] of [
      [120, -100],
      [200, -100],
      [200, -20],
    ])
      await clickMap(page, right, down)
    await button(page, 'Finish').click()
    await expect(page.getByText('Area 1, 3 corners')).toBeVisible()
    await button(page, 'Add UEs').click()
    await clickMap(page, 190, 120)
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
      await choose(page, 'Rank by', score)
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

test('two relays, a flight, a check, the profile and the view are as they were after a restart', async ({ app }) => {
  const project = projectFile(app.dir)
  let page = await app.start({ project })
  await mapReady(page)
  const candidates = () => page.getByRole('list', { name: 'Candidates' }).getByRole('button')
  const ask = (question: string) => page.getByRole('radio', { name: question }).click()
  const missionOf = async (format: string) => {
    const path = await app.save(() => chooseFromMenu(page, 'Save mission', format))
    await expect(page.getByText(/No autopilot has flown these files/).first()).toBeAttached()
    return contentOf(path, /\((.+)\)/.exec(format)?.[1] ?? '').toString()
  }

  await test.step('plan', async () => {
    await openTab(page, 'Diagnostics')
    await app.pick(join(app.dir, 'survey.csv'), () => button(page, 'Choose a held-out file…').click())
    await expect(page.getByRole('region', { name: 'Checks on other files' })).toContainText('survey.csv')
    await openTab(page, 'Map')
    await openTab(page, 'Plan')
    await button(page, 'Place the base station').click()
    await clickMap(page, -150, 150)
    await button(page, 'Add UEs').click()
    for (const [right, down] of [
      [120, -120],
      [-120, -100],
      [130, 110],
    ])
      await clickMap(page, right, down)
    await button(page, 'Draw a no-fly zone').click()
    for (const [right, down] of [
      [-90, 30],
      [-20, 30],
      [-20, 100],
    ])
      await clickMap(page, right, down)
    await button(page, 'Finish').click()
    await enter(field(page, 'Relays'), 2)
    await enter(field(page, 'RSRP threshold'), -90)
    await button(page, 'Find the best positions').click()
    await expect(page.getByText(/^\d of 3 UEs (is|are) served at −90 dBm with 2 relays/)).toBeInViewport()
    await candidates().nth(1).click()
    await ask('Next flight')
    await enter(field(page, 'Endurance'), 3)
    await button(page, 'Suggest waypoints').click()
    await expect(page.getByText(/^Only \d waypoints? of 10 can be flown in 3 min/)).toBeInViewport()
    await ask('Place relays')
    await clickMap(page, 60, -40)
    await mapOf(page).press('ArrowLeft')
  })

  async function everything() {
    await expect(candidates().nth(1)).toHaveAttribute('aria-pressed', 'true')
    await expect(page.getByRole('region', { name: 'Legend' })).toContainText('UEs served')
    const textOf = (role: 'region' | 'list' | 'dialog', name: string) =>
      page.getByRole(role, { name }).first().innerText()
    const relays = [await textOf('list', 'Candidates'), await textOf('list', 'Served share by the number of relays')]
    const profile = await textOf('region', 'Link figures')
    await button(page, 'Each UE…').click()
    const verdict = await textOf('dialog', 'Verdict for candidate 2')
    await button(page, 'Done').click()
    const markers = await Promise.all(
      ['Planned relay 2', 'Waypoint 1', 'Link end'].map(async (name) => {
        const { x, y } = await centreOf(button(page, `${name} marker`))
        return [x, y].map(Math.round)
      }),
    )
    const plan = await missionOf('QGroundControl plan (.plan)')
    await ask('Next flight')
    const flight = [await textOf('region', 'Waypoints'), await missionOf('MAVLink waypoints (.waypoints)')]
    await ask('Place relays')
    await openTab(page, 'Diagnostics')
    const checks = await textOf('region', 'Checks on other files')
    await openTab(page, 'Map')
    return { relays, profile, verdict, markers, plan, flight, checks }
  }

  const before = await everything()
  expect(JSON.parse(before.plan).geoFence.polygons).toHaveLength(1)
  await button(page, 'Save project').click()
  await expect(page.getByText(/^(Saved|Downloaded) site/)).toBeVisible()
  page = await app.restart({ project })
  expect(await everything()).toEqual(before)

  await test.step('the report has the plan, until a change makes it stale', async () => {
    const report = async () => {
      await openTab(page, 'Export')
      return readFileSync(await app.save(() => button(page, 'Save the report').click()), 'utf8')
    }
    expect(await report()).toMatch(/Relay plan.*Candidate 2 of \d.*Link budgets.*Route to relay 2.*Survey flight/s)
    await openTab(page, 'Plan')
    await button(page, 'Remove no-fly zone 1').click()
    await expect(page.getByText('The settings have changed since this was made.')).toBeVisible()
    await expect(button(page, 'Save mission')).toBeDisabled()
    expect(await report()).not.toMatch(/Link budgets|Take-off/)
  })
})
