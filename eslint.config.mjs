import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import { builtinModules } from 'node:module'
import { dirname, join, relative, sep } from 'node:path'
import ts from 'typescript-eslint'

const NODE = { regex: `^(node:.*|${builtinModules.join('|')}|electron|piscina)$` }
const forbid = (message, ...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns: patterns.map((each) => ({ ...each, message })) }],
})

/** The data's way through the core. A folder imports only from those before it. */
const CORE = [
  'common',
  'world',
  'radio',
  'survey',
  'simulate',
  'learn',
  'model',
  'experiment',
  'plan',
  'present',
  'project',
]
/** The same within a folder. */
const INNER = {
  learn: ['validate', 'paper', 'draft', 'auto', 'sites'],
  'learn/auto': [
    'surveyed',
    'patterns',
    'evidence',
    'correct',
    'obstacles',
    'laws',
    'ground',
    'loss',
    'residual',
    'site-maps',
    'beams',
  ],
}
const ORDER = {
  rules: {
    imports: {
      create(context) {
        const place = (path) => relative(join(import.meta.dirname, 'src/core'), path).split(sep)
        const from = place(context.filename)
        function check({ source }) {
          if (!source?.value?.startsWith('.')) return
          const to = place(join(dirname(context.filename), source.value))
          const depth = from.findIndex((name, i) => name !== to[i])
          const order = depth === 0 ? CORE : INNER[from.slice(0, depth).join('/')]
          if (!order || to[0] === '..' || depth === from.length - 1 || (depth > 0 && depth === to.length - 1)) return
          const [own, other] = [from, to].map((path) => order.indexOf(path[depth]))
          if (other < 0 || other > own)
            context.report({
              node: source,
              message: `${from[depth]} can't import ${to[depth]}. The order is ${order.join(', ')}.`,
            })
        }
        return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check }
      },
    },
  },
}

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  { files: ['src/renderer/**', 'e2e/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,vue}'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/core/**'],
    ignores: ['**/*.test.ts'],
    plugins: { order: ORDER },
    rules: {
      ...forbid('src/core is pure.', NODE, { group: ['vue', 'pinia', '**/main/**', '**/renderer/**'] }),
      'order/imports': 'error',
    },
  },
  {
    files: ['src/renderer/**'],
    ignores: ['**/*.test.ts'],
    rules: forbid('The page draws and asks: call the API.', NODE, { group: ['**/main/**'], allowTypeImports: true }),
  },
)
