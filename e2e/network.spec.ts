import { CELLS, msiText, phoneLog, readings } from '../tests/network'
import { expect, test } from './harness'
import { button, centreOf, enter, field, mapOf, mapReady, openTab } from './workbench'

test('a log of several cells with no positions becomes a best-server map', async ({ app, page }) => {
  const sites = page.getByRole('list', { name: 'Sites of the survey' })
  const form = page.getByRole('group', { name: 'Site settings' })
  const legend = page.getByRole('region', { name: 'Legend' })

  await test.step('it loads as it is, and is drawn by cell', async () => {
    await app.drop(app.write('drive.csv', phoneLog(readings({ spots: 60 }))))
    await expect(page.getByText('No position is given for 4 transmitters')).toBeVisible()
    await button(page, 'Add 240 links').click()
    await openTab(page, 'Data')
    await expect(sites.getByRole('listitem')).toHaveCount(4)
    await page.getByLabel('Colour the points').selectOption('cell')
    await expect(legend.getByRole('listitem')).toHaveText(CELLS.map(({ name }) => name))
  })

  await test.step('the cells are located, and an estimate is overruled', async () => {
    await button(page, 'Locate sites').click()
    await expect(sites.getByText(/^±/)).toHaveCount(4, { timeout: 60_000 })
    await sites.getByRole('button', { name: /^2-1/ }).click()
    await expect(form).toContainText('An estimate')
    await enter(form.getByRole('textbox').first(), 480)
    await expect(sites.getByText(/^±/)).toHaveCount(3)
  })

  await test.step('each cell is the best server on its own side', async () => {
    await button(page, 'Train now').click()
    await mapReady(page)
    await openTab(page, 'Predict')
    await page.getByLabel('Quantity').selectOption('best_server')
    await mapReady(page)
    const markers = [1, 4].map((server) => centreOf(button(page, `${CELLS[server - 1].name} marker`)))
    const [sectors, lone] = await Promise.all(markers)
    const probes = [
      [sectors, 0, -70],
      [sectors, 60, 35],
      [sectors, -55, 32],
      [lone, 30, -30],
    ] as const
    for (const [server, [{ x, y }, rightPx, downPx]] of probes.entries()) {
      await page.mouse.move(x + rightPx, y + downPx)
      await expect(page.getByTestId('reading')).toContainText(`Best server ${server + 1}`)
    }
    // Nothing stands on this ground, so nothing needs a key.
    await expect(legend.getByText('Unknown ground')).toBeVisible()
    await expect(legend.getByText('Learned obstacle')).toBeHidden()
    await page.getByLabel('Quantity').selectOption('sinr_db')
    await expect(page.getByRole('group', { name: 'Assumptions' })).toContainText('2 frequencies in all')
    await expect(page.getByText('of the map reaches')).toBeVisible()
    await expect(page.getByText('Indoor ground is counted too')).toBeVisible()
  })

  await test.step('a site added by a click, with an antenna, makes the model stale', async () => {
    await openTab(page, 'Data')
    await button(page, 'Add site').click()
    await mapOf(page).click()
    await enter(field(form, 'Azimuth'), 90)
    await app.pick(app.write('panel.msi', msiText()), () => button(form, 'Load an MSI file').click())
    await expect(form.getByLabel('Antenna pattern')).toHaveValue('panel')
    await expect(page.getByText(/^\s*Stale\. “drive/)).toBeVisible()
  })
})
