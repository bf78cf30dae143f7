import { join } from 'node:path'
import { callApi, expect, test } from './harness'
import { expectDrawn } from './pixels'
import { button, chooseFromMenu, enter, field, mapOf, mapReady, openSample, openTab, projectFile } from './workbench'

test('the sample is one click from a map, and each view has its shortcut', async ({ page }) => {
  await openSample(page)
  await expectDrawn(mapOf(page))
  await expect(page.getByRole('contentinfo')).toContainText('WGS 84')
  await expect(page.getByText('Modified')).toBeHidden()

  for (const [index, name] of ['3D', 'Compare', 'Diagnostics', 'Experiment', 'Map'].entries()) {
    await page.keyboard.press(`ControlOrMeta+${((index + 1) % 5) + 1}`)
    await expect(page.getByRole('tab', { name, exact: true })).toHaveAttribute('aria-selected', 'true')
  }
})

test('models are renamed, duplicated, compared, marked stale and deleted, and no work is lost', async ({
  app,
  page,
}) => {
  const models = page.getByRole('list', { name: 'Models' }).getByRole('listitem')

  await test.step('a damaged project is refused, and a dropped one opens', async () => {
    await app.drop(app.write('bad.beamscape', 'not a project'))
    await expect(page.getByRole('alert')).toContainText('bad.beamscape')
    await app.drop([projectFile(app.dir), join(app.dir, 'survey.csv')])
    await mapReady(page)
    await expect(page.getByText('were not used: survey.csv')).toBeVisible()
    await button(page, 'Dismiss').click()
  })

  await test.step('rename and duplicate; a name stays text', async () => {
    await openTab(page, 'Model')
    await chooseFromMenu(page, 'Actions for First', 'Rename…')
    await enter(field(page, 'Name'), '<b>Mine</b>')
    await chooseFromMenu(page, 'Actions for <b>Mine</b>', 'Duplicate')
    await expect(models).toHaveText([/^<b>Mine<\/b>Paper/, /^<b>Mine<\/b> copy/])
    await chooseFromMenu(page, 'Actions for <b>Mine</b> copy', 'Delete')
    await expect(models).toHaveCount(1)
    await page.keyboard.press('ControlOrMeta+Z')
    await expect(models).toHaveCount(2)
    await page.keyboard.press('ControlOrMeta+Shift+Z')
    await expect(models).toHaveCount(1)
  })

  await test.step('a failed fit says why', async () => {
    await page.getByText('Expert settings').click()
    await page.getByLabel('Method').selectOption('conventional')
    await enter(field(page, 'Cell size'), 0.1)
    await button(page, 'Train another model').click()
    await expect(page.getByRole('alert')).toContainText(/\d m/)
    await expect(models).toHaveCount(1)
  })

  await test.step('two models side by side follow one relay on one scale', async () => {
    await enter(field(page, 'Cell size'), 20)
    await page.keyboard.press('ControlOrMeta+Enter')
    await button(page, 'Side by side').click()
    await mapReady(page)
    const pictures = () =>
      page.locator('canvas.raster').evaluateAll((all: HTMLCanvasElement[]) => all.map((each) => each.toDataURL()))
    const changes = [
      () => enter(field(page, 'High end of the range'), -40),
      () => button(page, 'Relay marker').last().press('Shift+ArrowUp'),
    ]
    for (const change of changes) {
      const before = await pictures()
      await change()
      await expect.poll(async () => new Set([...before, ...(await pictures())]).size).toBe(4)
      await mapReady(page)
    }
  })

  await test.step('a change to the survey makes its models stale, until they are trained again', async () => {
    await openTab(page, 'Data')
    await page.getByText('Radio settings').click()
    await enter(field(page, 'Transmit power'), 10)
    await openTab(page, 'Model')
    await expect(models.getByText('Stale')).toHaveCount(2)
    await button(page, 'Train again').click()
    await expect(models.getByText('Stale')).toHaveCount(1)
  })

  await test.step('without WebGL, 3D says so and the map still works', async () => {
    await page.evaluate(() => {
      const getContext = HTMLCanvasElement.prototype.getContext
      HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind.includes('webgl') ? null : getContext.call(this, kind, ...rest)
      }
    })
    await openTab(page, '3D')
    await expect(page.getByText('3D needs WebGL')).toBeVisible()
    await openTab(page, 'Map')
    await expectDrawn(mapOf(page))
  })

  await test.step('long work shows its progress, and Cancel ends it', async () => {
    const { id } = await callApi(page, 'scenarios/add', { name: 'Long', scenario: {} })
    await openTab(page, 'Experiment')
    await page.getByRole('combobox', { name: 'Scenario' }).selectOption(id)
    await enter(field(page, 'Cities'), 1000)
    await button(page, 'Run the experiment').click()
    const status = page.getByRole('contentinfo').getByRole('group', { name: 'Running the experiment' })
    await button(status, 'Cancel').click()
    await expect(button(page, 'Run the experiment')).toBeEnabled()
    await expect(status).toBeHidden()
  })

  await test.step('a new project asks first: Cancel stays, and Don’t save goes on', async () => {
    const question = page.getByRole('dialog', { name: 'Save the changes to “site”?' })
    await chooseFromMenu(page, 'Project', 'New project')
    await button(question, 'Cancel').click()
    await expect(models).toHaveCount(2)
    await chooseFromMenu(page, 'Project', 'New project')
    await button(question, 'Don’t save').click()
    await expect(page.getByText('No measurements yet')).toBeVisible()
  })

  await test.step('the start screen reopens a recent project, as it was saved', async () => {
    await button(page, 'Beamscape').click()
    await button(page.getByRole('region', { name: 'Recent projects' }), /^site/).click()
    await openTab(page, 'Model')
    await expect(models).toHaveText([/^First/])
  })
})
