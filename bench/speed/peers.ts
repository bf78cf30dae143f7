import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Observations } from '../../src/core/learn/paper/classify/mixture'
import { csvText } from '../../src/core/present/export/csv'
import { findPython, succeeds } from '../tools'
import { HERE, measure, type Measured } from './measure'

export interface FitOutput {
  los: { alpha: number; beta: number; sigma: number }
  nlos: FitOutput['los']
  validation: { rmseDb: number }
}

/** A function that runs the pandas pipeline once, or null if no Python here has its libraries. */
export function findPandasPipeline(csv: string, txPowerDbm: string): (() => Measured<FitOutput>) | null {
  const python = findPython('numba, pandas')
  if (!python) return null
  return () => measure(python, [join(HERE, 'pipeline.py'), csv, `${csv}.npz`, txPowerDbm])
}

/** Null if R or flexmix is not installed. The time leaves out R's start and the reading of the file. */
export function runFlexmix(data: Observations, folder: string): { seconds: number; logLikelihood: number } | null {
  if (!succeeds('Rscript', '-e', 'library(flexmix)')) return null
  const path = join(folder, 'features.csv')
  const rows = Array.from(data.gainDb, (gainDb, link) => [gainDb, data.logRangeDb[link], data.omegaDb?.[link] ?? null])
  writeFileSync(path, csvText(['y', 'd', 'omega'], rows))
  return measure<{ seconds: number; logLikelihood: number }>('Rscript', [join(HERE, 'flexmix.R'), path]).output
}
