import type { Page } from '@playwright/test'
import { fromArrayBuffer } from 'geotiff'
import { readFileSync } from 'node:fs'
import { callApi, expect, test, type App } from './harness'
import { expectDrawn } from './pixels'
import { button, chart, cli, enter, field, mapOf, mapReady, openTab, surveyFile } from './workbench'

const RELAY = { Latitude: 52.4733, Longitude: 13.4019, Height: 45 }
const UE = { Latitude: 52.4729, Longitude: 13.4012, Height: 1.5 }

async function setPosition(page: Page, position: typeof UE) {
  const group = page.getByRole('group', { name: 'Selected position' })
  for (const [name, value] of Object.entries(position)) await enter(field(group, name), value)
}

async function exportMap(app: App) {
  await openTab(app.page, 'Export')
  const bytes = readFileSync(await app.save(() => button(app.page, 'Export GeoTIFF').click()))
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage()
  return { corners: image.getBoundingBox(), values: (await image.readRasters())[0] as Float32Array }
}

async function expectLinkGain(page: Page, gainDb: number) {
  await mapOf(page).click({ position: { x: 200, y: 100 } })
  await setPosition(page, UE)
  await expect(page.getByRole('region', { name: 'Link figures' })).toContainText(`Gain−${(-gainDb).toFixed(1)} ±`)
}

test('from a file to an exported map, and the same prediction after a restart @packaged', async ({ app, page }) => {
  await test.step('import', async () => {
    await app.pick(surveyFile(app.dir), () => button(page, /^Import measurements/).click())
    await enter(field(page, 'Transmit power'), 5)
    await button(page, 'Add 1,200 links').click()
    await expect(page.getByRole('region', { name: 'Legend' })).toContainText('Measured [dBm]')
    await expectDrawn(mapOf(page))
  })

  await test.step('train', async () => {
    await button(page, 'Train').click()
    await expect(page.getByRole('table', { name: 'Held-out error in dB' }).getByRole('row')).toHaveCount(4)
    await button(page, 'Next: predict').click()
    await setPosition(page, RELAY)
    await mapReady(page)
  })

  await test.step('each chart is really drawn', async () => {
    await expectDrawn(mapOf(page))
    await expectDrawn(chart(page, 'RSRP distribution (CDF)'))
    await openTab(page, '3D')
    await expectDrawn(page.getByRole('application', { name: 'Learned obstacles in 3D' }))
    await openTab(page, 'Diagnostics')
    for (const name of ['Beam power ratio', 'Gain against range', 'Predicted against measured']) {
      await expectDrawn(chart(page, name))
    }
    await callApi(page, 'scenarios/add', {
      name: 'Tiny',
      scenario: { relays: 6, ues: 120, testRelays: 2, testUes: 50 },
    })
    await openTab(page, 'Experiment')
    await page.getByRole('combobox', { name: 'Scenario' }).selectOption({ label: 'Tiny' })
    await enter(field(page, 'Cities'), 1)
    await button(page, 'Run the experiment').click()
    for (const name of ['Prediction error', 'Line-of-sight error']) await expectDrawn(chart(page, name))
    await openTab(page, 'Map')
    await mapReady(page)
  })

  const exported = await test.step('export', () => exportMap(app))
  expect(Math.min(...exported.values.filter((value) => value > -9999))).toBeLessThan(Math.max(...exported.values) - 20)

  const project = await test.step('save', () => app.save(() => button(page, 'Save project').click()))
  await expect(page.getByText('Modified')).toBeHidden()

  const pairs = app.write('pairs.csv', `tx_lat,tx_lon,tx_z,rx_lat,rx_lon,rx_z\n${[RELAY, UE].flatMap(Object.values)}\n`)
  const [header, row] = cli('predict', project, pairs)
    .split(/\r?\n/)
    .map((line) => line.split(','))
  const gainDb = Number(row[header.indexOf('gain_db')])
  await test.step('the link profile agrees with the command line', async () => {
    await expectLinkGain(page, gainDb)
    await expectDrawn(chart(page, 'Link profile'))
  })

  await test.step('restart and reopen', async () => {
    page = await app.restart()
    await app.pick(project, () => button(page, /^Open a project/).click())
    await mapReady(page)
    await expect(field(page, 'Latitude')).toHaveValue(String(RELAY.Latitude))
    expect(await exportMap(app)).toEqual(exported)
    await expectLinkGain(page, gainDb)
    await expect(page.getByText('Modified')).toBeHidden()
  })
})
