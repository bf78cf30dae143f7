import { toShared } from '../common/arrays'
import type { RadioSetup } from '../radio/types'
import type { Survey } from './types'

/** The survey as it would have been imported with these settings. */
export function withRadio(survey: Survey, change: Partial<Pick<RadioSetup, 'txPowerDbm' | 'frequencyGhz'>>): Survey {
  const radio = { ...survey.radio, ...change }
  const shiftDb = survey.fromGain ? (radio.txPowerDbm ?? 0) - (survey.radio.txPowerDbm ?? 0) : 0
  return {
    ...survey,
    radio,
    powerDbm: shiftDb === 0 ? survey.powerDbm : toShared(survey.powerDbm.map((dbm) => dbm + shiftDb)),
  }
}
