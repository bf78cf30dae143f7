import { z } from 'zod'
import { float32Array } from '../../../common/schema'

/** What a fit corrected. A part is null or empty where it was not needed, or could not be told. */
export const correctionsSchema = z.object({
  alignments: z.array(
    z.object({ txId: z.string().nullable(), headingDeg: z.number(), pitchDeg: z.number(), rollDeg: z.number() }),
  ),
  /** How late the transmitter's logged pose was. */
  clockOffsetS: z.number().nullable(),
  /** How late the UEs' logged positions were, and how far that moved them. */
  ueLag: z.object({ readings: z.number(), rmsM: z.number() }).nullable().default(null),
  /** How far the UEs were moved. */
  drift: z.object({ ues: z.int(), rmsM: z.number(), mostM: z.number() }).nullable(),
  bodyLoss: z.object({ share: z.number().min(0).max(1), depthDb: z.number() }).nullable(),
  /** The median angle between a held-out clear link's beams and its logged or corrected direction. */
  pointing: z.object({ beforeDeg: z.number(), afterDeg: z.number() }).nullable(),
})
export type Corrections = z.infer<typeof correctionsSchema>

export const NO_CORRECTIONS: Corrections = {
  alignments: [],
  clockOffsetS: null,
  ueLag: null,
  drift: null,
  bodyLoss: null,
  pointing: null,
}

/** What to add to the survey's `tx` and `rx` for the positions that were fitted. Null where an end was not moved. */
export const shiftsSchema = z.object({ txM: float32Array.nullable(), rxM: float32Array.nullable() })
export type Shifts = z.infer<typeof shiftsSchema>

const signed = (value: number): string => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(1)}°`

/** For the user, a line for each thing corrected. */
export function describeCorrections(corrections: Corrections): { label: string; value: string }[] {
  const { alignments, clockOffsetS, ueLag, drift, bodyLoss, pointing } = corrections
  const lines: [string, string | null | false][] = [
    ...alignments.flatMap(({ txId, headingDeg, pitchDeg, rollDeg }): [string, string | false][] => {
      const of = txId === null || alignments.length === 1 ? '' : ` of ${txId}`
      return [
        [`Heading${of}`, headingDeg !== 0 && signed(headingDeg)],
        [`Mounting${of}`, (pitchDeg !== 0 || rollDeg !== 0) && `pitch ${signed(pitchDeg)}, roll ${signed(rollDeg)}`],
      ]
    }),
    [
      'Transmitter’s log',
      clockOffsetS !== null && `${Math.abs(clockOffsetS).toFixed(2)} s ${clockOffsetS > 0 ? 'late' : 'early'}`,
    ],
    [
      'UEs’ log',
      ueLag &&
        `${Math.abs(ueLag.readings).toFixed(1)} readings ${ueLag.readings > 0 ? 'late' : 'early'}; passes moved ${ueLag.rmsM.toFixed(1)} m (RMS)`,
    ],
    ['UE positions', drift && `moved ${drift.rmsM.toFixed(1)} m (RMS), at most ${drift.mostM.toFixed(1)} m`],
    ['Body loss', bodyLoss && `${bodyLoss.depthDb.toFixed(0)} dB, ${Math.round(100 * bodyLoss.share)} % of the time`],
    ['Pointing error', pointing && `from ${pointing.beforeDeg.toFixed(1)}° to ${pointing.afterDeg.toFixed(1)}°`],
  ]
  return lines.flatMap(([label, value]) => (value ? [{ label, value }] : []))
}
