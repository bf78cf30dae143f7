import type { Locator, Page } from '@playwright/test'
import { callApi, expect, test } from './harness'
import { button, centreOf, madeFile, mapOf, mapReady, openTab, surveyFile } from './workbench'

const edge = (page: Page, name: string) => page.getByRole('separator', { name })
const sizeOf = async (element: Locator) => (await element.boundingBox()) ?? { width: 0, height: 0 }

/** The names of the controls that a message lies over. */
const coveredControls = (page: Page) =>
  page.getByRole('region', { name: 'Messages' }).evaluate((messages) => {
    const boxes = [...messages.children].map((message) => message.getBoundingClientRect())
    const isUnder = (control: Element) =>
      boxes.some(({ left, top, right, bottom }) => {
        const own = control.getBoundingClientRect()
        const [x, y] = [own.left + own.width / 2, own.top + own.height / 2]
        const panel = control.closest('aside')?.getBoundingClientRect()
        // One that has scrolled out of its panel is not covered.
        return own.right > left && own.left < right && y > top && y < bottom && x > 0 && !(panel && y > panel.bottom)
      })
    const controls = [...document.querySelectorAll('button, input, select')]
    return controls.filter((each) => !messages.contains(each) && isUnder(each)).map((each) => each.outerHTML)
  })

test('the map has room, results come first, and nothing covers a control', async ({ app }) => {
  // With no transmit power, the model has a warning.
  const project = madeFile(app.dir, 'site.beamscape', 'fit', surveyFile(app.dir), '--method', 'paper', '--cell', '10')
  let page = await app.start({ project })
  await mapReady(page)
  const map = () => sizeOf(mapOf(page))

  await test.step('at 1280×720 the map stays over 300 px high above a profile, in a planner’s words', async () => {
    await mapOf(page).click({ position: { x: 260, y: 150 } })
    await expect(page.getByRole('region', { name: 'Link figures' })).toBeVisible()
    expect((await map()).height).toBeGreaterThan(300)
    await expect(page.locator('body')).not.toContainText(/Evidence\s*[01]\.\d|λ|Figs?\. /, { useInnerText: true })
  })

  await test.step('results and warnings are above the fold, and help is a tooltip', async () => {
    await expect(page.getByText(/ground reaches/)).toBeInViewport({ ratio: 1 })
    await openTab(page, 'Model')
    await expect(page.getByText(/^No transmit power was given/)).toBeInViewport({ ratio: 1 })
    await expect(page.getByRole('table', { name: 'Held-out error in dB' })).toBeInViewport({ ratio: 1 })
    const help = page.locator('.hint-text', { hasText: 'held out of training' })
    await expect(help).toBeHidden()
    await page.getByRole('heading', { name: 'Held-out error' }).locator('+ * button').hover()
    await expect(help).toBeVisible()
    await button(page, 'New model').click()
    await expect(button(page, 'Train another model')).toBeInViewport()
  })

  await test.step('Export says that its layer is on the map only while it is', async () => {
    const note = page.getByText('Also shown on the map')
    await openTab(page, 'Export')
    await expect(note).toBeVisible()
    await page.getByRole('checkbox', { name: 'Learned heights' }).check()
    await expect(note).toBeHidden()
    await page.getByRole('checkbox', { name: 'Radio map' }).check()
    await expect(note).toBeVisible()
    await openTab(page, 'Experiment')
    await expect(note).toBeHidden()
    await openTab(page, 'Map')
  })

  await test.step('messages lie over no control', async () => {
    const messages = page.getByRole('region', { name: 'Messages' })
    await app.drop(app.write('photo.png', 'not a picture'))
    await expect(messages).toContainText('not a PNG')
    await app.save(() => button(page, 'Export GeoTIFF').click())
    await expect(messages).toContainText('Saved')
    expect(await coveredControls(page)).toEqual([])
    await button(messages, 'Dismiss').click()
  })

  await test.step('panels resize and fold by pointer and keyboard, and stay so at the next launch', async () => {
    const before = await map()
    const { x, y } = await centreOf(edge(page, 'Width of the steps'))
    await page.mouse.move(x, y)
    await page.mouse.down()
    await page.mouse.move(x + 60, y, { steps: 2 })
    await page.mouse.up()
    await edge(page, 'Height of the profile').press('ArrowDown')
    await expect.poll(map).toMatchObject({ width: before.width - 60, height: before.height + 16 })
    await edge(page, 'Height of the profile').press('Enter')
    await expect.poll(async () => (await map()).height).toBeGreaterThan(before.height + 140)
    await page.keyboard.press('ControlOrMeta+B')
    await expect(page.getByRole('tab', { name: 'Export' })).toBeHidden()
    await button(page, 'Predict').click()
    await expect(page.getByRole('tab', { name: 'Predict' })).toHaveAttribute('aria-selected', 'true')
    const widthPx = await edge(page, 'Width of the steps').getAttribute('aria-valuenow')
    await button(page, 'Hide the side panel').click()
    // The profile is written in order, so all before this is on disk once it answers.
    await callApi(page, 'app/setTheme', { theme: 'light' })

    page = await app.restart({ project })
    await expect(edge(page, 'Width of the steps')).toHaveAttribute('aria-valuenow', widthPx)
    await expect(page.getByRole('checkbox', { name: 'Radio map' })).toBeHidden()
    await edge(page, 'Width of the side panel').press('ArrowLeft')
    await edge(page, 'Width of the steps').dblclick()
    await expect.poll(async () => (await map()).width).toBe(before.width)
  })
})
