// Regenerates docs/images from the built app, on the sample: npm run screenshots
import { mkdirSync } from 'node:fs'
import { callApi } from '../e2e/harness/api'
import { withApp } from '../e2e/harness/app'
import { availableHosts } from '../e2e/harness/runtimes'
import { expectDrawn } from '../e2e/pixels'
import { button, mapOf, mapReady, openSample, openTab } from '../e2e/workbench'

const FOLDER = 'docs/images'

void withApp(availableHosts()[0], async (app) => {
  const { page } = app

  async function shoot(name: string) {
    await page.mouse.move(700, 20)
    await page.getByRole('contentinfo').getByRole('progressbar').first().waitFor({ state: 'detached' })
    await page.screenshot({ path: `${FOLDER}/${name}.png` })
  }

  mkdirSync(FOLDER, { recursive: true })
  await app.resize(1440, 900)
  await callApi(page, 'app/setTheme', { theme: 'light' })
  await openSample(page)
  await mapOf(page).click({ position: { x: 215, y: 190 } })
  await expectDrawn(page.getByRole('img', { name: 'Link profile', exact: true }))
  await mapReady(page)
  await shoot('map')

  await button(page, 'Close the link profile').click()
  await callApi(page, 'app/setTheme', { theme: 'dark' })
  await openTab(page, 'Model')
  await openTab(page, '3D')
  await expectDrawn(page.getByRole('application', { name: 'Learned obstacles in 3D' }))
  await shoot('scene')
})
