import type { BeamScores } from '../../learn/types'

export const BEAM_COLUMNS = ['RSRP error [dB]', 'Beam loss [dB]', 'Top 1', 'Top 3']

export const BEAM_TERMS =
  'RSRP error is the RMSE against the strongest measured beam. Beam loss is how much weaker the predicted beam was ' +
  'than that one. Top 1 and top 3 are how often the strongest was the predicted beam, or among the best three.'

/** The cells under `BEAM_COLUMNS`. */
export const beamCells = ({ rsrpRmseDb, beamLossDb, top1, top3 }: BeamScores, decimals: number): string[] => [
  ...[rsrpRmseDb, beamLossDb].map((db) => db?.toFixed(decimals) ?? '–'),
  ...[top1, top3].map((share) => (share === null ? '–' : `${Math.round(100 * share)} %`)),
]
