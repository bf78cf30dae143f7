import type { Plugin } from 'vite'

const EVAL = "new Function('width', 'height', 'dpr', 'return ' + exprRes[1])"

/** Reads claygl's size expressions: products and quotients such as `width * dpr / 4`, or a list of them. */
export function parseSizeExpression(text: string): (width: number, height: number, dpr: number) => number | number[] {
  const isList = text.includes('[')
  const terms = text.replace(/[[\]\s]/g, '').split(',')
  return (width, height, dpr) => {
    const names: Record<string, number> = { width, height, dpr }
    const values = terms.map((term) =>
      `*${term}`.split(/(?=[*/])/).reduce((product, step) => {
        const factor = step.slice(1) in names ? names[step.slice(1)] : Number(step.slice(1))
        return step[0] === '*' ? product * factor : product / factor
      }, 1),
    )
    return isList ? values : values[0]
  }
}

/** claygl, under echarts-gl, compiles those expressions with `new Function`, which the page's CSP forbids. */
export const clayglWithoutEval = (): Plugin => ({
  name: 'claygl-without-eval',
  transform: {
    filter: { id: /claygl[\\/]src[\\/]createCompositor\.js/ },
    handler(code) {
      if (!code.includes(EVAL)) this.error('claygl has changed: see whether it still needs this plugin.')
      return { code: code.replace(EVAL, () => `(${parseSizeExpression})(exprRes[1])`), map: null }
    },
  },
})
