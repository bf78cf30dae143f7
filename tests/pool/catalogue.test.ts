import { basename } from 'node:path'
import { expect, test } from 'vitest'

// Threads find work by name, and a helper that can't find a kernel only shows when it happens to join in.
const sources = import.meta.glob(['../../src/**/*.ts', '!**/*.test.ts'], {
  query: '?raw',
  import: 'default',
  eager: true,
})

const definitions = (maker) =>
  Object.entries(sources).flatMap(([path, text]) =>
    [...text.matchAll(new RegExp(`(export )?const \\w+[^=\\n]*=\\s+${maker}(?:<[^(]*>)?\\(\\s*'([^']+)'`, 'g'))].map(
      ([, exported, name]) => ({ path, name, exported: Boolean(exported) }),
    ),
  )

test.each([
  ['defineKernel', ({ path }) => basename(path) === 'kernels.ts'],
  ['defineJob', ({ path, name }) => path.endsWith(`src/main/jobs/${name.split('/')[0]}.ts`)],
])('everything made by %s has its own name and is exported where threads look', (maker, isInPlace) => {
  const found = definitions(maker)
  expect(found.length).toBeGreaterThan(0)
  expect(found.filter((each) => !each.exported || !isInPlace(each))).toEqual([])
  expect(found.map(({ name }) => name)).toEqual([...new Set(found.map(({ name }) => name))])
})
