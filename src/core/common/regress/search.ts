/** A coordinate search in the logarithms of some settings, with a step for each of `factors`. Zeros and the `held` stay. */
export function minimise<Settings extends Record<keyof Settings, number>>(
  start: Settings,
  factors: number[],
  lossOf: (settings: Settings) => number,
  held: (keyof Settings)[] = [],
): Settings {
  let best = start
  let bestLoss = lossOf(best)
  for (const factor of factors) {
    for (const name of Object.keys(best) as (keyof Settings)[]) {
      if (best[name] === 0 || held.includes(name)) continue
      for (const step of [factor, 1 / factor]) {
        const trial = { ...best, [name]: best[name] * step }
        const loss = lossOf(trial)
        if (loss >= bestLoss - 2e-4) continue
        best = trial
        bestLoss = loss
        break
      }
    }
  }
  return best
}
