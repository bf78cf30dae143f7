import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import { builtinModules } from 'node:module'
import ts from 'typescript-eslint'

const NODE = { regex: `^(node:.*|${builtinModules.join('|')}|electron|piscina)$` }
const forbid = (message, ...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns: patterns.map((each) => ({ ...each, message })) }],
})

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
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
    rules: forbid('src/core is pure.', NODE, { group: ['vue', 'pinia', '**/main/**', '**/renderer/**'] }),
  },
  {
    files: ['src/renderer/**'],
    ignores: ['**/*.test.ts'],
    rules: forbid('The page draws and asks: call the API.', NODE, { group: ['**/main/**'], allowTypeImports: true }),
  },
)
