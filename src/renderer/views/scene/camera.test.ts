import fc from 'fast-check'
import { expect, it } from 'vitest'
import { cameraAfterKey, FIELD_OF_VIEW_DEG, homeCamera, project } from './camera'

it('sees east to the right and north ahead from straight above', () => {
  const edge = 100 * Math.tan((FIELD_OF_VIEW_DEG * Math.PI) / 360)
  const seen = project({ alpha: 90, beta: 0, distance: 100, center: [0, 0, 0] }, [edge / 2, 0, -edge])
  expect(seen).toEqual({ right: expect.closeTo(0.5), up: expect.closeTo(1), depth: expect.closeTo(100) })
})

it('starts with the whole box in the pane, and filling it', () => {
  const side = fc.integer({ min: 5, max: 100 })
  fc.assert(
    fc.property(
      side,
      side,
      fc.constantFrom(0.6, 1, 2.5),
      fc.constantFrom('south', 'east'),
      (depth, height, aspect, from) => {
        const camera = homeCamera([100, depth, height], aspect, from)
        const corners = [-50, 50].flatMap((x) =>
          [-height, height].flatMap((y) => [-depth, depth].map((z) => [x, y / 2, z / 2])),
        )
        const reach = corners
          .map((corner) => project(camera, corner))
          .flatMap(({ right, up }) => [Math.abs(right) / aspect, Math.abs(up)])
        expect(Math.max(...reach)).toBeCloseTo(0.91)
      },
    ),
  )
})

it('pans along the screen, whichever way the view is turned', () => {
  const camera = { alpha: 40, beta: 130, distance: 200, center: [0, 0, 0] }
  const seen = project(cameraAfterKey(camera, { key: 'ArrowRight', shiftKey: true }), [0, 0, 0])
  expect(seen.right).toBeLessThan(0)
  expect(seen.up).toBeCloseTo(0)
})
