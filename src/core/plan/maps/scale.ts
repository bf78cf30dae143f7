/** The first three are perceptually uniform; `diverging` is for residuals and `categories` for indices. */
export const PALETTE_NAMES = ['viridis', 'magma', 'cividis', 'diverging', 'categories'] as const
export type PaletteName = (typeof PALETTE_NAMES)[number]

export interface ColourScale {
  palette: PaletteName
  min: number
  max: number
}
