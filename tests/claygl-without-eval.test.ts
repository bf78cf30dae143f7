import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { parseSizeExpression } from '../scripts/claygl-without-eval.mts'

test('every size expression in echarts-gl has the value that JavaScript gives it', () => {
  const source = readFileSync('node_modules/echarts-gl/lib/effect/composite.js', 'utf8')
  const expressions = [...source.matchAll(/expr\((.*)\)/g)].map(([, text]) => text)
  expect(expressions.length).toBeGreaterThan(50)
  for (const text of expressions) {
    const compiled = new Function('width', 'height', 'dpr', `return ${text}`)
    expect(parseSizeExpression(text)(1280, 721, 1.5)).toEqual(compiled(1280, 721, 1.5))
  }
})
