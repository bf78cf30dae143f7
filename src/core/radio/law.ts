import type { PathLossLaw } from './types'

/** Mean channel gain [dB] at a range [m]: paper eq. (5) without shadowing. */
export const meanGainDb = (law: PathLossLaw, rangeM: number): number => law.betaDb - 10 * law.alpha * Math.log10(rangeM)
