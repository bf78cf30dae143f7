import { describe, expect, it } from 'vitest'
import { msiText } from '../../../tests/network'
import { InputError } from '../common/errors'
import { createRng } from '../common/random'
import { readMsi } from './msi'
import { PlatformDirection } from './orientation'
import { antennaPatternSchema, mountPattern } from './pattern'

const toward = (azimuthDeg, elevationDeg) => new PlatformDirection().toward(azimuthDeg, elevationDeg)

describe('an MSI file', () => {
  const plain = readMsi(msiText(), 'dir/panel.msi')

  it('gives its names, its frequency and its gain in dBi', () => {
    expect(plain).toMatchObject({ name: 'panel', model: 'Panel 65', frequencyGhz: 1.8, gainDbi: 17 })
    expect(['15 dBd', '15'].map((gain) => readMsi(msiText({ gain }), 'a').gainDbi)).toEqual([17.15, 17.15])
  })

  it.each([
    ['tabs and CRLF', (text) => text.replaceAll(' ', '\t').replaceAll('\n', '\r\n').replace('Panel\t', 'Panel ')],
    ['decimal commas', (text) => text.replaceAll('.', ',')],
    ['gains in place of losses', (text) => text.replace(/^(\d+) /gm, '$1 -')],
    ['angles from −180', (text) => text.replace(/^(\d+) /gm, (_, deg) => `${deg >= 180 ? deg - 360 : deg} `)],
  ])('is the same with %s', (_, change) => {
    expect(readMsi(change(msiText()), 'panel.pln')).toEqual(plain)
  })

  it('is interpolated between coarse angles, and round the end', () => {
    const { horizontalDb } = readMsi(msiText({ stepDeg: 10 }), 'a')
    expect([horizontalDb[5], horizontalDb[355]]).toEqual([0.14, 0.14])
  })

  it.each([
    [msiText().split('\n').slice(0, -40).join('\n'), /VERTICAL section on line 365 .* may be cut off/],
    [msiText().replace('\n7 ', '\n7 x'), /Line 12 of a.msi is not an angle and a loss/],
    [msiText().replace(/GAIN.*\n/, ''), /no usable gain/],
    ['x,y\n1,2\n', /no HORIZONTAL section/],
  ])('is refused with its fault (%#)', (text, message) => {
    expect(() => readMsi(text, 'a.msi')).toThrow(message)
  })

  it('gives a sound pattern or a refusal, however it is damaged', () => {
    const rng = createRng(3)
    const good = msiText({ stepDeg: 30 })
    const junk = ['', '\n', '-', 'e999', ',', '\0', 'VERTICAL', '360 ', 'NaN']
    const outcomes = Array.from({ length: 500 }, () => {
      const at = rng.index(good.length)
      const text = good.slice(0, at) + junk[rng.index(junk.length)] + good.slice(at + rng.index(6))
      try {
        return antennaPatternSchema.safeParse(readMsi(text, 'a')).success ? 'read' : text
      } catch (error) {
        return error instanceof InputError ? 'refused' : text
      }
    })
    expect(new Set(outcomes)).toEqual(new Set(['read', 'refused']))
  })
})

describe('a mounted pattern', () => {
  it('peaks at its azimuth, under both tilts, and is 3 dB down at half its widths', () => {
    const gainDbi = mountPattern(readMsi(msiText({ tiltDeg: 4 }), 'a'), 120, 2)
    expect(gainDbi(toward(120, -6))).toBeCloseTo(17, 1)
    expect(gainDbi(toward(120, -1))).toBeCloseTo(14, 1)
    expect(gainDbi(toward(300, 0))).toBeCloseTo(-8, 1)
    expect(mountPattern(readMsi(msiText(), 'a'), 120, 0)(toward(152.5, 0))).toBeCloseTo(14, 1)
  })

  it('counts its horizontal angles clockwise', () => {
    const pattern = readMsi(msiText(), 'a')
    const turned = {
      ...pattern,
      horizontalDb: pattern.horizontalDb.map((_, deg) => pattern.horizontalDb[(deg + 330) % 360]),
    }
    expect(mountPattern(turned, 0, 0)(toward(30, 0))).toBeCloseTo(17, 1)
  })
})
