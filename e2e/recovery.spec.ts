import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { callApi, expect, test, type App } from './harness'

/** It lists no copy's own folder, which the app may be deleting. */
function hasCopy(app: App) {
  const copies = join(app.dir, 'profile/recovery')
  return existsSync(copies) && readdirSync(copies).some((id) => existsSync(join(copies, id, 'note.json')))
}

test('unsaved work is offered back after a crash, until it is saved', async ({ app, page }) => {
  const scenario = { relays: 8, ues: 150, testRelays: 1, testUes: 10 }
  const { id } = await callApi(page, 'scenarios/add', { name: 'Harbour', scenario })
  const { id: surveyId } = await callApi(page, 'scenarios/simulate', { id })
  await page.getByRole('button', { name: 'Theme' }).click()
  await page.getByRole('menuitem', { name: 'Dark' }).click()
  await app.save(() => page.keyboard.press('ControlOrMeta+S'))
  await expect.poll(() => hasCopy(app)).toBe(false)

  const { id: modelId } = await callApi(page, 'models/fit', { surveyId, settings: { method: 'paper', cellM: 20 } })
  const link = { modelId, request: { tx: { x: 50, y: 60, z: 40 }, rx: { x: 150, y: 120, z: 1.5 } } }
  const before = await callApi(page, 'maps/profile', link)
  await expect.poll(() => hasCopy(app)).toBe(true)

  page = await app.restart({ crash: true })
  await expect(page.getByText('unsaved work in “Harbour survey”')).toBeVisible()
  await expect(page.getByRole('region', { name: 'Recent projects' })).toContainText('Harbour survey')
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark')
  await page.getByRole('button', { name: 'Recover' }).click()
  await expect(page.getByText('Modified')).toBeVisible()
  expect(await callApi(page, 'maps/profile', link)).toEqual(before)

  // It still knows its file, so this asks nothing. The keys are Ctrl+S on a Russian keyboard.
  const modifier = process.platform === 'darwin' ? 'metaKey' : 'ctrlKey'
  await page.dispatchEvent('body', 'keydown', { key: 'ы', code: 'KeyS', [modifier]: true })
  await expect(page.getByText('Modified')).toBeHidden()
  await expect.poll(() => hasCopy(app)).toBe(false)
})
