import { api, appState } from '../api'

/** A browser has six connections to its host, and slow tiles must leave some for the radio map. */
const AT_ONCE = { browser: 2, electron: 6 }

const waiting: (() => void)[] = []
let running = 0

/** Asks the main process for a tile, in turn with those of every other map. */
export const requestTile: typeof api.baseMaps.tile = async (input, options) => {
  if (running < AT_ONCE[appState.value.host]) running++
  else await new Promise<void>((resolve) => waiting.push(resolve))
  try {
    return await api.baseMaps.tile(input, options)
  } finally {
    const next = waiting.shift()
    if (next) next()
    else running--
  }
}
