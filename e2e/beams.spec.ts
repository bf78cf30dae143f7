import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './harness'
import { expectDrawn } from './pixels'
import { button, cli, mapOf, mapReady, openTab } from './workbench'

test('a flight with an imperfect array and drifting UEs is learned, corrected and shown', async ({ app, page }) => {
  const [survey, project] = ['flight.csv', 'flight.beamscape'].map((name) => join(app.dir, name))
  const flight = ['--scenario', 'flight', '--area', '150', '--relays', '150', '--sample-interval', '2', '--ues', '6']
  cli('simulate', ...flight, '--ue-drift', '3', '--phase-error', '25', '-o', survey)
  cli('fit', survey, '--tx-power', '30', '-o', project)
  await app.drop(project)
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
