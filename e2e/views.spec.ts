import type { Locator, Page } from '@playwright/test'
import { decode } from 'fast-png'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { callApi, expect, test } from './harness'
import { expectDrawn } from './pixels'
import { button, centreOf, chart, choose, cli, enter, expectTooltip, field, openTab } from './workbench'

const MARKUP = '<img src=x onerror=alert(1)> & {a|b}'

/** The share of a picture's pixels that are far from grey. A legend alone is under 0.01. */
const vividShare = ({ data, channels, width, height }) =>
  data.filter((red, at) => at % channels === 0 && Math.abs(red - data[at + 2]) > 50).length / (width * height)

/** Records every WebGL context that the page makes, and lets a test refuse them. */
const watchWebGl = (page: Page) =>
  page.evaluate(() => {
    const webGl = (window.webGl = { contexts: new Set(), refused: false })
    const { getContext } = HTMLCanvasElement.prototype
    HTMLCanvasElement.prototype.getContext = function (kind, ...settings) {
      if (!kind.includes('webgl')) return getContext.call(this, kind, ...settings)
      const context = webGl.refused ? null : getContext.call(this, kind, ...settings)
      if (context) webGl.contexts.add(context)
      return context
    }
  })

/** Of what WebGL last drew: how many pixels, how many in a slice's reds and in the map's greens, and their mean x. */
const renderOf = (scene: Locator) =>
  scene.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))
    const { canvas } = [...window.webGl.contexts].at(-1)
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')
    pen.drawImage(canvas, 0, 0)
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height)
    let [covered, red, green, sumX] = [0, 0, 0, 0]
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] === 0) continue
      covered++
      if (data[at + 1] > data[at] + 60) green++
      sumX += (at / 4) % canvas.width
      if (data[at + 3] > 200 && data[at] > data[at + 1] + 90 && data[at] > data[at + 2] + 90) red++
    }
    return { covered, red, green, middleX: Math.round(sumX / covered) }
  })

test('scenario, 3D, diagnostics and experiment', async ({ app, page }) => {
  const scene = page.getByRole('application', { name: 'Learned obstacles in 3D' })
  await watchWebGl(page)
  const { id } = await callApi(page, 'scenarios/add', { name: MARKUP, scenario: { relays: 10, ues: 250, testUes: 50 } })

  await test.step('without WebGL the view says what to do, and recovers', async () => {
    await page.evaluate(() => (window.webGl.refused = true))
    await openTab(page, 'Scenario')
    await expect(page.getByText('3D needs WebGL')).toBeVisible()
    await page.evaluate(() => (window.webGl.refused = false))
    await button(page, 'Try again').click()
    await expect.poll(async () => (await renderOf(page.getByRole('application'))).covered).toBeGreaterThan(20_000)
  })

  await test.step('edit a scenario and simulate it', async () => {
    await expect(page.getByRole('heading', { name: MARKUP })).toBeVisible()
    await enter(field(page, 'Tallest building'), 2)
    await expect(page.getByRole('alert')).toHaveText('Tallest building must not be below the lowest building.')
    await expect(button(page, /^Simulate/).last()).toBeDisabled()
    await enter(field(page, 'Tallest building'), 30)
    await enter(field(page, 'Area side'), 140)
    await expect(page.getByText(/^9 buildings up to/).last()).toBeVisible()

    const settings = await app.save(() => button(page, /^Save the settings as JSON/).click())
    expect(JSON.parse(readFileSync(settings, 'utf8'))).toMatchObject({ areaM: 140, maxHeightM: 30 })
    cli('simulate', '--scenario', settings, '-o', join(app.dir, 'same.csv'), '--test', join(app.dir, 'held-out.csv'))

    await button(page, 'Simulate 2,500 links').click()
    await expect(page.getByText('Simulated 2,500 links')).toBeVisible()
    // Once more through the API, which gives the id to train on.
    const { id: surveyId } = await callApi(page, 'scenarios/simulate', { id })
    await callApi(page, 'models/fit', { surveyId, name: 'Plain', settings: { method: 'conventional', cellM: 5 } })
    await callApi(page, 'models/fit', { surveyId, name: MARKUP, settings: { method: 'paper', cellM: 5 } })
  })

  await test.step('the 3D view turns, zooms, resets and slices', async () => {
    await openTab(page, '3D')
    await expectDrawn(scene)
    const { red, green, ...home } = await renderOf(scene)
    await scene.press('+')
    await expect.poll(async () => (await renderOf(scene)).covered).toBeGreaterThan(1.3 * home.covered)
    await scene.press('Home')
    await expect.poll(() => renderOf(scene)).toMatchObject(home)
    await scene.press('Shift+ArrowRight')
    await expect.poll(async () => (await renderOf(scene)).middleX).toBeLessThan(home.middleX - 20)
    const { x, y } = await centreOf(scene)
    await page.mouse.move(x, y)
    await page.mouse.wheel(0, -300)
    await button(page, 'Reset the view').click()
    await expect.poll(() => renderOf(scene)).toMatchObject(home)

    for (const slice of ['West–east slice', 'No slice', 'Horizontal slice']) {
      await choose(page, 'Slice through the obstacles', slice)
      await expect.poll(async () => (await renderOf(scene)).red > red + 1000).toBe(slice !== 'No slice')
    }
    expect((await renderOf(scene)).green, 'the ground shows through the slice').toBeGreaterThan(0.7 * green)
    // Nothing is blocked above every roof.
    await page.getByRole('slider', { name: 'Height' }).press('End')
    await expect.poll(async () => (await renderOf(scene)).red).toBeLessThan(red + 100)
    // The new place lies beyond the old slider's end.
    await choose(page, 'Slice through the obstacles', 'South–north slice')
    const slider = page.getByRole('slider', { name: 'From the west' })
    expect(Number(await slider.inputValue())).toBeGreaterThan(45)
    await expect(slider).toHaveAttribute('aria-valuetext', new RegExp(`^${await slider.inputValue()}\\sm$`))
    await choose(page, 'Slice through the obstacles', 'No slice')

    await page.getByRole('switch', { name: 'Beside true buildings' }).click()
    await expect.poll(async () => (await renderOf(scene)).covered).toBeLessThan(0.8 * home.covered)
    const picture = decode(readFileSync(await app.save(() => button(page, /^Save as image: Learned/).click())))
    expect(vividShare(picture)).toBeGreaterThan(0.02)
    await page.getByRole('switch', { name: 'Beside true buildings' }).click()
  })

  await test.step('50 view switches make no new WebGL context, and a lost one is replaced', async () => {
    const contexts = () =>
      page.evaluate(() => [
        window.webGl.contexts.size,
        [...window.webGl.contexts].filter((each) => !each.isContextLost()).length,
      ])
    const [made] = await contexts()
    for (let round = 0; round < 25; round++) {
      await openTab(page, 'Experiment')
      await openTab(page, round % 5 === 0 ? 'Scenario' : '3D')
      await page.getByRole('application').locator('canvas').first().waitFor()
    }
    expect(await contexts()).toEqual([made, 1])
    await expectDrawn(scene)

    await page.evaluate(() => [...window.webGl.contexts].at(-1).getExtension('WEBGL_lose_context').loseContext())
    await expect(page.getByText('The graphics driver stopped the 3D view')).toBeVisible()
    await button(page, 'Try again').click()
    await expectDrawn(scene)
  })

  await test.step('diagnostics: charts, tooltips, a held-out file and the other model', async () => {
    await openTab(page, 'Diagnostics')
    for (const name of ['Beam power ratio', 'Gain against range', 'Predicted against measured']) {
      await expectDrawn(chart(page, name))
    }
    // Two of its three series are grey.
    expect(vividShare(decode(await chart(page, 'Held-out error by range').screenshot()))).toBeGreaterThan(0.04)
    await expectTooltip(chart(page, 'Held-out error by range'), /This model\d+\.\d\sdB.*kNN/)
    const picture = decode(
      readFileSync(await app.save(() => button(page, 'Save as image: Gain against range').click())),
    )
    expect(vividShare(picture)).toBeGreaterThan(0.02)

    const heldOut = join(app.dir, 'held-out.csv')
    await app.pick(heldOut, () => button(page, 'Choose a held-out file…').click())
    const project = await app.save(() => button(page, 'Save project').click())
    const { rmseDb } = JSON.parse(cli('evaluate', project, heldOut, '--json'))
    await expect(
      page
        .getByRole('row', { name: /^held-out\.csv/ })
        .getByRole('cell')
        .nth(3),
    ).toHaveText(rmseDb.toFixed(1))

    await expect(page.getByRole('radio', { name: MARKUP })).toBeChecked()
    await page.getByRole('radio', { name: 'Plain' }).check()
    await expect(page.getByText('This model has no prior on it.')).toBeVisible()
  })

  await test.step('an experiment is drawn, and goes stale with its scenario', async () => {
    await openTab(page, 'Experiment')
    await expect(page.getByRole('combobox', { name: 'Scenario' }).locator('option:checked')).toHaveText(
      'The paper’s city',
    )
    await expect(page.getByRole('switch', { name: 'Include Automatic' })).toBeChecked()
    await enter(field(page, 'Shadowing σ [dB]'), '2, many')
    await expect(button(page, 'Run the experiment')).toBeDisabled()
    await enter(field(page, 'Shadowing σ [dB]'), '2, 8')
    await enter(field(page, 'Cities'), 2)
    await choose(page, 'Scenario', MARKUP)
    await page.getByRole('switch', { name: 'Include Automatic' }).click()
    await button(page, 'Run the experiment').click()
    for (const name of ['Prediction error', 'Line-of-sight error']) await expectDrawn(chart(page, name))
    await expect(page.getByRole('row', { name: /tuned\).*±/ })).toHaveCount(4)
    await expect(page.getByRole('main')).not.toContainText(/λ|Fig/)

    await callApi(page, 'scenarios/update', { id, scenario: { ues: 300 } })
    await expect(page.getByText('Run the experiment again.')).toBeVisible()
    await expect(page.locator('img[src=x]')).toHaveCount(0)
  })

  await test.step('a flight is previewed, and compared with itself without faults', async () => {
    const compare = page.getByRole('switch', { name: 'Compare without faults' })
    await expect(compare).toBeDisabled()
    await openTab(page, 'Scenario')
    await choose(page, 'Preset', 'Rough flight')
    await enter(field(page, 'Relay positions'), 180)
    await expect(page.getByText('Route, 3 min')).toBeVisible()
    await expect(page.getByText(/^Walks of 12\sUEs/)).toBeVisible()

    await openTab(page, 'Experiment')
    await expect(compare).toBeChecked()
    await enter(field(page, 'Cities'), 1)
    await button(page, 'Run the experiment').click()
    await expect(page.getByRole('row', { name: /^Paper, no faults/ })).toHaveCount(2)
    await expect(page.getByText(/Faults: UE GNSS drift 3\sm, compass error 5°/)).toBeVisible()
  })
})
