import { expect, test } from 'vitest'
import { train } from '../../../../../tests/fitting'
import { surveyOfGains } from '../../../../../tests/planted'
import { mean } from '../../../common/math'
import { createRng } from '../../../common/random'
import { createPredictor } from '../../../model/predictor'
import { linksBetween, rangeM } from '../../../world/links'
import { coverage90 } from '../../validate/score'

const rng = createRng(11)

/** One mast over a strip of ground, with smooth shadowing, and three times the scatter in the north. */
function measure(count, southM, northM) {
  const spots = Array.from({ length: count }, () => ({
    x: 400 * rng.uniform(),
    y: southM + (northM - southM) * rng.uniform(),
    z: 1.5,
  }))
  const links = linksBetween([{ x: -100, y: 200, z: 30 }], spots)
  const powerDbm = Float32Array.from(spots, ({ x, y }, link) => {
    const shadowDb = 5 * Math.sin(x / 45) * Math.cos(y / 55)
    return -40 - 33 * Math.log10(rangeM(links, link)) + shadowDb + (y > 200 ? 4.5 : 1.5) * rng.normal()
  })
  return surveyOfGains(links, powerDbm)
}

test('the spread is narrow where neighbours agree, and wide where they scatter or are far off', async () => {
  const predict = createPredictor(await train(measure(1200, 0, 400)))
  const [calm, rough, beyond] = [measure(500, 0, 170), measure(500, 230, 400), measure(100, -500, -400)].map(
    (links) => {
      const { gainDb, gainSdDb } = predict(links)
      return { sdDb: mean(gainSdDb), coverage: coverage90(gainDb, gainSdDb, links.powerDbm) }
    },
  )
  expect(rough.sdDb).toBeGreaterThan(1.5 * calm.sdDb)
  expect(beyond.sdDb).toBeGreaterThan(1.5 * calm.sdDb)
  expect(rough.coverage).toBeGreaterThan(0.84)
  // One spread for both halves would hold every calm link.
  expect(calm.coverage).toBeLessThan(0.985)
})
