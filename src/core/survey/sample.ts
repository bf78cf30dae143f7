const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2

/** At most `most` of 0 … count − 1, spread evenly. Golden-ratio steps never fall in step with a survey's own order. */
export const spreadIndices = (count: number, most: number): number[] =>
  Array.from({ length: Math.min(count, most) }, (_, i) =>
    count <= most ? i : Math.floor(((i * GOLDEN_RATIO) % 1) * count),
  )
