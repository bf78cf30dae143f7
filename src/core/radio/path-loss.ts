import { wavelengthMOf } from './diffraction'

/** Between isotropic antennas: ITU-R P.525. */
export const freeSpaceLossDb = (rangeM: number, frequencyGhz: number): number =>
  20 * Math.log10((4 * Math.PI * rangeM) / wavelengthMOf(frequencyGhz))

/** An urban macro cell's mean loss on a blocked path: 3GPP TR 38.901, table 7.4.1-1, which holds for a UE up to 22.5 m. */
export const urbanBlockedLossDb = (rangeM: number, frequencyGhz: number, ueHeightM: number): number =>
  13.54 + 39.08 * Math.log10(rangeM) + 20 * Math.log10(frequencyGhz) - 0.6 * (Math.min(ueHeightM, 22.5) - 1.5)

/** The median loss on entering a traditional building on a level path: L_h of ITU-R P.2109. */
export const entryLossDb = (frequencyGhz: number): number =>
  12.64 + 3.72 * Math.log10(frequencyGhz) + 0.96 * Math.log10(frequencyGhz) ** 2
