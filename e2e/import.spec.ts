import AxeBuilder from '@axe-core/playwright'
import { readFileSync } from 'node:fs'
import {
  csv,
  fanLinks,
  FLIGHT,
  plantedLinks,
  stamp,
  tableOf,
  WALK,
  walkLog,
  wideTable,
  withColumn,
} from '../tests/survey-files'
import { expect, test } from './harness'
import { button, chooseFromMenu, cli, enter, field, openTab } from './workbench'

test('a planner corrects, filters and checks files before anything is added', async ({ app, page }) => {
  const dialog = page.getByRole('dialog', { name: 'Import measurements' })
  const account = dialog.getByRole('region', { name: 'What the import gives' })

  // A phone's log: no site, an unknown header, no minus signs, two cells, a lost fix and markup in a cell.
  const rows = plantedLinks(60).map(({ rx, dbm }, i) => [
    48 + rx[1] / 111e3,
    11 + rx[0] / 74e3,
    Math.round(-dbm),
    i % 3 ? 7 : 8,
    '<img src=x>',
  ])
  rows[4].splice(0, 2, 0, 0)
  const log = app.write('drive.csv', csv([['Latitude', 'Longitude', 'Feldstärke', 'PCI', 'Note'], ...rows], ';'))

  await test.step('each thing that is unclear is asked in turn', async () => {
    await app.drop(log)
    await expect(dialog.getByText('no column for the measured power')).toBeVisible()
    await expect(dialog.getByRole('cell', { name: '<img src=x>' }).first()).toBeVisible()
    await expect(button(dialog, 'Add survey')).toBeDisabled()
    await dialog.getByLabel('Role of Feldstärke').selectOption({ label: 'Received power' })
    await button(dialog, 'dBm without its minus sign').click()
    await button(dialog, 'Fixed site').click()
    await enter(field(dialog, 'Latitude'), 48.001)
    await enter(field(dialog, 'Longitude'), 11.001)
    await enter(field(dialog, 'Site height'), 30)
    await expect(dialog.getByLabel('Unit of Feldstärke')).toHaveValue('negated')
  })

  await test.step('the account and the plot follow the filters', async () => {
    await expect(account.getByRole('row', { name: /Position 0,0 line 6 1 row/ })).toBeVisible()
    const plot = dialog.getByRole('img', { name: /^Positions of/ })
    const unfiltered = await plot.screenshot()
    await account.getByLabel('Keep one PCI').selectOption('7')
    await expect(account.getByRole('heading')).toHaveText('39 of 60 rows kept, as 39 links')
    await expect(account).not.toContainText('--')
    await expect.poll(async () => (await plot.screenshot()).equals(unfiltered)).toBe(false)
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('[role=dialog]').analyze()
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([])
  })

  await test.step('the mapping works on the command line, and again in the app', async () => {
    await chooseFromMenu(page, 'Mappings', 'Save these settings…')
    await enter(field(page, 'Mapping name'), 'Phone')
    await expect(field(page, 'Mapping name')).toBeHidden()
    const mapping = await app.save(() => chooseFromMenu(page, 'Mappings', 'Save as a file, for the command line…'))
    expect(JSON.parse(cli('inspect', log, '--mapping', mapping, '--json')).links).toBe(39)
    await button(dialog, 'Cancel').click()
    await expect(page).toHaveTitle('Beamscape')

    await app.drop(log)
    await chooseFromMenu(page, 'Mappings', 'Use “Phone”')
    await expect(field(dialog, 'Site height')).toHaveValue('30')
    const template = await app.save(() => chooseFromMenu(page, 'Templates', 'Site list'))
    expect(readFileSync(template, 'utf8')).toMatch(/^cell_id,tx_lat/)
    await button(dialog, 'Add 39 links').click()
    await expect(dialog).toBeHidden()
  })

  await test.step('a flight log dropped with its radio log is joined to it, and the heading is found', async () => {
    const links = plantedLinks(60, { yawDeg: 90 })
    const radio = wideTable(links).map((row, i) => [i === 0 ? 'time' : 1.7e9 + 3600 + i, ...row.slice(3)])
    const flight = [['time', 'x', 'y', 'height'], ...links.map(({ tx }, i) => [1.7e9 + i + 1, ...tx])]
    await app.drop([app.write('flight.csv', csv(flight)), app.write('scan.csv', csv(radio))])
    await expect(dialog.getByText(/do not overlap.*set “Clock offset” to -3600 s/)).toBeVisible()
    await enter(field(dialog, 'Clock offset'), -3600)
    await button(account, 'Use it').click()
    await expect(account).not.toContainText('do not point')
    await button(dialog, 'Add 60 links').click()
    await expect(dialog).toBeHidden()
    await openTab(page, 'Data')
    for (const count of [39, 60]) await expect(page.getByText(`${count} links · imported`)).toBeVisible()
  })
})

test('beams that nobody described need no answer, and a pitch column can be chosen', async ({ app, page }) => {
  const dialog = page.getByRole('dialog', { name: 'Import measurements' })
  const account = dialog.getByRole('region', { name: 'What the import gives' })
  const path = app.write('fan.csv', csv(withColumn(wideTable(fanLinks(12)), 'theta', (i) => -(i % 9))))
  await app.drop(path)
  await expect(account).toContainText('12 beams, not described')
  await dialog.getByLabel('Role of theta').selectOption({ label: 'Transmitter pitch' })
  await expect(account).toContainText('-8 to 0°')
  await button(dialog, 'Add 120 links').click()
  await expect(dialog).toBeHidden()
})

test("a modem on a drone is joined to an autopilot's log, and a warning's answer is a button", async ({
  app,
  page,
}) => {
  const dialog = page.getByRole('dialog', { name: 'Import measurements' })
  const account = dialog.getByRole('region', { name: 'What the import gives' })
  const modem = tableOf(30, { time: stamp, RSSI: () => -50, 'PCell RSRP': (i) => (i % 3 ? 1 : -1) * WALK.dbm(i) })
  const flight = tableOf(31, {
    timestamp: (t) => 8e7 + 1e6 * t,
    lat: (t) => Math.round(1e7 * FLIGHT.lat(t)),
    lon: (t) => -706_600_000 + 9 * t * t,
    alt: (t) => 520_000 + 1000 * FLIGHT.heightM(t),
    relative_alt: (t) => 1000 * FLIGHT.heightM(t),
  })
  await app.drop([app.write('modem.csv', csv(modem)), app.write('mavlink.csv', csv(flight))])
  await button(dialog, 'The drone carried the UE').click()
  await expect(dialog.getByLabel('UE position from')).toHaveValue('flight-log')
  await dialog.getByLabel('Position from', { exact: true }).selectOption('site')
  await enter(field(dialog, 'Latitude'), -33.4502)
  await enter(field(dialog, 'Longitude'), -70.6595)
  await enter(field(dialog, 'Site height'), 25)
  await button(dialog, 'They started together').click()
  await expect(account).toContainText('33.450° S, 70.660° W')
  await button(account, 'No: dBm without its minus sign').click()
  await expect(account).toContainText('0 to 48 m')
  await expect(account).not.toContainText('--')
  await dialog.getByRole('button', { name: /^mavlink.csv/ }).click()
  await expect(dialog.getByLabel('Role of relative_alt')).toHaveValue('rx_z')
  await expect(dialog.getByLabel('Unit of lat')).toHaveValue('e7')
  await button(dialog, 'Add 30 links').click()
  await expect(dialog).toBeHidden()

  const points = [0, 1, 2].map((i) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [WALK.lon(i), WALK.lat(i)] },
    properties: { rsrp: WALK.dbm(i), site_lat: -33.45, site_lon: -70.66, site_height: 25, site_pitch: -4 },
  }))
  await app.drop(app.write('walk.geojson', JSON.stringify({ type: 'FeatureCollection', features: points })))
  await button(dialog, 'Add 3 links').click()
  await expect(dialog).toBeHidden()
  await openTab(page, 'Data')
  await expect(page.getByText('Transmitter pitch')).toBeVisible()
})

test("a flight log with no header gets its roles by hand, and its heights from the project's terrain", async ({
  app,
  page,
}) => {
  const dialog = page.getByRole('dialog', { name: 'Import measurements' })
  const account = dialog.getByRole('region', { name: 'What the import gives' })
  const rows = Array(20).fill(Array(20).fill(520).join(' '))
  const plain = ['ncols 20', 'nrows 20', 'xllcorner -70.67', 'yllcorner -33.46', 'cellsize 0.001', ...rows]
  await app.drop(app.write('plain.asc', plain.join('\n')))
  await expect(page.getByRole('list', { name: 'Terrain files' })).toBeVisible()

  const flight = tableOf(31, { time: stamp, lat: FLIGHT.lat, lon: FLIGHT.lon, alt: (t) => 520 + FLIGHT.heightM(t) })
  await app.drop([
    app.write('phone.csv', csv(walkLog({ rsrp: WALK.dbm }))),
    app.write('track.txt', csv(flight.slice(1))),
  ])
  await expect(dialog.getByText(/track.txt has no header row/)).toBeVisible()
  await dialog.getByRole('button', { name: /^track.txt Flight log/ }).click()
  // Until a file is read as its new kind, a role would go to the files of its old one.
  await dialog.getByLabel('What the file holds').selectOption('survey')
  await expect(dialog.getByLabel('Role of #1').locator('option[value=rx_lat]')).toBeAttached()
  const isLocked = await dialog.getByLabel('What the file holds').evaluate(async (kind) => {
    kind.value = 'flight-log'
    kind.dispatchEvent(new Event('change'))
    await Promise.resolve()
    return document.querySelector('thead select').disabled
  })
  expect(isLocked).toBe(true)
  for (const [i, role] of ['time', 'tx_lat', 'tx_lon', 'tx_z'].entries())
    await dialog.getByLabel(`Role of #${i + 1}`).selectOption(role)
  await expect(account).toContainText('heights converted with the terrain')
  await expect(account).toContainText('0.5 to 48 m')
})

test('a filter that leaves only codes is refused, and an array does not turn neighbour cells into beams', async ({
  app,
  page,
}) => {
  const dialog = page.getByRole('dialog', { name: 'Import measurements' })
  const neighbours = [1, 2, 3, 4].flatMap((rank) => [
    [`PCI (detected) - ${rank}`, () => 20 + rank],
    [`RSRP (detected) - ${rank}`, (i) => WALK.dbm(i) - 5 * rank],
  ])
  const log = tableOf(30, {
    ...{ lat: WALK.lat, lon: WALK.lon, site_lat: () => -33.45, site_lon: () => -70.66, site_height: () => 25 },
    ...{ Node: (i) => (i % 2 ? 8 : 21), 'RSRP (serving)': (i) => (i % 2 ? -24 : WALK.dbm(i)) },
    ...Object.fromEntries(neighbours),
  })
  await app.drop(app.write('log.csv', csv(log)))
  await dialog.locator('summary', { hasText: 'Antenna' }).click()
  await dialog.getByLabel('Beams from').selectOption('array')
  await enter(field(dialog, 'Array columns'), 4)
  await enter(field(dialog, 'Array rows'), 1)
  await expect(dialog.getByText(/neighbour cells.*not beams/)).toBeVisible()
  await expect(button(dialog, 'Add 15 links')).toBeEnabled()

  await dialog.locator('summary', { hasText: 'Text and codes' }).click()
  await enter(field(dialog, 'Codes for no reading'), '-140 -14O')
  await expect(dialog.getByRole('alert')).toHaveText('Not a number, so not used: -14O')

  await button(dialog, 'Add a filter').click()
  await dialog.getByLabel('Filter column').selectOption('Node')
  await enter(field(dialog, 'Filter value'), 8)
  await expect(dialog.getByText(/No row of this selection.*-24 dBm, a code/)).toBeVisible()
  await expect(button(dialog, 'Add survey')).toBeDisabled()
})
