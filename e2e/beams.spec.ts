import { readFileSync } from 'node:fs'
import { expect, test } from './harness'
import { expectDrawn } from './pixels'
import { button, madeFile, mapOf, mapReady, openTab } from './workbench'

test('a flight with an imperfect array and drifting UEs is learned, corrected and shown', async ({ app, page }) => {
  const flight = ['--scenario', 'flight', '--area', '150', '--relays', '150', '--sample-interval', '2', '--ues', '6']
  const survey = madeFile(app.dir, 'flight.csv', 'simulate', ...flight, '--ue-drift', '3', '--phase-error', '25')
  await app.drop(madeFile(app.dir, 'flight.beamscape', 'fit', survey, '--tx-power', '30'))
  await mapReady(page)

  await openTab(page, 'Model')
  await expect(page.getByRole('table', { name: 'Held-out power and beams' })).toContainText(/Beam loss.*Top 1.*Top 3/)
  await expect(page.getByText(/^moved \d\.\d m/)).toBeVisible()
  const plain = await mapOf(page).screenshot()
  await page.getByLabel('Draw the tracks on the map').click()
  await expect.poll(async () => plain.equals(await mapOf(page).screenshot())).toBe(false)

  await openTab(page, 'Diagnostics')
  await expectDrawn(page.getByRole('img', { name: 'Learned beam patterns', exact: true }))

  await openTab(page, 'Export')
  await page.getByRole('combobox', { name: 'What to export' }).selectOption({ label: 'Learned codebook' })
  const codebook = readFileSync(await app.save(() => button(page, 'Export CSV').click()), 'utf8')
  expect(codebook.trim().split('\n')).toHaveLength(65)
})
