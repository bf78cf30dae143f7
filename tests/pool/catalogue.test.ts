import { expect, test } from 'vitest'

// Threads find work by name, and a kernel that they can't find would fail only when a helper happens to join in.
const sources = import.meta.glob(['../../src/{core,main}/**/*.ts', '!**/*.test.ts'], {
  query: '?raw',
  import: 'default',
  eager: true,
})
const kernelModules = import.meta.glob('../../src/**/kernels.ts', { eager: true })

const definitions = (maker) =>
  Object.entries(sources).flatMap(([path, text]) =>
    [...text.matchAll(new RegExp(`${maker}(?:<[^(]*>)?\\(\\s*'([^']+)'`, 'g'))].map(([, name]) => ({ path, name })),
  )

test('every kernel has its own name, and is exported from a kernels.ts', () => {
  const defined = definitions('defineKernel').map(({ name }) => name)
  const exported = Object.values(kernelModules).flatMap((module) => Object.values(module).map(({ name }) => name))
  expect(defined).toContain('predict')
  expect(defined).toEqual([...new Set(defined)])
  expect(exported).toEqual(expect.arrayContaining(defined))
})

test('every job has its own name, which starts with that of its file', () => {
  const jobs = definitions('defineJob')
  const names = jobs.map(({ name }) => name)
  expect(names).toContain('fit')
  expect(names).toEqual([...new Set(names)])
  expect(jobs.filter(({ path, name }) => !path.endsWith(`/main/jobs/${name.split('/')[0]}.ts`))).toEqual([])
})
