import type { Page } from '@playwright/test'
import AxeBuilder from '@axe-core/playwright'
import { callApi, expect, test } from './harness'
import { button, mapOf, mapReady, openTab, projectFile } from './workbench'

/** Each step beside a view, with something that shows once the pair has loaded. */
const SCREENS = [
  ['Data', 'Scenario', 'Simulate'],
  ['Model', 'Diagnostics', 'Gain against range'],
  ['Plan', '3D', 'Drag to turn'],
  ['Export', 'Compare', 'Held-out RMSE'],
  ['Export', 'Experiment', 'Run the experiment'],
  ['Predict', 'Map', 'Lowest clear altitude'],
]

async function expectAccessible(page: Page, where: string) {
  // The other mode opens a second page, which Electron doesn't allow.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze()
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      where,
    )
    .toEqual([])
}

test('axe finds nothing serious on any screen', async ({ app, page }) => {
  async function check(where: string, theme: string) {
    await callApi(page, 'app/setTheme', { theme })
    await expect(page.locator('html')).toHaveAttribute('data-theme', theme)
    await expectAccessible(page, `${where}, ${theme}`)
  }

  await check('start screen', 'dark')
  await button(page, /^Start from a place/).click()
  await button(page, 'Allow and download').click()
  await check('start from a place', 'dark')
  await page.keyboard.press('Escape')
  await app.drop(projectFile(app.dir))
  await mapReady(page)
  await button(page, 'Keyboard shortcuts').click()
  await check('shortcuts', 'light')
  await page.keyboard.press('Escape')

  await callApi(page, 'scenarios/add', { name: 'City', scenario: {} })
  await openTab(page, 'Model')
  await page.getByLabel('Method').selectOption('conventional')
  await test.step('standing help is a Tab away from its field, and Esc hides it', async () => {
    const help = page.locator('.hint-text')
    await page.getByLabel('Method').press('Tab')
    await expect(page.locator(':focus')).toHaveAccessibleDescription(/from gain alone/)
    await expect(help).toContainText('from gain alone')
    await page.keyboard.press('Escape')
    await expect(help).toBeHidden()
  })
  await button(page, 'Train another model').click()
  await expect(button(page, 'Side by side')).toBeVisible()
  await mapOf(page).press('Enter')
  await page.getByLabel('Measured points').check()
  // Screens share their colours, so they take the themes in turn.
  for (const [index, [step, view, sign]] of SCREENS.entries()) {
    await openTab(page, step)
    await openTab(page, view)
    await expect(page.getByRole('main').getByText(sign).first()).toBeVisible()
    await check(`${step} and ${view}`, index % 2 ? 'light' : 'dark')
  }
  await check('Predict and Map', 'dark')
})
