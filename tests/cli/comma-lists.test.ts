import { Command } from 'commander'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { restoreCommas } from '../../src/main/cli/comma-lists'
import { workspace } from './harness'

const { path, json, refusal } = workspace({ oneThread: true })

const program = new Command()
const modules = import.meta.glob('../../src/main/cli/commands/*.ts', { import: 'command', eager: true })
for (const [file, { declare }] of Object.entries(modules)) declare(program.command(/(\w+)\.ts$/.exec(file)[1]))

/** Arguments are written here with | between them. */
const restored = (line) => restoreCommas(line.split('|'), program).join('|')

test('every flag whose own parser takes a list of numbers gets its commas back', () => {
  const found = new Set()
  for (const command of program.commands) {
    for (const { long, parseArg } of command.options) {
      const takes = (text) => {
        try {
          return parseArg?.(text, undefined) !== undefined
        } catch {
          return false
        }
      }
      if (takes('any text')) continue
      for (const list of ['1,2.5', '1,2.5,3', '1,2.5,3,4'].filter(takes)) {
        const start = `${command.name()}|${long}|`
        for (const gap of [' ', '|']) expect(restored(start + list.replaceAll(',', gap))).toBe(start + list)
        found.add(long)
      }
    }
  }
  const known = ['--tx', '--rx', '--base', '--ue', '--start', '--bounds', '--origin', '--range', '--sigmas']
  expect([...found]).toEqual(expect.arrayContaining(known))
})

test.each([
  ['map|--tx|-33.9|-18.4|4e1|--tx|1 2 3|-o|a.tif', 'map|--tx|-33.9,-18.4,4e1|--tx|1,2,3|-o|a.tif'],
  ['--threads|2|map|--tx=1 2 3|--rx=1|2|3', '--threads|2|map|--tx|1,2,3|--rx|1,2,3'],
  ['fit|--tx|1|2|3|2024', 'fit|--tx|1,2,3|2024'],
  ['fit|--tx|1 2 3|2024', 'fit|--tx|1,2,3|2024'],
  ['experiment|--sigmas|0|2|4|6|8|--seeds|1', 'experiment|--sigmas|0,2,4,6,8|--seeds|1'],
])('%s is read as %s', (line, expected) => expect(restored(line)).toBe(expected))

test.each([
  'fit|--tx|1,2,3|2024',
  'fit|--name|1 2 3|--tx-power|30|2024',
  'fit|--|--tx|1|2|3',
  'map|--tx|100,5 100,5 40',
  'map|--tx',
  'nothing|--tx|1|2|3',
])('%s is left alone', (line) => expect(restored(line)).toBe(line))

test('a map is the same however its lists arrive, and a short list is still refused', () => {
  json('simulate', '--area', '90', '--relays', '8', '--ues', '100', '-o', 'survey.csv')
  json('fit', 'survey.csv', '--method', 'paper', '--cell', '10', '-o', 'site.beamscape')
  const mapOf = (...flags) => {
    json('map', ...flags, 'site.beamscape', '--resolution', '10', '-o', 'map.csv')
    return readFileSync(path('map.csv'), 'utf8')
  }
  expect(mapOf('--tx', '50 60 40', '--bounds', '-10', '0', '80', '70')).toBe(
    mapOf('--tx', '50,60,40', '--bounds', '-10,0,80,70'),
  )
  expect(refusal(2, 'map', 'site.beamscape', '--tx', '50', '60', '-o', 'map.csv')).toContain('Give three numbers')
})
